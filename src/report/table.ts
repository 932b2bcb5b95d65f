/** The table of properties on a terminal, while the run lasts and after it. */
import { stripVTControlCharacters } from 'node:util';
import { isFailure, type PropertyInfo, type Result } from '../model/result/result.ts';
import { describeOutcome, formatCounts, formatDetails, formatRow, formatStatus, STATUS_WIDTH } from './results.ts';
import { type Colors, harmless } from './style.ts';

export interface Row {
  readonly property: PropertyInfo;
  depth?: number;
  result?: Result;
}

export interface Window {
  readonly columns: number;
  readonly rows: number;
}

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const OUTCOME_WIDTH = 20;
const WIDEST_ALIGNED_NAME = 60;

/** The end of a hierarchical name says the most. */
const keepEnd = (text: string, width: number): string =>
  text.length <= width ? text : `…${text.slice(text.length - width + 1)}`;

function clip(line: string, width: number): string {
  const plain = stripVTControlCharacters(line);
  return plain.length <= width ? line : `${plain.slice(0, Math.max(0, width - 1))}…`;
}

const widestName = (names: readonly { name: string }[]): number =>
  names.reduce((widest, { name }) => Math.max(widest, harmless(name).length), 0);

const needsAttention = ({ status, vacuous }: Result): boolean => isFailure(status) || vacuous;

/** A frame that fits the window. Where rows must be left out, failures stay, and then the open properties. */
export function liveFrame(rows: readonly Row[], seconds: number, window: Window, colors: Colors): string[] {
  const room = Math.max(0, window.rows - 4);
  const rank = ({ result }: Row): number => (!result ? 1 : needsAttention(result) ? 0 : 2);
  const shown = rows.length <= room ? rows : rows.toSorted((a, b) => rank(a) - rank(b)).slice(0, room);
  const width = window.columns - 1;
  const nameRoom = Math.max(width - STATUS_WIDTH - 1 - OUTCOME_WIDTH, Math.min(24, width - STATUS_WIDTH - 1), 2);
  const nameWidth = Math.min(nameRoom, widestName(shown.map(({ property }) => property)));
  const lines = shown.map(({ property, depth, result }) => {
    const status = result ? formatStatus(result, colors) : colors.dim('open'.padEnd(STATUS_WIDTH));
    const start = `${status} ${keepEnd(harmless(property.name), nameWidth).padEnd(nameWidth)}`;
    const outcome = result ? describeOutcome(result) : depth === undefined ? '' : `cycle ${depth}`;
    return STATUS_WIDTH + 3 + nameWidth + outcome.length <= width ? `${start}  ${outcome}`.trimEnd() : start;
  });
  if (shown.length < rows.length) lines.push(colors.dim(`… and ${rows.length - shown.length} more`));

  const results = rows.flatMap(({ result }) => result ?? []);
  const open = rows.length - results.length;
  const doing = rows.length === 0 ? 'reading the design' : open > 0 ? `${open} open` : 'checking for vacuity';
  const spinner = colors.cyan(SPINNER[Math.floor(10 * seconds) % SPINNER.length]);
  lines.push(`${spinner} ${Math.floor(seconds)} s  ${[doing, ...formatCounts(results, colors)].join(', ')}`);
  return lines.map((line) => clip(line, width));
}

/** Every result in full. Those that need attention come last, where they stay on the screen. */
export function finalTable(results: readonly Result[], window: Window, colors: Colors): string[] {
  const rank = (result: Result): number =>
    result.kind === 'assume'
      ? 4
      : isFailure(result.status)
        ? 3
        : result.vacuous
          ? 2
          : Number(result.status === 'unknown');
  const nameWidth = Math.min(WIDEST_ALIGNED_NAME, widestName(results.filter(({ kind }) => kind !== 'assume')));
  const fits = (line: string): boolean => stripVTControlCharacters(line).length <= window.columns;
  return results
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((result) => {
      const brief = { ...result, engine: undefined };
      const placeless = { ...brief, source: undefined };
      const row = [result, brief].map((each) => formatRow(each, colors, nameWidth)).find(fits);
      if (row !== undefined) return [row, ...formatDetails(result, colors, window.columns)];
      const aligned = formatRow(placeless, colors, nameWidth);
      const place =
        rank(result) > 0 && result.source ? [`  ${colors.dim('source:  ')} ${harmless(result.source)}`] : [];
      return [
        fits(aligned) ? aligned : formatRow(placeless, colors),
        ...place,
        ...formatDetails(result, colors, window.columns),
      ];
    });
}
