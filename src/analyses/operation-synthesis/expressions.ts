/** A netlist's terms as SystemVerilog that a linter passes: every operand is unsigned and has its exact width. */
import { format, typeOf } from '../../frontends/itl/sva-expressions.ts';
import { memoised, type Signal, type Term } from '../../frontends/itl/term.ts';
import { indexAt, type Type } from '../../frontends/itl/types.ts';
import type { Netlist } from './netlist.ts';

/** A longer expression gets a wire. */
const MAX_INLINE = 80;
const LINE = 110;

interface Printed {
  readonly text: string;
  /** For a name: the indices of its bits. */
  readonly range?: Type['range'];
  readonly isSigned?: boolean;
}

/** Arrays and structures are declared flat. */
export const rangeOf = ({ width, range, element, fields }: Type): Type['range'] =>
  element || fields ? [width - 1, 0] : range;

const isSigned = ({ signed, element, fields }: Type): boolean => signed && !element && !fields;

export const declarationOf = (type: Type): string =>
  `logic${isSigned(type) ? ' signed' : ''}${type.width === 1 ? '' : ` [${rangeOf(type).join(':')}]`}`;

export function selectionOf(range: Type['range'], whole: number, low: number, width: number): string {
  if (width === whole) return '';
  return width === 1 ? `[${indexAt(range, low)}]` : `[${indexAt(range, low + width - 1)}:${indexAt(range, low)}]`;
}

/** Without the parentheses around the whole. */
function bare(text: string): string {
  let depth = 0;
  for (let at = 0; at < text.length - 1; at++)
    if ((depth += Number(text[at] === '(') - Number(text[at] === ')')) === 0) return text;
  return text.startsWith('(') ? text.slice(1, -1) : text;
}

/** Breaks a long line before its operators. */
export function wrapped(line: string, indent: string): string[] {
  const lines = [''];
  for (const piece of line.split(/ (?=\|\| |&& )|(?<=,) /)) {
    const last = lines[lines.length - 1];
    if (last !== '' && last.length + piece.length >= LINE) lines.push(indent + piece);
    else lines[lines.length - 1] = last === '' ? piece : `${last} ${piece}`;
  }
  return lines;
}

export class Expressions {
  /** The constants and the wires that the expressions so far use. */
  readonly constants: string[] = [];
  readonly wires: { readonly name: string; readonly width: number; readonly text: string }[] = [];
  readonly #netlist: Netlist;
  readonly #nameOf: (signal: Signal) => string;
  readonly #constants = new Map<Type['members'], Map<bigint, string>>();
  /** The bits of each name that something reads. */
  readonly #read = new Map<string, bigint>();
  readonly #print = memoised<Printed>((term, operands) => this.#compose(term, operands));

  constructor(netlist: Netlist, nameOf: (signal: Signal) => string) {
    this.#netlist = netlist;
    this.#nameOf = nameOf;
  }

  /** A constant is written as a member of `type`, if it is one. */
  of(term: Term, type?: Type): string {
    return bare(this.#use(term, this.#print(term), type));
  }

  isReadWhole(name: string, width: number): boolean {
    return this.#read.get(name) === 2n ** BigInt(width) - 1n;
  }

  #use({ value, width }: Term, { text, range, isSigned }: Printed, type?: Type, low = 0, size = width): string {
    if (range) this.#read.set(text, (this.#read.get(text) ?? 0n) | ((2n ** BigInt(size) - 1n) << BigInt(low)));
    const member = value === undefined || type?.width !== width ? undefined : type.members?.get(value);
    if (value === undefined || member === undefined) return isSigned && size === width ? `$unsigned(${text})` : text;
    const known = this.#constants.get(type?.members) ?? new Map<bigint, string>();
    if (!known.has(value)) {
      this.#constants.set(type?.members, known.set(value, this.#netlist.names.fresh(member)));
      this.constants.push(`localparam ${typeOf(width)} ${known.get(value)} = ${width}'d${value};`);
    }
    return known.get(value) as string;
  }

  #compose(term: Term, printed: readonly Printed[]): Printed {
    const { signal, value, width } = term;
    if (signal) return { text: this.#nameOf(signal), range: rangeOf(signal.type), isSigned: isSigned(signal.type) };
    if (value !== undefined)
      return {
        text: width === 1 ? `1'b${value}` : value < 256n ? `${width}'d${value}` : `${width}'h${value.toString(16)}`,
      };
    const text = this.#inline(term, printed);
    const wish = this.#netlist.wires.get(term);
    return wish !== undefined || text.length > MAX_INLINE ? this.#wire(wish ?? 'value', width, text) : { text };
  }

  #inline(term: Term, printed: readonly Printed[]): string {
    const { operator, operands, width, low = 0 } = term;
    const [first] = operands;
    if (operator === 'slice') {
      const whole = printed[0].range ? printed[0] : this.#wire('value', first.width, printed[0].text);
      return (
        this.#use(first, whole, undefined, low, width) +
        selectionOf(whole.range as Type['range'], first.width, low, width)
      );
    }
    const isComparison = ({ operator: each }: Term): boolean => each === 'equal' || each === 'less';
    const partsOf = (of: Term, each: readonly Printed[]): string[] => {
      const type = isComparison(of) ? of.operands.find(({ signal }) => signal)?.signal?.type : undefined;
      return of.operands.map((operand, index) => this.#use(operand, each[index], type));
    };
    if (operator === 'not' && isComparison(first) && !first.signed && !printed[0].range) {
      const [a, b] = partsOf(
        first,
        first.operands.map((each) => this.#print(each)),
      );
      return first.operator === 'equal'
        ? `(${a} != ${b})`
        : first.operands[0].value === undefined
          ? `(${a} >= ${b})`
          : `(${b} <= ${a})`;
    }
    return format(term, partsOf(term, printed));
  }

  #wire(wish: string, width: number, text: string): Printed {
    const twin = wish === 'value' ? this.wires.find((each) => each.text === bare(text)) : undefined;
    const name = twin?.name ?? this.#netlist.names.fresh(wish);
    if (!twin) this.wires.push({ name, width, text: bare(text) });
    return { text: name, range: [width - 1, 0] };
  }
}
