/** Terms as SystemVerilog. Every operand is unsigned and has its exact width, so that no rule of context applies. */
import type { Names } from '../../formats/verilog/names.ts';
import { SYMBOLS } from './describe.ts';
import { memoised, type Signal, type Term } from './term.ts';
import type { Terms } from './terms.ts';

/** A longer expression gets a wire, which also keeps one that is used many times from being written out as often. */
const MAX_INLINE = 70;

/** A term as seen from the last cycle that it reads. */
interface Printed {
  /** For an assertion, with `$past`. */
  readonly sampled: string;
  /** For a wire, with registers that hold the past. They are declared when this is called. */
  wired(): string;
  readonly isName: boolean;
}

export const typeOf = (width: number): string => (width === 1 ? 'logic' : `logic [${width - 1}:0]`);

const named = (name: string): Printed => ({ sampled: name, wired: () => name, isName: true });

const past = (text: string, cycles: number): string =>
  cycles === 0 ? text : `$past(${text.replace(/^\(([^()]*)\)$/, '$1')}${cycles > 1 ? `, ${cycles}` : ''})`;

export class SvaExpressions {
  /** The wires and registers that the expressions so far need, each before its first use. */
  readonly declarations: string[] = [];
  readonly #terms: Terms;
  readonly #names: Names;
  readonly #event: string;
  readonly #portOf: (signal: Signal) => string;
  readonly #known = new Map<string, string>();
  readonly #print = memoised<Printed>((term, operands) => this.#compose(term, operands));

  constructor(terms: Terms, names: Names, event: string, portOf: (signal: Signal) => string) {
    this.#terms = terms;
    this.#names = names;
    this.#event = event;
    this.#portOf = portOf;
  }

  /** For an assertion that is judged in the term's cycle `now`. */
  sampled(term: Term, now: number): string {
    return past(this.#print(term).sampled, lagOf(term, now));
  }

  /** The same for ordinary logic. */
  wired(term: Term, now: number): string {
    return this.#delayed(this.#print(term).wired(), term.width, lagOf(term, now));
  }

  #compose(term: Term, printed: readonly Printed[]): Printed {
    const { signal, value, operands, operator, width } = term;
    if (signal) return named(this.#portOf(signal));
    if (value !== undefined)
      return { ...named(value < 10n ? `${width}'d${value}` : `${width}'h${value.toString(16)}`), isName: false };
    const parts = operator === 'slice' && !printed[0].isName ? [this.#wire(operands[0], printed[0])] : printed;
    const lags = operands.map((operand) => lagOf(operand, term.last));
    const inline: Printed = {
      sampled: format(
        term,
        parts.map(({ sampled }, i) => past(sampled, lags[i])),
      ),
      wired: () =>
        format(
          term,
          parts.map((part, i) => this.#delayed(part.wired(), operands[i].width, lags[i])),
        ),
      isName: false,
    };
    return inline.sampled.length > MAX_INLINE || this.#terms.labels.has(term) ? this.#wire(term, inline) : inline;
  }

  #wire(term: Term, { wired }: Printed): Printed {
    const text = wired();
    return named(
      this.#declare(
        text,
        this.#terms.labels.get(term)?.name ?? 'value',
        term.width,
        (name) => `assign ${name} = ${text};`,
      ),
    );
  }

  #delayed(text: string, width: number, cycles: number): string {
    let name = text;
    const stem = /^\w+$/.test(text) ? text : 'value';
    for (let age = 1; age <= cycles; age++) {
      const earlier = name;
      name = this.#declare(
        `@${earlier}`,
        `${stem}_past${age}`,
        width,
        (register) => `always @(${this.#event}) ${register} <= ${earlier};`,
      );
    }
    return name;
  }

  #declare(key: string, wish: string, width: number, drive: (name: string) => string): string {
    let name = this.#known.get(key);
    if (name === undefined) {
      this.#known.set(key, (name = this.#names.fresh(wish)));
      this.declarations.push(`${typeOf(width)} ${name};`, drive(name));
    }
    return name;
  }
}

const lagOf = ({ value, last }: Term, now: number): number => (value === undefined ? now - last : 0);

export function format({ operator, operands, width, signed, low = 0 }: Term, parts: readonly string[]): string {
  const [a, b, c] = parts;
  const symbol = SYMBOLS[operator];
  switch (operator) {
    case 'slice':
      return width === 1 ? `${a}[${low}]` : `${a}[${low + width - 1}:${low}]`;
    case 'concat':
      return `{${parts.toReversed().join(', ')}}`;
    case 'extend':
      return signed ? `$unsigned(${width}'($signed(${a})))` : `{${width - operands[0].width}'d0, ${a}}`;
    case 'not':
      return `${width === 1 ? '!' : '~'}${/^[!~]/.test(a) ? `(${a})` : a}`;
    case 'parity':
      return `(^(${a}))`;
    case 'choose':
      return `(${a} ? ${b} : ${c})`;
    case 'and':
    case 'or':
      return `(${parts.join(` ${symbol?.repeat(width === 1 ? 2 : 1)} `)})`;
    case 'divide':
    case 'remainder':
      return `(${b} == ${width}'d0 ? ${width}'d0 : ${signed ? `$unsigned($signed(${a}) ${symbol} $signed(${b}))` : `${a} ${symbol} ${b}`})`;
    default:
      if (!signed) return `(${a} ${symbol} ${b})`;
      return operator === 'less' ? `($signed(${a}) < $signed(${b}))` : `$unsigned($signed(${a}) >>> ${b})`;
  }
}
