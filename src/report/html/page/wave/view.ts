/** The state of a waveform viewer, and all that the user can do to it. */
import type { Entry, PackedExhibit } from '../../contents.ts';
import { remembering } from '../parts.ts';
import { clamp } from '../text.tsx';
import { formatValue, type Radix, radixesOf } from './radix.ts';
import { type Row, rowsOf } from './rows.ts';
import { countUpTo, loadRun, type Run, type Track } from './run.ts';
import { type Answer, answerTo, type Spot } from './why.ts';

const OPENING_CYCLES = 16;
const MAX_OPENING_CYCLES = 64;
const MIN_CYCLES = 2;
/** Of the causes of one value, so many join the waveform. */
const MAX_ADDED = 16;
const SUGGESTIONS = 6;

export interface Marker {
  readonly kind: 'start' | 'loop' | 'fail' | 'hit';
  readonly cycle: number;
}

/** A result that the user comes back to is as they left it. */
export const loadView = remembering(6, async (entry: Entry) => {
  const exhibit = entry.exhibit as PackedExhibit;
  return new View(entry, exhibit, await Promise.all(exhibit.runs.map(loadRun)));
});

export class View {
  readonly runs: readonly Run[];
  readonly length: number;
  readonly markers: readonly Marker[];
  /** The cycle that the result calls `t`. */
  readonly origin?: number;
  /** The cycle to look at first. */
  readonly home: number;
  /** Values to ask about first. */
  readonly suggestions: readonly Spot[];
  rows: readonly Row[];
  selected?: Row;
  cursor: number;
  /** The window, in cycles. Neither need be whole. */
  first = 0;
  span = 0;
  /** The questions that led to the last one. */
  trail: readonly Answer[] = [];
  onChange?: () => void;
  readonly #radixes = new Map<string, Radix>();

  constructor(entry: Entry, { focus, start, end, runs: [{ length, loop }] }: PackedExhibit, runs: readonly Run[]) {
    this.runs = runs;
    this.length = length;
    this.origin = entry.start;
    const cycles = {
      start: start === end ? undefined : start,
      loop,
      [entry.status === 'covered' ? 'hit' : 'fail']: end,
    };
    this.markers = Object.entries(cycles).flatMap(([kind, cycle]) =>
      cycle === undefined ? [] : [{ kind: kind as Marker['kind'], cycle }],
    );
    this.cursor = this.home = clamp(end ?? loop ?? start ?? length - 1, 0, length - 1);
    const clock = runs[0].signals.at(0)?.clock ? [runs[0].track(0).path] : [];
    // A bit that was a signal of its own may now be part of a vector.
    const wholeOf = (path: string): string =>
      runs.some((run) => run.find(path)) ? path : path.replace(/\[-?\d+\]$/, '');
    const paths = focus.length > 0 ? focus.map(wholeOf) : [...runs[0].paths].slice(0, MAX_ADDED);
    this.rows = [...new Set([...clock, ...paths])].flatMap((path) => rowsOf(path, runs));
    const telling = this.rows.filter(({ track }) => !track.signal.clock);
    this.selected = telling.at(0);
    this.suggestions = telling
      .filter(({ track }) => track.signal.role !== 'input' && !track.run.isAbstract)
      .slice(0, SUGGESTIONS)
      .map(({ track }) => ({ track, cycle: this.home }));
    const last = Math.min(length, (end ?? length) + 3);
    const attempt = clamp(last - (start ?? loop ?? last) + 2, OPENING_CYCLES, MAX_OPENING_CYCLES);
    const span = length < 1.5 * attempt ? length : attempt;
    this.show(last - span, span);
    this.moveTo(this.home);
  }

  get answer(): Answer | undefined {
    return this.trail.at(-1);
  }

  radixOf({ path, signal }: Track): Radix {
    return this.#radixes.get(path) ?? radixesOf(signal)[0];
  }

  textAt(track: Track, cycle: number): string {
    return formatValue(track.valueAt(cycle), track.signal, this.radixOf(track));
  }

  rowOf(track: Track): Row | undefined {
    return this.rows.find((row) => row.track === track || row.twin === track);
  }

  show(first: number, span = this.span): void {
    this.span = clamp(span, Math.min(MIN_CYCLES, this.length), this.length);
    this.first = clamp(first, 0, this.length - this.span);
    this.onChange?.();
  }

  /** Keeps `pivot` where it is on the screen. */
  zoom(factor: number, pivot = clamp(this.cursor + 0.5, this.first, this.first + this.span)): void {
    const span = clamp(this.span / factor, Math.min(MIN_CYCLES, this.length), this.length);
    this.show(pivot - ((pivot - this.first) * span) / this.span, span);
  }

