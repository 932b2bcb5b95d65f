/** A result's waveform, with its toolbar and its "why?". */
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Entry } from '../../contents.ts';
import { dispatch, focusOn, usePageKeys } from '../keys.ts';
import { useLoaded } from '../parts.ts';
import { Overview } from './overview.tsx';
import { ROW_HEIGHT, RULER_HEIGHT } from './paint.ts';
import { Search } from './search.tsx';
import { Signals } from './signals.tsx';
import { loadView, type View } from './view.ts';
import { WhyPanel } from './why-panel.tsx';

export function Viewer({ entry }: { entry: Entry }): JSX.Element {
  const { value: view, error } = useLoaded(entry, loadView);
  if (view) return <Loaded view={view} />;
  return (
    <section class="viewer" aria-busy={!error}>
      <p class="empty">{error ? `The waveform cannot be shown: ${error}` : 'Simulating…'}</p>
    </section>
  );
}

function Loaded({ view }: { view: View }): JSX.Element {
  const [, redraw] = useState({});
  useLayoutEffect(() => {
    view.onChange = () => redraw({});
    // Unless the user is at some other control, the keys go to the waveform.
    if (document.activeElement?.matches('body, #panel'))
      document.getElementById('signals')?.focus({ preventScroll: true });
    return () => (view.onChange = undefined);
  }, [view]);
  const keys = {
    ArrowLeft: () => view.moveTo(view.cursor - 1),
    ArrowRight: () => view.moveTo(view.cursor + 1),
    'Shift+ArrowLeft': () => view.show(view.first - view.span / 4),
    'Shift+ArrowRight': () => view.show(view.first + view.span / 4),
    '+': () => view.zoom(2),
    '=': () => view.zoom(2),
    '-': () => view.zoom(1 / 2),
    0: () => view.show(0, Infinity),
    n: () => view.moveToChange(1),
    p: () => view.moveToChange(-1),
    d: () => view.moveToDifference(),
    f: () => view.moveTo(view.home),
    r: () => view.selected && view.nextRadix(view.selected.track),
    s: () => focusOn('search'),
    w: () => focusOn('signals'),
  };
  usePageKeys(keys);
  const tool = (key: keyof typeof keys, label: string, sign: string): JSX.Element => (
    <button aria-label={label} title={`${label} (${key})`} onClick={keys[key]}>
      {sign}
    </button>
  );
  const { selected, cursor, runs, rows } = view;
  const hasWhy = runs.some(({ isAbstract }) => !isAbstract);
  return (
    <section
      class={hasWhy ? 'viewer has-why' : 'viewer'}
      aria-label="Waveform"
      style={{ '--rows-height': `${RULER_HEIGHT + ROW_HEIGHT * rows.length}px` }}
    >
      <div class="waves">
        <div class="bar tools">
          <Search view={view} />
          <label>
            Cycle{' '}
            <input
              type="number"
              min={0}
              max={view.length - 1}
              value={cursor}
              onInput={({ currentTarget: { valueAsNumber } }) =>
                Number.isInteger(valueAsNumber) && view.moveTo(valueAsNumber)
              }
              onKeyDown={dispatch({ Enter: keys.w, Escape: keys.w })}
            />
          </label>
          <span class="group">
            {tool('p', 'Previous change', '⇤')}
            {tool('n', 'Next change', '⇥')}
            {runs.length > 1 && tool('d', 'Next difference', '≠')}
          </span>
          <span class="group">
            {tool('-', 'Zoom out', '−')}
            {tool('+', 'Zoom in', '+')}
            {tool(0, 'Zoom to fit', 'Fit')}
          </span>
        </div>
        <Signals view={view} />
        <Overview view={view} />
        <span class="unseen" aria-live="polite">
          {selected && `${selected.track.path} is ${view.textAt(selected.track, cursor)} in cycle ${cursor}`}
        </span>
      </div>
      {hasWhy && <WhyPanel view={view} />}
    </section>
  );
}
