/** A small waveform for the terminal. */
import type { Explanation, Result } from '../model/result/result.ts';
import { type Colors, harmless } from './style.ts';

const MAX_NAME = 28;
const MAX_VALUE = 14;
const MAX_OTHERS = 6;
/** A bit is a line at one of two heights, and a word shows its value where it changes. */
const [LOW, HIGH, HELD, FORCING, GAP] = ['_', '‾', '·', '*', '…'];

type Row = Explanation['signals'][number];

const keepEnd = (text: string, width: number): string => (text.length <= width ? text : `…${text.slice(1 - width)}`);

const isBit = ({ width, values }: Row): boolean =>
  width === 1 && values.every((value) => value === '0' || value === '1');

function marksOf({ status, loop }: Result, { start, end }: Explanation): Map<number, string> {
  const marks = new Map<number, string>();
  const add = (cycle: number | undefined, mark: string): void => {
    if (cycle !== undefined) marks.set(cycle, marks.has(cycle) ? `${marks.get(cycle)},${mark}` : mark);
  };
  if (start !== end) add(start, 'start');
  add(loop, 'loop');
  add(end, status === 'covered' ? 'hit' : 'FAIL');
  return marks;
}

/** The lines of the waveform, at most `columns` wide. Where that is too narrow, the earliest unmarked cycles go. */
export function formatWaveform(result: Result, colors: Colors, columns: number): string[] {
  const { explanation } = result;
  if (!explanation || explanation.signals.length === 0) return [];
  const { cycles, signals, end, alsoForcing = [] } = explanation;
  const marks = marksOf(result, explanation);
  const names = signals.map(({ name, run }) => keepEnd(harmless(run ? `${name} (${run})` : name), MAX_NAME));
  const nameWidth = Math.max('cycle'.length, ...names.map(({ length }) => length));
  const textOf = (row: Row, at: number): string => keepEnd(harmless(row.values[at]), MAX_VALUE);

  let shown = [...cycles.keys()];
  const follows = (position: number): boolean =>
    position > 0 && cycles[shown[position - 1]] + 1 === cycles[shown[position]];
  const isHeld = (row: Row, position: number): boolean =>
    follows(position) &&
    !row.forcing.includes(cycles[shown[position]]) &&
    row.values[shown[position - 1]] === row.values[shown[position]];
  const widths = (): number[] =>
    shown.map((at, position) => {
      const values = signals.map((row) => (isHeld(row, position) ? 1 : textOf(row, at).length) + 1);
      return 1 + Math.max(String(cycles[at]).length, marks.get(cycles[at])?.length ?? 0, ...values);
    });
  const gapBefore = (position: number): string => (follows(position) || cycles[shown[position]] === 0 ? '' : `${GAP} `);
  const total = (): number =>
    widths().reduce((sum, width, position) => sum + width + gapBefore(position).length, nameWidth + 2);
  for (let spare = 0; spare >= 0 && total() > columns;) {
    spare = shown.slice(0, -1).findIndex((at) => !marks.has(cycles[at]));
    shown = shown.filter((_, position) => position !== spare);
  }

  const sizes = widths();
  const line = (name: string, cell: (at: number, position: number, width: number) => string, gap = ' '): string => {
    const cells = shown.map((at, position) => {
      const text = cell(at, position, sizes[position]);
      return (
        gapBefore(position).replace(GAP, gap) +
        (cycles[at] === end && result.status !== 'covered' ? colors.red(text) : text)
      );
    });
    return `${name.padEnd(nameWidth)}  ${cells.join('')}`.trimEnd();
  };
  const rows = signals.map((row, index) =>
    line(names[index], (at, position, width) => {
      const mark = row.forcing.includes(cycles[at]) ? FORCING : '';
      if (isBit(row)) return `${row.values[at]}${mark}`.padEnd(width, row.values[at] === '1' ? HIGH : LOW);
      return `${isHeld(row, position) ? HELD : textOf(row, at)}${mark}`.padEnd(width);
    }),
  );
  const more = alsoForcing.length > MAX_OTHERS ? ` and ${alsoForcing.length - MAX_OTHERS} more` : '';
  const legend = [
    signals.some(({ forcing }) => shown.some((at) => forcing.includes(cycles[at]))) &&
      `${FORCING} an input that forces this`,
    alsoForcing.length > 0 && `also forced by ${harmless(alsoForcing.slice(0, MAX_OTHERS).join(', '))}${more}`,
    signals.some(({ width }) => width > 3) && 'words are hexadecimal',
  ].filter((part) => part !== false);
  return [
    colors.dim(line('cycle', (at, _, width) => String(cycles[at]).padEnd(width), GAP)),
    ...rows,
    ...(marks.size > 0 ? [colors.bold(line('', (at, _, width) => (marks.get(cycles[at]) ?? '').padEnd(width)))] : []),
    ...(legend.length > 0 ? [colors.dim(legend.join('; '))] : []),
  ];
}