  moveTo(cycle: number): void {
    this.cursor = clamp(cycle, 0, this.length - 1);
    this.#reveal(this.cursor);
  }

  moveToChange(direction: 1 | -1): void {
    const changes = this.selected?.track.changes ?? [];
    const next = direction > 0 ? countUpTo(changes, this.cursor) : countUpTo(changes, this.cursor - 1) - 1;
    this.moveTo(changes[next] ?? this.cursor);
  }

  /** After the last it starts again. */
  moveToDifference(): void {
    const starts = this.rows.flatMap((row) => row.differences.map(({ from }) => ({ row, from })));
    starts.sort((a, b) => a.from - b.from);
    const next = starts.find(({ from }) => from > this.cursor) ?? starts.at(0);
    if (!next) return;
    this.selected = next.row;
    this.moveTo(next.from);
  }

  select(row: Row | undefined): void {
    this.selected = row;
    this.onChange?.();
  }

  selectNext(step: number): void {
    const at = this.selected ? this.rows.indexOf(this.selected) : -1;
    this.select(this.rows.at(clamp(at + step, 0, this.rows.length - 1)));
  }

  setRadix({ path }: Track, radix: Radix): void {
    this.#radixes.set(path, radix);
    this.onChange?.();
  }

  nextRadix(track: Track): void {
    const radixes = radixesOf(track.signal);
    this.setRadix(track, radixes[(radixes.indexOf(this.radixOf(track)) + 1) % radixes.length]);
  }

  /** Adds a signal under the selected one, and selects it. */
  add(path: string): void {
    this.#insert([path]);
    this.select(this.rows.find(({ track }) => track.path === path));
  }

  remove({ path }: Track): void {
    const at = this.rows.findIndex(({ track }) => track.path === path);
    this.rows = this.rows.filter(({ track }) => track.path !== path);
    this.select(this.selected?.track.path === path ? (this.rows.at(at) ?? this.rows.at(-1)) : this.selected);
  }

  reorder({ path }: Track, step: 1 | -1): void {
    const paths = [...new Set(this.rows.map(({ track }) => track.path))];
    const at = paths.indexOf(path);
    paths.splice(Math.max(0, at + step), 0, ...paths.splice(at, 1));
    this.rows = this.rows.toSorted((a, b) => paths.indexOf(a.track.path) - paths.indexOf(b.track.path));
    this.onChange?.();
  }

  /** Goes on along the trail if the value is one of the causes on show, and otherwise starts a new one. */
  ask(track: Track, cycle: number): void {
    const isIt = (spot: Spot): boolean => this.rowOf(spot.track) === this.rowOf(track) && spot.cycle === cycle;
    if (track.run.isAbstract || (this.answer && isIt(this.answer.question))) return this.#goTo({ track, cycle });
    const cause = this.answer?.causes.find(isIt);
    if (!cause) this.trail = [];
    this.follow(cause ?? { track, cycle });
  }

  follow(spot: Spot): void {
    this.trail = [...this.trail, answerTo(spot)];
    this.#showAnswer();
  }

  /** Keeps the first `count` questions of the trail. */
  backTo(count: number): void {
    this.trail = this.trail.slice(0, Math.max(0, count));
    this.#showAnswer();
  }

  #showAnswer(): void {
    if (!this.answer) return this.onChange?.();
    const { question, causes } = this.answer;
    this.#goTo(question);
    this.#insert(causes.slice(0, MAX_ADDED).map(({ track }) => track.path));
    this.#reveal(causes.at(-1)?.cycle ?? question.cycle);
    this.#reveal(question.cycle);
  }

  #goTo({ track, cycle }: Spot): void {
    this.#insert([track.path]);
    this.selected = this.rowOf(track);
    this.moveTo(cycle);
  }

  #insert(paths: readonly string[]): void {
    const { rows, selected } = this;
    const added = [...new Set(paths)].filter((path) => !rows.some(({ track }) => track.path === path));
    const at = rows.findLastIndex(({ track }) => track.path === selected?.track.path) + 1 || rows.length;
    this.rows = rows.toSpliced(at, 0, ...added.flatMap((path) => rowsOf(path, this.runs)));
  }

  /** A cycle just outside the window is scrolled to, and one further off is put in the middle. */
  #reveal(cycle: number): void {
    const nearest = clamp(this.first, cycle + 1 - this.span, cycle);
    this.show(Math.abs(nearest - this.first) > 2 ? cycle + 0.5 - this.span / 2 : nearest);
  }
}
