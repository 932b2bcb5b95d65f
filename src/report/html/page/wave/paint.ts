/** Draws the rows and cycles that are in sight, at a cost that grows with the pixels and not with the trace. */
import { clamp, formatOffset, shortened } from '../text.tsx';
import type { Row } from './rows.ts';
import { countUpTo } from './run.ts';
import type { View } from './view.ts';
import type { Spot } from './why.ts';

export const ROW_HEIGHT = 26;
export const RULER_HEIGHT = 40;
const FLAG_HEIGHT = 18;
/** Between a row's edge and its wave. */
const INSET = 5;
/** Changes that are closer than this are drawn as a block. */
const MIN_SEGMENT = 3;
/** Cycles that are this wide each get a line. */
const MIN_GRID = 16;
const FLAGS = {
  start: ['start', 'accent'],
  loop: ['loop', 'loop'],
  fail: ['fails', 'bad'],
  hit: ['covered', 'good'],
} as const;

type Colour = 'text' | 'dim' | 'line' | 'surface' | 'raised' | 'accent' | 'bad' | 'good' | 'loop' | 'wave' | 'force';

export interface Viewport {
  readonly width: number;
  readonly height: number;
  /** How far the rows are scrolled. */
  readonly top: number;
}

export function paint(canvas: HTMLCanvasElement, view: View, viewport: Viewport): void {
  canvas.width = Math.round(viewport.width * devicePixelRatio);
  canvas.height = Math.round(viewport.height * devicePixelRatio);
  const context = canvas.getContext('2d');
  if (!context || viewport.width <= 0) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  new Painter(context, view, viewport).paint();
}

class Painter {
  readonly #pen: CanvasRenderingContext2D;
  readonly #view: View;
  readonly #viewport: Viewport;
  readonly #style: CSSStyleDeclaration;
  readonly #colours = new Map<Colour, string>();
  /** Pixels for a cycle, and for a character. */
  readonly #scale: number;
  readonly #em: number;
  /** The first cycle in sight, and the one after the last. */
  readonly #from: number;
  readonly #to: number;

  constructor(pen: CanvasRenderingContext2D, view: View, viewport: Viewport) {
    this.#pen = pen;
    this.#view = view;
    this.#viewport = viewport;
    this.#style = getComputedStyle(pen.canvas);
    pen.font = `12px ${this.#style.getPropertyValue('--mono')}`;
    pen.textBaseline = 'middle';
    pen.textAlign = 'center';
    this.#scale = viewport.width / view.span;
    this.#em = pen.measureText('0').width;
    this.#from = Math.floor(view.first);
    this.#to = Math.min(view.length, Math.ceil(view.first + view.span));
  }

