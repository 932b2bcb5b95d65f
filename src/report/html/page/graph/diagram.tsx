/** An operation as a timing diagram. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { DiagramRow, OperationPicture } from '../../../../model/result/picture.ts';
import type { Entry } from '../../contents.ts';
import { usePage } from '../context.ts';
import { Sign, standingOf } from '../status.tsx';
import { formatOffset } from '../text.tsx';
import { finderOf, resultsOf } from './marks.ts';

/** More cycles than this in which nothing changes share a column. */
const MAX_ALIKE = 2;

interface Column {
  readonly from: number;
  readonly to: number;
}

function columnsOf({ rows, waits, end = 0 }: OperationPicture): Column[] {
  const single = [0, end, ...waits.map(({ latest }) => latest)].map((cycle) => ({ from: cycle, to: cycle }));
  const spans = [...single, ...rows.flatMap((row) => row.spans)];
  const cuts = [...new Set(spans.flatMap(({ from, to }) => [from, to + 1]))].sort((a, b) => a - b);
  return cuts.slice(1).flatMap((next, at) => {
    const from = cuts[at];
    if (next - from > MAX_ALIKE) return [{ from, to: next - 1 }];
    return Array.from({ length: next - from }, (_, step) => ({ from: from + step, to: from + step }));
  });
}

export function Diagrams(): JSX.Element {
  const { graphs, entries } = usePage().contents;
  const find = useMemo(() => finderOf(entries), [entries]);
  return (
    <article>
      {graphs.map((picture) => (
        <>
          <h2>{picture.name}</h2>
          <div class="diagrams">
            {picture.operations.map((operation) => (
              <Diagram operation={operation} result={resultsOf(picture, operation, find).at(0)} />
            ))}
          </div>
        </>
      ))}
    </article>
  );
}

export function Diagram({ operation, result }: { operation: OperationPicture; result?: Entry }): JSX.Element {
  const { name, rows, waits, end, isCut } = operation;
  const { open } = usePage();
  const columns = columnsOf(operation);
  const remarks = [
    ...waits.map(
      (wait) =>
        `${wait.name} is from ${formatOffset(wait.earliest)} to ${formatOffset(wait.latest)}, and is drawn at its latest.`,
    ),
    ...(isCut ? ['It is too large to be drawn in full.'] : []),
  ];
  const namesOf = (cycle: number): string[] => [
    ...waits.filter(({ latest }) => latest === cycle).map((wait) => wait.name),
    ...(cycle === end ? ['ends'] : []),
  ];
  return (
    <figure class="card diagram">
      <figcaption class="bar">
        {result && <Sign standing={standingOf(result)} />}
        <h3>
          {result ? (
            <button class="link" onClick={() => open(result)}>
              {name}
            </button>
          ) : (
            name
          )}
        </h3>
        <span class="dim remarks">{remarks.join(' ')}</span>
        <span class="key assumed">assumed</span>
        <span class="key proved">to be proved</span>
      </figcaption>
      <div class="sheet">
        <table aria-label={`Timing diagram of ${name}`}>
          <thead>
            <tr>
              <td />
              {columns.map(({ from, to }) => (
                <th scope="col" class={to > from ? 'many' : undefined}>
                  {formatOffset(from)}
                  {to > from && ` … ${formatOffset(to)}`}
                  {namesOf(from).map((each) => (
                    <span class="tag">{each}</span>
                  ))}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr>
                <th scope="row" class={row.role} title={`${row.name} (${row.role})`}>
                  {row.name}
                </th>
                {cellsOf(row, columns)}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </figure>
  );
}

function cellsOf({ spans }: DiagramRow, columns: readonly Column[]): JSX.Element[] {
  const cells: JSX.Element[] = [];
  for (let at = 0, next = 0; at < columns.length;) {
    const span = spans.at(next);
    if (span?.from !== columns[at].from) {
      cells.push(<td class="free" />);
      at++;
      continue;
    }
    const { part, value, origin } = span;
    const before = spans[next++ - 1] as typeof span | undefined;
    const hasEdge = before?.to === span.from - 1 && before.value === !value;
    const shape = typeof value === 'string' ? 'word' : `${value ? 'high' : 'low'} ${hasEdge ? 'edged' : ''}`;
    const count = columns.findIndex(({ to }) => to === span.to) + 1 - at;
    const text = typeof value === 'string' ? value : String(Number(value));
    cells.push(
      <td colSpan={count} class={`${part} ${shape}`} title={`${part}: ${text}\n${origin}`}>
        <div>
          <span>{text}</span>
        </div>
      </td>,
    );
    at += count;
  }
  return cells;
}
