/** SystemVerilog's types, from the texts by which slang names them. Every value of a type is one vector of bits. */
import { addressOf, type TreeSymbol } from './tree.ts';

export interface Dimension {
  readonly left: number;
  readonly right: number;
}

export interface Field {
  readonly name: string;
  readonly low: number;
  readonly type: Type;
}

export interface Type {
  /**
   * `unpacked` is an array or a structure of fixed size, whose first element or field is the most significant. A `real`
   * is the bits of a double, and a `string` the number of a text. `other` describes no hardware.
   */
  readonly kind: 'integral' | 'unpacked' | 'real' | 'string' | 'void' | 'other';
  /** As slang prints it. */
  readonly text: string;
  readonly width: number;
  readonly isSigned: boolean;
  readonly isFourState: boolean;
  /** For an array, packed or not. */
  readonly array?: Dimension & { readonly element: Type };
  /** For a structure or a union, in the order of their declaration. */
  readonly fields?: readonly Field[];
  readonly isUnion?: boolean;
  /** For an enumeration, its names and their values as slang prints them. */
  readonly members?: readonly { readonly name: string; readonly value: string }[];
}

export const lengthOf = ({ left, right }: Dimension): number => Math.abs(left - right) + 1;
export const lowestOf = ({ left, right }: Dimension): number => Math.min(left, right);

/** The index of the element that is `position` places from the left. */
export const indexAt = ({ left, right }: Dimension, position: number): number =>
  left < right ? left + position : left - position;

export const isUnpackedArray = (type: Type): type is Type & Required<Pick<Type, 'array'>> =>
  type.kind === 'unpacked' && type.array !== undefined;

const plain = (kind: Type['kind'], text: string, width: number): Type => ({
  kind,
  text,
  width,
  isSigned: kind === 'real',
  isFourState: false,
});

const scalar = (text: string, isSigned: boolean, isFourState: boolean): Type => ({
  kind: 'integral',
  text,
  width: 1,
  isSigned,
  isFourState,
});

const INTEGER_WIDTHS: Readonly<Record<string, number | undefined>> = {
  byte: 8,
  shortint: 16,
  int: 32,
  longint: 64,
  integer: 32,
  time: 64,
};

const DIMENSION = String.raw`\[-?\d+:-?\d+\]`;
/** What follows a base type: the rest of its name, its packed dimensions and its unpacked ones. */
const SUFFIX = new RegExp(String.raw`^\S*?((?:${DIMENSION})*)(?:\$(\[\S*\]))?(?= |$)`);

export function parseDimensions(text: string): Dimension[] {
  return Array.from(text.matchAll(/\[(-?\d+):(-?\d+)\]/g), ([, left, right]) => ({
    left: Number(left),
    right: Number(right),
  }));
}

function arrayOf(kind: 'integral' | 'unpacked', element: Type, dimension: Dimension): Type {
  const text = `${element.text}${kind === 'unpacked' ? '$' : ''}[${dimension.left}:${dimension.right}]`;
  if (element.kind === 'other') return plain('other', text, 0);
  const isSigned = kind === 'integral' && element.isSigned;
  const width = element.width * lengthOf(dimension);
  return { kind, text, width, isSigned, isFourState: element.isFourState, array: { ...dimension, element } };
}

export class TypeTable {
  readonly #types = new Map<string, Type>();
  readonly #symbolAt: (address: number) => TreeSymbol | undefined;

  constructor(symbolAt: (address: number) => TreeSymbol | undefined) {
    this.#symbolAt = symbolAt;
  }

  of(text: string): Type {
    let type = this.#types.get(text);
    if (type) return type;
    // A class may refer to itself.
    this.#types.set(text, plain('other', text, 0));
    const parsed = this.#parse(text);
    type = parsed?.rest === '' ? parsed.type : plain('other', text, 0);
    this.#types.set(text, type);
    return type;
  }

