/** Finds any signal of the design, and adds it to the waveform. */
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { dispatch, focusOn } from '../keys.ts';
import { clamp, matcherOf, Path } from '../text.tsx';
import { formatSelect } from './radix.ts';
import type { View } from './view.ts';

const MAX_OPTIONS = 100;

export function Search({ view }: { view: View }): JSX.Element {
  const [query, setQuery] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  const matches = useMemo(() => {
    if (!isOpen) return [];
    const all = [...new Set(view.runs.flatMap((run) => [...run.paths]))];
    return query === '' ? all : all.filter(matcherOf(query)).sort((a, b) => a.length - b.length);
  }, [query, isOpen]);
  const options = matches.slice(0, MAX_OPTIONS);
  useLayoutEffect(() => document.getElementById('current-option')?.scrollIntoView({ block: 'nearest' }), [active]);

  const type = (text: string): void => {
    setQuery(text);
    setActive(0);
  };
  const add = (paths: readonly string[]): void => {
    for (const path of paths) view.add(path);
    type('');
    focusOn('signals');
  };
  return (
    <div class="search">
      <input
        id="search"
        role="combobox"
        aria-label="Add a signal"
        aria-expanded={isOpen}
        aria-controls="options"
        aria-autocomplete="list"
        aria-activedescendant={options.length > 0 ? 'current-option' : undefined}
        placeholder="Add a signal  ( s )"
        autocomplete="off"
        spellcheck={false}
        value={query}
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
        onKeyDown={dispatch({
          ArrowDown: () => setActive(clamp(active + 1, 0, options.length - 1)),
          ArrowUp: () => setActive(Math.max(0, active - 1)),
          Enter: () => options.length > 0 && add([options[active]]),
          'Shift+Enter': () => add(options),
          Escape: () => add([]),
        })}
      />
      {isOpen && (
        <div class="options" onMouseDown={(event) => event.preventDefault()}>
          <ul id="options" role="listbox" aria-label="Signals that match" tabIndex={-1}>
            {options.map((path, at) => {
              const [{ signal }] = view.runs.flatMap((run) => run.find(path) ?? []);
              return (
                <li
                  role="option"
                  id={at === active ? 'current-option' : undefined}
                  aria-selected={at === active}
                  onClick={() => add([path])}
                >
                  <Path text={path} />
                  <span class="dim">{formatSelect(signal)}</span>
                  <small>{view.rows.some(({ track }) => track.path === path) ? 'shown' : signal.role}</small>
                </li>
              );
            })}
          </ul>
          <small role="status">
            {matches.length === 0
              ? 'No signal matches.'
              : `${options.length} of ${matches.length}. Shift+Enter adds all ${options.length}.`}
          </small>
        </div>
      )}
    </div>
  );
}
