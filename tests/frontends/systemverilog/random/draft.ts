import type { Random } from '../../../../bench/reading/random.ts';

export interface Flavour {
  /** Verilator has no `x`, so its designs leave nothing open. */
  readonly simulator: 'icarus' | 'verilator';
  readonly timing: 'cycle' | 'event';
}

/** An integral type. One that is a plain vector has the indices of its bits. */
export interface Type {
  readonly text: string;
  readonly width: number;
  /** For a named type, the text that the name stands for. */
  readonly meaning?: string;
  readonly range?: readonly [left: number, right: number];
}

export interface Value extends Type {
  readonly name: string;
}

export const vector = (width: number, sign = ''): Type => ({
  text: `logic ${sign && `${sign} `}[${width - 1}:0]`,
  width,
  range: [width - 1, 0],
});

export const DATA: readonly Value[] = [1, 2, 3, 5, 8, 13, 33].flatMap((width) => [
  { ...vector(width), name: `u${width}` },
  { ...vector(width, 'signed'), name: `s${width}` },
]);

/** `live` is low in step 0 alone. `gate` opens latches, and never changes together with another input. */
export const CONTROLS = ['clk', 'clk2', 'gate', 'rst', 'rst_n', 'live'];

export const INPUTS: readonly Value[] = [...CONTROLS.map((name) => ({ name, text: 'logic', width: 1 })), ...DATA];

export const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

export const lines = (...parts: (string | readonly string[])[]): string => parts.flat().filter(Boolean).join('\n');

export const indent = (...parts: (string | readonly string[])[]): string => lines(...parts).replace(/^/gm, '  ');

export const block = (...parts: (string | readonly string[])[]): string => `begin\n${indent(...parts)}\nend`;

/** A design that is being written, piece by piece. */
export class Draft {
  readonly random: Random;
  readonly flavour: Flavour;
  readonly isIcarus: boolean;
  /**
   * What later pieces may read. These values are never `x`, since a simulator's `if` would drop an `x` where our model
   * picks a branch, and none changes ahead of the registers at a clock's edge.
   */
  readonly known: Value[] = [...DATA];
  /** Packages, interfaces and modules that go ahead of the design's own module. */
  readonly units: string[] = [];
  readonly items: string[] = [];
  readonly outputs: { readonly name: string; readonly width: number; readonly piece: string }[] = [];
  piece = '';
  readonly #prefix: string;
  #names = 0;

  constructor(prefix: string, random: Random, flavour: Flavour) {
    this.#prefix = prefix;
    this.random = random;
    this.flavour = flavour;
    this.isIcarus = flavour.simulator === 'icarus';
  }

  name(stem: string): string {
    return `${stem}_${this.#names++}`;
  }

  /** A name that no other design of a batch has. */
  unitName(stem: string): string {
    return `${this.#prefix}_${this.name(stem)}`;
  }

  add(...items: (string | readonly string[])[]): void {
    this.items.push(lines(...items));
  }

  width(): number {
    const { random } = this;
    return random.oneIn(20) ? random.pick(31, 32, 33, 64, 65) : random.pick(1, 2, 3, 4, 5, 7, 8, 8, 9, 13);
  }

  range(length: number, low = this.random.pick(0, 0, 0, 1, 3, -2, -9)): [number, number] {
    return this.random.oneIn(3) ? [low, low + length - 1] : [low + length - 1, low];
  }

  vector(width = this.width(), keyword = 'logic'): Type {
    const range = this.range(width);
    return { text: `${keyword}${this.random.pick('', '', ' signed')} [${range.join(':')}]`, width, range };
  }

  type(): Type {
    const { random } = this;
    if (!random.oneIn(8)) return this.vector(this.width(), random.pick('logic', 'logic', 'reg', 'bit'));
    const [text, width] = random.pick(
      ['byte', 8],
      ['byte unsigned', 8],
      ['shortint', 16],
      ['int', 32],
      ['int unsigned', 32],
      ['integer', 32],
    );
    return { text, width, range: [width - 1, 0] };
  }

  value(type = this.type(), stem = 'v'): Value {
    return { ...type, name: this.name(stem) };
  }

  declare(type = this.type(), start?: string): Value {
    const value = this.value(type);
    this.add(`${value.text} ${value.name}${start === undefined ? '' : ` = ${start}`};`);
    return value;
  }

  /** Has an expression compared. The output may be wider, which shows whether the expression is signed. */
  observe(expression: string, width: number): void {
    const name = this.name('y');
    this.outputs.push({ name, width: width + this.random.pick(0, 2), piece: this.piece });
    this.add(`assign ${name} = ${expression};`);
  }

  /** Has values compared, and lets later pieces read them. */
  share(...values: readonly Value[]): void {
    for (const { name, width } of values) this.observe(name, width);
    this.known.push(...values);
  }
}
