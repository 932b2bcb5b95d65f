/** The table of results, and its filters. */
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Contents, Entry } from '../contents.ts';
import { usePage } from './context.ts';
import { dispatch, focusOn, usePageKeys } from './keys.ts';
import { LOOKS, Sign, type Standing, standingOf, STANDINGS, toneOfVerdict } from './status.tsx';
import { clamp, matcherOf, Path } from './text.tsx';

/** More rows are added as the user gets to them. */
const BATCH = 100;

const textOf = (entry: Entry, { tasks }: Contents): string =>
  [entry.name, entry.kind, standingOf(entry), entry.source, entry.message, tasks[entry.task ?? -1]?.name].join(' ');

export function Results({ selected, onSelect }: { selected?: Entry; onSelect: (entry: Entry) => void }): JSX.Element {
  const { contents } = usePage();
  const { entries, tasks } = contents;
  const [query, setQuery] = useState('');
  const [standings, setStandings] = useState<readonly Standing[]>([]);
  const [asked, setAsked] = useState(BATCH);
  const matches = useMemo(() => {
    const isMatch = matcherOf(query);
    return entries.filter(
      (entry) => (standings.length === 0 || standings.includes(standingOf(entry))) && isMatch(textOf(entry, contents)),
    );
  }, [query, standings]);
  const position = selected ? matches.indexOf(selected) : -1;
  const shown = matches.slice(0, Math.max(asked, BATCH * Math.ceil((position + 2) / BATCH)));
  const isFiltered = matches.length < entries.length;

  const moveTo = (at: number): unknown => matches.length > 0 && onSelect(matches[clamp(at, 0, matches.length - 1)]);
  const [next, previous] = [() => moveTo(position + 1), () => moveTo(position - 1)];
  const enterList = (): void => {
    moveTo(position);
    focusOn('results');
  };
  usePageKeys({ '/': () => focusOn('filter'), j: next, k: previous, l: () => focusOn('results') });
  useLayoutEffect(() => document.getElementById('current-result')?.scrollIntoView({ block: 'nearest' }), [selected]);
  useEffect(() => setAsked(BATCH), [matches]);

  const rowsOf = (some: readonly Entry[]): JSX.Element[] =>
    some.map((entry) => <Row entry={entry} isSelected={entry === selected} onSelect={onSelect} />);
  return (
    <nav aria-label="Results">
      <div class="filters">
        <input
          id="filter"
          type="search"
          aria-label="Filter results"
          placeholder="Filter results  ( / )"
          autocomplete="off"
          value={query}
          onInput={({ currentTarget }) => setQuery(currentTarget.value)}
          onKeyDown={dispatch({ ArrowDown: enterList, Enter: enterList })}
        />
        <Chips chosen={standings} onChoose={setStandings} />
      </div>
      <div class="list">
        <table
          id="results"
          role="grid"
          aria-label="Results"
          tabIndex={0}
          aria-activedescendant={position >= 0 ? 'current-result' : undefined}
          onKeyDown={dispatch({
            ArrowDown: next,
            ArrowUp: previous,
            Home: () => moveTo(0),
            End: () => moveTo(Infinity),
            Enter: () => (document.getElementById('signals') ? focusOn('signals') : moveTo(position)),
          })}
        >
          {tasks.length === 0 && <tbody>{rowsOf(shown)}</tbody>}
          {tasks.map((task, index) => {
            const own = shown.filter((entry) => entry.task === index);
            if (own.length === 0 && (isFiltered || entries.some((entry) => entry.task === index))) return undefined;
            return (
              <tbody>
                <tr class="task">
                  <th scope="rowgroup" colSpan={2}>
                    <span class={`pill ${toneOfVerdict(task.status)}`}>{task.status}</span> {task.name ?? task.design}{' '}
                    <span class="dim">
                      {task.mode} {task.depth !== undefined && `to depth ${task.depth}`}
                    </span>
                  </th>
                </tr>
                {rowsOf(own)}
              </tbody>
            );
          })}
        </table>
        {shown.length < matches.length && (
          <button class="more" onClick={() => setAsked(5 * shown.length)}>
            Show more of the other {matches.length - shown.length}
          </button>
        )}
        <p class="empty" role="status">
          {isFiltered && `${matches.length} of ${entries.length} results match`}
        </p>
      </div>
    </nav>
  );
}

function Chips(props: { chosen: readonly Standing[]; onChoose: (chosen: Standing[]) => void }): JSX.Element {
  const { chosen, onChoose } = props;
  const all = usePage().contents.entries.map(standingOf);
  return (
    <div class="chips" role="group" aria-label="Show only">
      {STANDINGS.filter((standing) => all.includes(standing)).map((standing) => (
        <button
          class={`pill ${LOOKS[standing].tone}`}
          aria-pressed={chosen.includes(standing)}
          onClick={() => onChoose(STANDINGS.filter((each) => chosen.includes(each) !== (each === standing)))}
        >
          {all.filter((each) => each === standing).length} {standing}
        </button>
      ))}
    </div>
  );
}

function Row(props: { entry: Entry; isSelected: boolean; onSelect: (entry: Entry) => void }): JSX.Element {
  const { entry, isSelected, onSelect } = props;
  const { name, kind, outcome, source = '' } = entry;
  const prefix = `${usePage().contents.title}.`;
  return (
    <tr id={isSelected ? 'current-result' : undefined} aria-selected={isSelected} onClick={() => onSelect(entry)}>
      <td>
        <Sign standing={standingOf(entry)} />
      </td>
      <td>
        <Path text={name.startsWith(prefix) ? name.slice(prefix.length) : name} />
        <small>
          <span>{outcome || kind}</span>
          <span title={source}>{source.replace(/^.*[\\/]/, '')}</span>
        </small>
      </td>
    </tr>
  );
}
