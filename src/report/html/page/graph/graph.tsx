/** The property graphs, with their gaps. */
import type { JSX, SVGAttributes } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { GraphPicture } from '../../../../model/result/picture.ts';
import type { Entry } from '../../contents.ts';
import { usePage } from '../context.ts';
import { dispatch } from '../keys.ts';
import { remembering } from '../parts.ts';
import { LOOKS, Sign, standingOf, type Tone } from '../status.tsx';
import { countOf, Prose } from '../text.tsx';
import { Diagram } from './diagram.tsx';
import { type Box, layOut, type Link, type Point } from './layout.ts';
import { type Finder, finderOf, isGap, resultsOf } from './marks.ts';

const MAX_GAPS = 8;
const layoutOf = remembering(64, layOut);

const toneOf = (entry: Entry | undefined): Tone => (entry ? LOOKS[standingOf(entry)].tone : 'good');

export function Graphs(): JSX.Element {
  const { entries, graphs } = usePage().contents;
  const find = useMemo(() => finderOf(entries), [entries]);
  return (
    <article>
      <Gaps />
      {graphs.map((picture) => picture.edges.length > 0 && <Graph picture={picture} find={find} />)}
    </article>
  );
}

/** The same gap is found after each operation that leads to it, and is told once. */
function Gaps(): JSX.Element {
  const { contents, open } = usePage();
  const groups = new Map<string, Entry[]>();
  for (const entry of contents.entries.filter(isGap)) {
    const key = entry.message?.replace(/^after `[^`]*`, /, '') ?? entry.status;
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  if (contents.status === 'pass') return <p class="message good">No gaps. The Claim tab says what that covers.</p>;
  return (
    <ul class="gaps" aria-label="Gaps">
      {[...groups.values()].slice(0, MAX_GAPS).map(([first, ...others]) => (
        <li>
          <button class={`message ${toneOf(first)}`} onClick={() => open(first)}>
            <Sign standing={standingOf(first)} />
            <span>
              <Prose text={first.message ?? `\`${first.name}\` is ${first.status}`} />
            </span>
            <small>
              {first.kind}
              {others.length > 0 && `, and ${others.length} more like it`}
            </small>
          </button>
        </li>
      ))}
      {groups.size > MAX_GAPS && <li class="dim">and {groups.size - MAX_GAPS} more, in the list of results</li>}
    </ul>
  );
}

function Graph({ picture, find }: { picture: GraphPicture; find: Finder }): JSX.Element {
  const { top, width, height, boxes, links } = layoutOf(picture);
  const results = useMemo(() => {
    const about = (box: Box): Entry[] => {
      if (box.operation) return resultsOf(picture, box.operation, find);
      const entering = links.flatMap(({ ends: [from, to] }) => (to === box ? (from.operation?.results ?? []) : []));
      return find(entering).filter((entry) => entry.kind === 'case-split' && isGap(entry));
    };
    return new Map(boxes.map((box) => [box, about(box)]));
  }, [picture]);
  const [near, setNear] = useState<Box>();
  const [drawn, setDrawn] = useState(boxes.find((box) => box.operation && results.get(box)?.some(isGap)) ?? boxes[0]);
  const approach = (box: Box | undefined): void => {
    setNear(box);
    if (box?.operation) setDrawn(box);
  };
  const marked = links.map((link) => {
    const tests = find(link.edges.map(({ result }) => result));
    return { link, results: tests, gaps: tests.filter(isGap) };
  });
  return (
    <figure class="card graph">
      <figcaption class="bar">
        <h3>{picture.name}</h3>
        <span class="dim">
          {countOf(picture.operations.length, 'operation')}, {countOf(picture.edges.length, 'edge')}. Any operation that
          enters a state may be followed by any that leaves it.
        </span>
      </figcaption>
      <div class="sheet">
        <svg
          role="group"
          aria-label={`Graph of ${picture.name}`}
          viewBox={`0 ${top} ${width} ${height}`}
          style={{ maxWidth: `${1.15 * width}px`, minWidth: `${0.7 * width}px` }}
        >
          {marked
            .sort((a, b) => a.gaps.length - b.gaps.length)
            .map((each) => (
              <Arrow {...each} isNear={near !== undefined && each.link.ends.includes(near)} />
            ))}
          {boxes.map((box) => (
            <Node box={box} results={results.get(box) ?? []} onNear={approach} />
          ))}
        </svg>
      </div>
      {drawn.operation && <Diagram operation={drawn.operation} />}
    </figure>
  );
}