  paint(): void {
    const { rows, markers, length, cursor } = this.#view;
    const { width, height, top } = this.#viewport;
    this.#box('surface', 1, 0, 0, width, height);
    for (const cycle of this.#ticks(this.#scale >= MIN_GRID ? 1 : undefined))
      this.#box('line', 0.6, this.#x(cycle), 0, 1, height);
    for (const { kind, cycle } of markers) {
      const colour = FLAGS[kind][1];
      if (kind !== 'start')
        this.#band(colour, kind === 'loop' ? 0.06 : 0.09, cycle, kind === 'loop' ? length : cycle + 1, 0, height);
      this.#box(colour, 0.7, this.#x(cycle), 0, 1, height);
    }
    const isTinted = markers.some(({ kind, cycle }) => cycle === cursor && (kind === 'fail' || kind === 'hit'));
    if (this.#scale < 4 || !isTinted) this.#band('accent', this.#scale < 4 ? 0.8 : 0.08, cursor, cursor + 1, 0, height);
    for (let at = Math.floor(top / ROW_HEIGHT); at < rows.length && this.#y(at) < height; at++)
      this.#row(rows[at], this.#y(at));
    this.#answer();
    this.#ruler();
  }

  /** Far outside the canvas, it is just outside. */
  #x(cycle: number): number {
    return Math.round(
      clamp(
        (cycle - this.#view.first) * this.#scale,
        -2 * this.#scale - 20,
        this.#viewport.width + 2 * this.#scale + 20,
      ),
    );
  }

  #y(row: number): number {
    return RULER_HEIGHT + row * ROW_HEIGHT - Math.round(this.#viewport.top);
  }

  #use(colour: Colour, alpha = 1, lineWidth = 1): void {
    const value = this.#colours.get(colour) ?? this.#style.getPropertyValue(`--${colour}`);
    this.#colours.set(colour, value);
    Object.assign(this.#pen, { fillStyle: value, strokeStyle: value, globalAlpha: alpha, lineWidth });
  }

  #box(colour: Colour, alpha: number, x: number, y: number, width: number, height: number): void {
    this.#use(colour, alpha);
    this.#pen.fillRect(x, y, width, height);
  }

  #band(colour: Colour, alpha: number, from: number, to: number, y: number, height: number): void {
    if (to <= this.#from || from >= this.#to) return;
    const x = Math.min(this.#x(from), this.#viewport.width - 1);
    this.#box(colour, alpha, x, y, Math.max(1, this.#x(to) - x), height);
  }

  #text(colour: Colour, text: string, x: number, y: number): void {
    this.#use(colour);
    this.#pen.fillText(text, x, y + 0.5);
  }

  #label(cycle: number): string {
    const { origin } = this.#view;
    return origin === undefined ? String(cycle) : formatOffset(cycle - origin);
  }

  /** How many cycles apart the numbers are: 1, 2, 5, 10, 20… */
  #step(): number {
    const room = this.#em * (Math.max(this.#label(this.#from).length, this.#label(this.#to).length) + 1);
    let step = 1;
    for (let turn = 0; step * this.#scale < (step > 1 ? 2 * room : room); turn++) step *= turn % 3 === 1 ? 2.5 : 2;
    return step;
  }

  #ticks(step = this.#step()): number[] {
    const { origin = 0 } = this.#view;
    const first = origin + step * Math.ceil((this.#from - origin) / step);
    return Array.from({ length: Math.ceil((this.#to - first) / step) }, (_, at) => first + at * step);
  }

  #row(row: Row, y: number): void {
    const { track, twin, differences } = row;
    if (row === this.#view.selected) this.#box('accent', 0.08, 0, y, this.#viewport.width, ROW_HEIGHT);
    for (const { from, to } of differences) this.#band('bad', 0.18, from, to, y, ROW_HEIGHT);
    if (track.signal.clock) return this.#clock(track.signal.clock === 'rising', y);
    const { changes } = track;
    const startOf = (cycle: number): number => changes[countUpTo(changes, cycle) - 1] ?? 0;
    for (let from = startOf(this.#from), to; from < this.#to; from = to) {
      to = changes[countUpTo(changes, from)] ?? this.#view.length;
      if ((to - from) * this.#scale >= MIN_SEGMENT) {
        if (track.signal.bits.length === 1 && this.#view.radixOf(track) !== 'enum')
          this.#bit(track.valueAt(from) === 1n, from, to, y);
        else this.#word(this.#view.textAt(track, from), from, to, y);
      } else {
        to = Math.max(to, startOf(from + MIN_SEGMENT / this.#scale));
        this.#band('wave', 0.55, from, to, y + INSET, ROW_HEIGHT - 2 * INSET + 1);
      }
    }
    this.#forcing(track.forcing, y);
    if (twin) this.#forcing(twin.forcing, y);
  }

  #clock(isRising: boolean, y: number): void {
    if (this.#scale < 2 * MIN_SEGMENT)
      return this.#band('dim', 0.25, this.#from, this.#to, y + INSET, ROW_HEIGHT - 2 * INSET);
    const levels = [y + INSET + 0.5, y + ROW_HEIGHT - INSET + 0.5];
    const [first, second] = isRising ? levels : levels.reverse();
    const pen = this.#pen;
    pen.beginPath();
    for (let cycle = this.#from; cycle < this.#to; cycle++) {
      const [start, middle, end] = [0, 0.5, 1].map((part) => this.#x(cycle + part) + 0.5);
      for (const [x, level] of [
        [start, second],
        [start, first],
        [middle, first],
        [middle, second],
        [end, second],
      ])
        pen.lineTo(x, level);
    }
    this.#use('dim', 0.7);
    pen.stroke();
  }

  #bit(isHigh: boolean, from: number, to: number, y: number): void {
    const height = ROW_HEIGHT - 2 * INSET;
    if (isHigh) this.#band('wave', 0.16, from, to, y + INSET, height);
    this.#band('wave', 1, from, to, y + INSET + (isHigh ? 0 : height - 1), 2);
    if (from > 0) this.#box('wave', 1, this.#x(from), y + INSET, 1, height + 1);
  }

  #word(text: string, from: number, to: number, y: number): void {
    const pen = this.#pen;
    const [left, right] = [this.#x(from) + 0.5, this.#x(to) + 0.5];
    const slant = Math.min(4, (right - left) / 2);
    const [top, middle, bottom] = [y + INSET - 0.5, y + ROW_HEIGHT / 2, y + ROW_HEIGHT - INSET + 0.5];
    pen.beginPath();
    for (const [x, level] of [
      [left, middle],
      [left + slant, top],
      [right - slant, top],
      [right, middle],
      [right - slant, bottom],
      [left + slant, bottom],
    ])
      pen.lineTo(x, level);
    pen.closePath();
    this.#use('wave', /^0+$/.test(text) ? 0.03 : 0.12);
    pen.fill();
    this.#use('wave');
    pen.stroke();
    const [start, end] = [Math.max(0, left), Math.min(this.#viewport.width, right)];
    const room = Math.floor((end - start - 6) / this.#em);
    // It stands where the value begins, as in other viewers, which also keeps it clear of most arrows.
    const width = Math.min(end - start, Math.max(this.#scale, text.length * this.#em + 14));
    if (room >= Math.min(2, text.length)) this.#text('text', shortened(text, room), start + width / 2, middle);
  }

  /** A dot on the lower edge of each cycle, or where there is no room, a line. */
  #forcing(cycles: readonly number[], y: number): void {
    const pen = this.#pen;
    const level = y + ROW_HEIGHT - INSET + 0.5;
    for (let at = countUpTo(cycles, this.#from - 1); cycles[at] < this.#to;) {
      const cycle = cycles[at];
      if (this.#scale < 14) {
        this.#band('force', 1, cycle, cycle + Math.max(1, 1 / this.#scale), level, 3);
      } else {
        pen.beginPath();
        pen.arc(this.#x(cycle) + Math.min(11, this.#scale / 2), level, 3.5, 0, 2 * Math.PI);
        this.#use('force');
        pen.fill();
        this.#use('surface');
        pen.stroke();
      }
      at = Math.max(at + 1, countUpTo(cycles, cycle + 1 / this.#scale - 1));
    }
  }

  #cell({ track, cycle }: Spot): { x: number; y: number; width: number } | undefined {
    const row = this.#view.rowOf(track);
    const x = this.#x(cycle);
    return row && { x, y: this.#y(this.#view.rows.indexOf(row)), width: Math.max(4, this.#x(cycle + 1) - x) };
  }

  #frame(spot: Spot, colour: Colour, fill: number, lineWidth: number): void {
    const cell = this.#cell(spot);
    if (!cell) return;
    const pen = this.#pen;
    pen.beginPath();
    pen.roundRect(cell.x + 1, cell.y + 2, cell.width - 2, ROW_HEIGHT - 3, 4);
    this.#use(colour, fill);
    pen.fill();
    this.#use(colour, 1, lineWidth);
    pen.stroke();
  }

  /** The trail so far, the value in question, and an arrow to it from each cause. */
  #answer(): void {
    const { trail, answer } = this.#view;
    if (!answer) return;
    const pen = this.#pen;
    pen.setLineDash([3, 3]);
    for (const { question } of trail.slice(0, -1)) this.#frame(question, 'accent', 0, 1);
    pen.setLineDash([]);
    for (const cause of answer.causes) this.#frame(cause, 'loop', 0.14, 1.5);
    this.#frame(answer.question, 'accent', 0.14, 2);
    const target = this.#cell(answer.question);
    if (!target) return;
    const [x, y] = [target.x + 1, target.y + ROW_HEIGHT / 2];
    const bend = clamp(this.#scale / 3, 14, 26);
    this.#use('loop', 0.9, 1.5);
    for (const cause of answer.causes) {
      const cell = this.#cell(cause);
      if (!cell) continue;
      const level = cell.y + ROW_HEIGHT / 2;
      pen.beginPath();
      if (cause.cycle === answer.question.cycle) {
        pen.moveTo(x, level);
        pen.bezierCurveTo(x - bend, level, x - 1.4 * bend, y, x - 5, y);
      } else {
        const start = cell.x + cell.width - Math.min(0.6 * bend, cell.width / 2);
        pen.moveTo(start, level === y ? y : level + Math.sign(y - level) * (ROW_HEIGHT / 2 - 2));
        pen.quadraticCurveTo(start, y, x - 5, y);
      }
      pen.stroke();
      pen.fill(new Path2D(`M${x + 2} ${y}l-8 -4v8z`));
    }
  }

  #ruler(): void {
    const { markers, cursor } = this.#view;
    const { width } = this.#viewport;
    this.#box('raised', 1, 0, 0, width, RULER_HEIGHT);
    this.#box('line', 1, 0, RULER_HEIGHT - 1, width, 1);
    for (const cycle of this.#ticks()) {
      const label = this.#label(cycle);
      const half = (label.length * this.#em) / 2;
      this.#box('dim', 0.5, this.#x(cycle), RULER_HEIGHT - 6, 1, 5);
      this.#text('dim', label, Math.max(this.#x(cycle + 0.5), this.#x(cycle) + half), FLAG_HEIGHT + 11);
    }
    let limit = width;
    for (const { kind, cycle } of markers.toSorted((a, b) => b.cycle - a.cycle))
      limit = this.#flag(FLAGS[kind][1], FLAGS[kind][0], cycle, 2, limit);
    this.#flag('accent', this.#label(cursor), cursor, FLAG_HEIGHT + 3, width);
  }

  /** Keeps left of `limit`, and returns the limit for the next flag. */
  #flag(colour: Colour, text: string, cycle: number, y: number, limit: number): number {
    if (cycle < this.#from || cycle >= this.#to) return limit;
    const width = text.length * this.#em + 10;
    const x = clamp(this.#x(cycle + 0.5) - width / 2, 0, limit - width);
    this.#use(colour);
    this.#pen.beginPath();
    this.#pen.roundRect(x, y, width, FLAG_HEIGHT - 2, 4);
    this.#pen.fill();
    this.#text('surface', text, x + width / 2, y + FLAG_HEIGHT / 2 - 1);
    return x - 2;
  }
}
