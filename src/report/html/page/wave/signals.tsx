/** The names and values at the cursor, beside the waves. They scroll, and the canvas stays and follows. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { dispatch, focusOn } from '../keys.ts';
import { clamp, formatOffset, Path } from '../text.tsx';
import { Canvas } from './canvas.tsx';
import { ROW_HEIGHT, RULER_HEIGHT } from './paint.ts';
import { formatSelect, type Radix, radixesOf } from './radix.ts';
import type { Row } from './rows.ts';
import type { Track } from './run.ts';
import type { View } from './view.ts';

const CHARACTER = 7.3;
const SHORT_NAMES: Record<Radix, string> = { enum: 'enum', hex: 'hex', unsigned: 'dec', signed: '±dec', binary: 'bin' };

/** Pixels for the widest value that any row could have, within reason. */
function valueWidthOf(view: View): number {
  const widest = ({ track }: Row): number => {
    const { bits, labels = {} } = track.signal;
    const radix = view.radixOf(track);
    if (radix === 'enum') return Object.values(labels).reduce((most, label = '') => Math.max(most, label.length), 0);
    return Math.ceil(bits.length / { hex: 4, binary: 1, unsigned: 3, signed: 2.5 }[radix]);
  };
  return CHARACTER * clamp(Math.max(0, ...view.rows.map(widest)), 3, 16) + 12;
}

export function Signals({ view }: { view: View }): JSX.Element {
  const { rows, selected, cursor, origin, runs } = view;
  const box = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0, top: 0 });
  const measure = (): void => {
    const { clientWidth: width = 0, clientHeight: height = 0, scrollTop: top = 0 } = box.current ?? {};
    setSize({ width, height, top });
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  const position = selected ? rows.indexOf(selected) : -1;
  useLayoutEffect(() => {
    if (!box.current || position < 0) return;
    const { answer } = view;
    const causes = answer && view.rowOf(answer.question.track) === selected ? answer.causes : [];
    const wanted = [
      ...causes.flatMap(({ track }) => view.rowOf(track) ?? []).map((row) => rows.indexOf(row)),
      position,
    ];
    const room = box.current.clientHeight - RULER_HEIGHT - ROW_HEIGHT;
    // The causes come into sight too, as far as there is room for them.
    box.current.scrollTop = wanted.reduce(
      (top, at) => clamp(top, at * ROW_HEIGHT - room, at * ROW_HEIGHT),
      box.current.scrollTop,
    );
  }, [position, view.answer]);

  const longest = Math.max(0, ...rows.map(({ track }) => track.path.length + formatSelect(track.signal).length));
  const valueWidth = valueWidthOf(view);
  const wanted = CHARACTER * Math.max(longest, 8) + valueWidth + (runs.length > 1 ? 124 : 84);
  const namesWidth = Math.round(Math.min(wanted, 0.45 * size.width));
  const isInSight = (at: number): boolean =>
    at === position || Math.abs(at * ROW_HEIGHT - size.top - size.height / 2) < size.height;
  const withSelected = (act: (track: Track) => void) => (): unknown => selected && act(selected.track);
  return (
    <div class="signals" ref={box} onScroll={measure} tabIndex={-1} onFocus={() => focusOn('signals')}>
      <div
        id="signals"
        role="grid"
        aria-label="Signals"
        tabIndex={0}
        aria-activedescendant={selected && 'current-signal'}
        aria-rowcount={rows.length + 1}
        style={{
          width: `${namesWidth}px`,
          height: `${RULER_HEIGHT + rows.length * ROW_HEIGHT}px`,
          '--value-width': `${valueWidth}px`,
        }}
        onKeyDown={dispatch({
          ArrowDown: () => view.selectNext(1),
          ArrowUp: () => view.selectNext(-1),
          'Shift+ArrowDown': withSelected((track) => view.reorder(track, 1)),
          'Shift+ArrowUp': withSelected((track) => view.reorder(track, -1)),
          Home: () => view.moveTo(0),
          End: () => view.moveTo(Infinity),
          Delete: withSelected((track) => view.remove(track)),
          Enter: withSelected((track) => view.ask(track, cursor)),
        })}
      >
        <div role="row" aria-rowindex={1} class="heading" style={{ height: `${RULER_HEIGHT}px` }}>
          <span role="columnheader">Signal</span>
          <span role="columnheader">
            {origin === undefined ? `in cycle ${cursor}` : `at ${formatOffset(cursor - origin)}`}
          </span>
        </div>
        {rows.map(
          (row, at) => isInSight(at) && <Name key={`${row.tag} ${row.track.path}`} view={view} row={row} at={at} />,
        )}
      </div>
      <Canvas view={view} viewport={{ ...size, width: size.width - namesWidth }} />
    </div>
  );
}

function Name({ view, row, at }: { view: View; row: Row; at: number }): JSX.Element {
  const { track, twin, tag, isSecond, differences } = row;
  const { cursor, answer } = view;
  const isSelected = row === view.selected;
  const radixes = radixesOf(track.signal);
  const value = view.textAt(track, cursor);
  const states = {
    second: isSecond,
    differs: differences.some(({ from, to }) => from <= cursor && cursor < to),
    forces: track.forcing.includes(cursor) || twin?.forcing.includes(cursor),
    cause: answer?.causes.some((cause) => cause.track === track || cause.track === twin),
  };
  const classes = Object.entries(states).flatMap(([name, isSo]) => (isSo ? [name] : []));
  const remark = [states.differs && 'differs', states.forces && 'forces the outcome'].filter(Boolean).join(', ');
  return (
    <div
      role="row"
      id={isSelected ? 'current-signal' : undefined}
      aria-selected={isSelected}
      class={classes.join(' ')}
      aria-rowindex={at + 2}
      style={{ top: `${RULER_HEIGHT + at * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` }}
      onMouseDown={() => view.select(row)}
    >
      <span role="rowheader">
        <Path text={track.path} />
        <span class="dim">{formatSelect(track.signal)}</span>
        {tag && <span class="tag">{tag}</span>}
      </span>
      <span
        role="gridcell"
        class="value"
        title={remark ? `${value} (${remark})` : value}
        onClick={() => view.ask(track, cursor)}
      >
        {value}
      </span>
      <span role="gridcell" class="controls">
        {radixes.length > 1 && (
          <select
            tabIndex={-1}
            aria-label={`Radix of ${track.path}`}
            title="Radix (r)"
            value={view.radixOf(track)}
            onChange={({ currentTarget }) => {
              view.setRadix(track, currentTarget.value as Radix);
              focusOn('signals');
            }}
          >
            {radixes.map((radix) => (
              <option value={radix}>{SHORT_NAMES[radix]}</option>
            ))}
          </select>
        )}
        <button
          tabIndex={-1}
          aria-label={`Remove ${track.path}`}
          title="Remove (Delete)"
          onClick={() => {
            view.remove(track);
            focusOn('signals');
          }}
        >
          ×
        </button>
      </span>
    </div>
  );
}
