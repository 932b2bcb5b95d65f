import { DATA, type Draft, times, type Value } from './draft.ts';

export type Sign = 'signed' | 'unsigned';

const signOf = ({ text, meaning = text }: Value): Sign => (/\bsigned/.test(meaning) ? 'signed' : 'unsigned');

/** Writes expressions over some values. Unless a method says otherwise, the result is never `x` if no value is. */
export class Expressions {
  readonly draft: Draft;
  readonly values: readonly Value[];

  constructor(draft: Draft, values: readonly Value[] = [...draft.known]) {
    this.draft = draft;
    this.values = values;
  }

  /** The new values are read about as often as all the others. */
  with(...values: readonly Value[]): Expressions {
    const copies = Math.ceil(this.values.length / (2 * values.length + 1)) || 1;
    return new Expressions(this.draft, [...this.values, ...times(copies, () => values).flat()]);
  }

  literal(width = this.draft.random.pick(1, 2, 3, 4, 5, 8), sign?: Sign): string {
    const { random } = this.draft;
    const value = random.pick(0n, 1n, -1n, 1n << BigInt(width - 1), random.bits(width), random.bits(width));
    return `${width}'${(sign ? sign === 'signed' : random.oneIn(2)) ? 's' : ''}h${BigInt.asUintN(width, value).toString(16)}`;
  }

  /** A binary literal, some of whose digits are among `wild`. */
  pattern(width: number, wild: string): string {
    const { random } = this.draft;
    return `${width}'b${times(width, () => (wild && random.oneIn(3) ? random.pick(...wild) : random.below(2))).join('')}`;
  }

  /** Its width is its own, so it may stand in a concatenation. */
  operand(): string {
    const { random } = this.draft;
    if (this.values.length === 0 || random.oneIn(6)) return this.literal();
    const value = random.pick(...this.values);
    return value.range && value.width > 1 && random.oneIn(4) ? value.name + this.fixedSelect(value) : value.name;
  }

  /** A value of at most three bits. */
  small(sign?: Sign): string {
    const { random } = this.draft;
    const narrow = this.values.filter((value) => value.width <= 3 && (!sign || signOf(value) === sign));
    return narrow.length > 0 ? random.pick(...narrow).name : this.literal(random.pick(2, 3), sign);
  }

  /** A signed index from `low` that stays below `low + count`. */
  index(low: number, count: number): string {
    const { random } = this.draft;
    const bits = Math.min(3, Math.floor(Math.log2(count)));
    const sources = this.values.filter(({ range, width }) => range && width >= bits);
    if (bits === 0 || sources.length === 0) return String(low + random.below(count));
    const source = random.pick(...sources);
    const part = `${source.name}[${Math.min(...(source.range ?? []))} +: ${bits}]`;
    const first = low + random.below(count - 2 ** bits + 1);
    return first === 0 ? `{${part}}` : `$signed({1'b0, ${part}}) + ${first}`;
  }

  /** An index that is often out of range for Icarus. Verilator would wrap it, so there it never is. */
  looseIndex(low: number, count: number): string {
    const { random, isIcarus } = this.draft;
    const isLoose = isIcarus && this.values.some(({ width }) => width <= 3) && random.below(3) > 0;
    return isLoose ? this.small() : this.index(low, count);
  }

  /** Icarus 11 keeps a vector's sign in a select of all its bits. */
  #partLength(width: number, most: number): number {
    return 1 + this.draft.random.below(Math.min(most, Math.max(1, width - Number(this.draft.isIcarus))));
  }

  fixedSelect({ width, range = [0, 0] }: Value): string {
    const { random } = this.draft;
    const length = this.#partLength(width, width);
    const low = Math.min(...range) + random.below(width - length + 1);
    const high = low + length - 1;
    const part = range[0] < range[1] ? `[${low}:${high}]` : `[${high}:${low}]`;
    return random.pick(`[${low}]`, part, part, `[${low} +: ${length}]`, `[${high} -: ${length}]`);
  }

  /** A select whose place varies. A loose one may be out of range, wholly or in part. */
  movingSelect({ width, range = [0, 0] }: Value, isLoose = false): string {
    const { random } = this.draft;
    const [low, length] = [Math.min(...range), this.#partLength(width, 3)];
    const index = (first: number, count: number): string =>
      isLoose ? this.looseIndex(first, count) : this.index(first, count);
    return random.pick(
      () => `[${index(low, width)}]`,
      () => `[${index(low, width - length + 1)} +: ${length}]`,
      () => `[${index(low + length - 1, width - length + 1)} -: ${length}]`,
    )();
  }

  condition(): string {
    const { random } = this.draft;
    return random.pick(
      () => this.small(),
      () => `^${this.operand()}`,
      () => `${this.operand()} ${random.pick('<', '>=')} ${this.operand()}`,
      () => this.any(1),
    )();
  }

  any(depth = this.draft.random.below(3)): string {
    const { random, isIcarus } = this.draft;
    if (depth === 0) return this.operand();
    const part = (): string => this.any(random.oneIn(3) ? 0 : depth - 1);
    const binary =
      (...operators: string[]) =>
      (): string =>
        `(${part()} ${random.pick(...operators)} ${part()})`;
    const vectors = this.values.filter(({ range, width }) => range && width > 1);
    const moving = (value: Value): string => value.name + this.movingSelect(value);
    const forms = [
      binary('+', '-'),
      binary('+', '-', '&', '|', '^', '~^'),
      binary('&', '|', '^'),
      binary('<', '<=', '>', '>='),
      binary('==', '!=', '===', '!==', '&&', '||'),
      () =>
        `(${part()} ${random.pick('<<', '>>', '<<<', '>>>', '>>>')} ${random.pick(this.small(), String(random.below(9)))})`,
      () => `(${random.pick('-', '-', '~', '~', '+', '!', '&', '|', '^', '~&', '~|', '~^')}${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => random.pick(`{${part()}, ${part()}}`, `{${1 + random.below(3)}{${this.operand()}}}`),
      () => `${random.pick('$signed', '$unsigned')}(${part()})`,
      () => (vectors.length > 0 ? moving(random.pick(...vectors)) : part()),
      () => `(${this.small()} * ${part()})`,
    ];
    const newer = [
      () =>
        `(4'($unsigned(${this.operand()})) inside {${this.pattern(4, '?')}, [${random.below(3)}:${2 + random.below(9)}]})`,
      () => `${1 + random.below(12)}'(${this.operand()})`,
      () => `${random.pick('signed', 'unsigned')}'(${this.operand()})`,
      () => `${random.pick('$onehot', '$onehot0')}(${this.operand()})`,
      // Verilator 5.006 gives the count too few bits, which an unsigned comparison hides.
      () => `($countones(${this.operand()}) > 32'd${random.below(4)})`,
    ];
    return random.pick(...forms, ...(isIcarus ? [] : newer))();
  }

  /** The right side of an assignment, where a literal may also go without a size. */
  assigned(): string {
    const { random } = this.draft;
    if (!random.oneIn(6)) return this.any();
    const unsized = random.pick("'0", "'1", String(random.below(300)), `-${random.below(9)}`);
    return random.oneIn(2) ? unsized : `${this.any(1)} ${random.pick('+', '^', '<')} ${unsized}`;
  }

  /** It reads an input, so that an `always @*` that starts with it is sure to run. */
  waking(): string {
    return `${this.draft.random.pick(...DATA).name} ^ ${this.any(1)}`;
  }
}