  #parse(text: string): { type: Type; rest: string } | undefined {
    const base = this.#base(text);
    const suffix = base && SUFFIX.exec(base.rest);
    if (!base || !suffix) return undefined;
    const [matched, packed, unpacked = ''] = suffix;
    if (!new RegExp(`^(?:${DIMENSION})*$`).test(unpacked)) return undefined;
    let type = parseDimensions(packed).reduceRight((element, each) => arrayOf('integral', element, each), base.type);
    type = parseDimensions(unpacked).reduceRight((element, each) => arrayOf('unpacked', element, each), type);
    return { type, rest: base.rest.slice(matched.length) };
  }

  #base(text: string): { type: Type; rest: string } | undefined {
    const link = /^\d+ /.exec(text);
    if (link) return { type: this.#named(text), rest: text.slice(link[0].length) };
    const aggregate = /^(struct|union)( packed)?( signed)?\{/.exec(text);
    if (aggregate) return this.#aggregate(aggregate, text);
    const [matched, name, sign] = /^([a-z]+)(?: ((?:un)?signed)\b)?(?![\w.])/.exec(text) ?? [];
    if (matched === undefined) return undefined;
    const rest = text.slice(matched.length);
    const width = INTEGER_WIDTHS[name];
    if (width !== undefined) {
      const bit = scalar('bit', false, name === 'integer' || name === 'time');
      const isSigned = sign ? sign === 'signed' : name !== 'time';
      return { type: { ...arrayOf('integral', bit, { left: width - 1, right: 0 }), text: matched, isSigned }, rest };
    }
    if (/^(?:logic|reg|bit)$/.test(name))
      return { type: scalar(matched.replace('reg', 'logic'), sign === 'signed', name !== 'bit'), rest };
    if (/^(?:real|realtime|shortreal)$/.test(name)) return { type: plain('real', name, 64), rest };
    if (name === 'string') return { type: plain('string', name, 32), rest };
    return name === 'void' ? { type: plain('void', name, 0), rest } : undefined;
  }

  #named(link: string): Type {
    const symbol = this.#symbolAt(addressOf(link));
    if (symbol?.kind === 'TypeAlias') return this.of(symbol.target);
    if (symbol?.kind === 'TypeParameter') return this.of(symbol.type);
    if (symbol?.kind !== 'EnumType') return plain('other', link.replace(/^\d+ /, ''), 0);
    const members = (symbol.members ?? []).filter((member) => member.kind === 'EnumValue');
    return { ...this.of(symbol.baseType), text: `enum ${symbol.addr}`, members };
  }

  #aggregate([head, keyword, packed, signed]: RegExpExecArray, text: string): { type: Type; rest: string } | undefined {
    const members: { name: string; type: Type }[] = [];
    let rest = text.slice(head.length);
    while (!rest.startsWith('}')) {
      const field = this.#parse(rest);
      const name = field && /^ (\S+?);/.exec(field.rest);
      if (!field || !name || field.type.kind === 'other') return undefined;
      members.push({ name: name[1], type: field.type });
      rest = field.rest.slice(name[0].length);
    }
    const isUnion = keyword === 'union';
    if (isUnion && !packed) return undefined;
    const widths = members.map(({ type }) => type.width);
    const width = isUnion ? Math.max(...widths) : widths.reduce((sum, each) => sum + each, 0);
    let low = width;
    const fields = members.map((member) => ({ ...member, low: isUnion ? 0 : (low -= member.type.width) }));
    const name = `${keyword} ${/^\}(\S*?\$\d+)/.exec(rest)?.[1] ?? ''}`;
    const isFourState = members.some(({ type }) => type.isFourState);
    const type: Type = {
      kind: packed ? 'integral' : 'unpacked',
      text: name,
      width,
      isSigned: !!signed,
      isFourState,
      fields,
      isUnion,
    };
    return { type, rest: rest.slice(1) };
  }
}