/** Makes a shape a button that opens a result. */
function useOpener(entry: Entry | undefined, label: string): SVGAttributes<SVGGElement> {
  const { open } = usePage();
  if (!entry) return {};
  const onClick = (): void => open(entry);
  return {
    role: 'button',
    tabindex: 0,
    'aria-label': label,
    onClick,
    onKeyDown: dispatch({ Enter: onClick, ' ': onClick }),
  };
}

function Node({ box, results, onNear }: { box: Box; results: Entry[]; onNear: (box?: Box) => void }): JSX.Element {
  const { x, y, width, height, title, caption, operation } = box;
  const worst = results.at(0);
  const [left, top] = [x - width / 2, y - height / 2];
  const label = `${operation?.name ?? (title || 'state')}: ${worst ? (worst.message ?? standingOf(worst)) : 'not checked'}`;
  const [enter, leave] = [() => onNear(box), () => onNear()];
  return (
    <g
      class={`${operation ? 'operation' : 'state'} ${toneOf(worst)}`}
      {...useOpener(worst, label)}
      {...{ onPointerEnter: enter, onPointerLeave: leave, onFocus: enter, onBlur: leave }}
    >
      <title>{operation ? [label, ...operation.trigger].join('\n') : worst ? label : 'An important state'}</title>
      <rect x={left} y={top} width={width} height={height} rx={operation ? 7 : height / 2} />
      {worst && operation && (
        <text class="mark" x={left + 16} y={y}>
          {LOOKS[standingOf(worst)].sign}
        </text>
      )}
      <text class="name" x={operation ? left + 31 : x} y={caption ? y - 8 : y}>
        {title}
      </text>
      <text class="caption" x={left + 31} y={y + 10}>
        {caption}
      </text>
    </g>
  );
}

/** A smooth line that is level at each point. */
function curveOf(points: readonly Point[]): string {
  const bends = points.slice(1).map(({ x, y }, at) => {
    const middle = (points[at].x + x) / 2;
    return `C${middle} ${points[at].y} ${middle} ${y} ${x} ${y}`;
  });
  return `M${points[0].x} ${points[0].y}${bends.join('')}`;
}

function Arrow(props: { link: Link; results: Entry[]; gaps: Entry[]; isNear: boolean }): JSX.Element {
  const { link, results, gaps, isNear } = props;
  const { points, isStart } = link;
  const [before, tip] = points.slice(-2);
  const label = gaps.length > 0 ? `${gaps[0].name}: ${gaps[0].message ?? gaps[0].status}` : (results.at(0)?.name ?? '');
  const hasBadge = gaps.length > 0 && isStart;
  const direction = Math.sign(tip.x - before.x);
  return (
    <g
      class={`edge ${gaps.length > 0 ? `gap ${toneOf(gaps[0])}` : ''} ${isStart ? 'start' : ''} ${isNear ? 'near' : ''}`}
      {...useOpener(results.at(0), label)}
      {...(!hasBadge && { tabindex: undefined, role: undefined, 'aria-label': undefined, 'aria-hidden': true })}
    >
      <title>{label}</title>
      <path class="reach" d={curveOf(points)} />
      <path class="stroke" d={curveOf(points)} />
      <path class="head" d="M0 0l-9 -4v8z" transform={`translate(${tip.x} ${tip.y}) scale(${direction} 1)`} />
      {hasBadge && (
        <g class="badge" transform={`translate(${tip.x - 22 * direction} ${tip.y})`}>
          <circle r={10} />
          <text>{gaps.length}</text>
        </g>
      )}
    </g>
  );
}
