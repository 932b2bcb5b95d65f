/** The many spellings of a bit's name. */
import type { Lit } from '../../model/aig/aig.ts';
import type { Design, Signal } from '../../model/aig/design.ts';

export const unescaped = (name: string): string => name.replaceAll('\\', '').trim();

/** The same for `u.a[3]`, `\u/a[3] `, `u_a_3_` and `u.a<3>`. */
export const canonical = (name: string): string => name.replace(/[^\p{L}\p{N}]+/gu, '_').replace(/_$/, '');

/** The declared index of each bit, least significant first. A scalar has none. */
export function indicesOf({ bits, range }: Pick<Signal, 'bits' | 'range'>): (number | undefined)[] {
  if (!range) return bits.length === 1 ? [undefined] : bits.map((_, bit) => bit);
  const [high, low] = range;
  return bits.map((_, bit) => (high >= low ? low + bit : low - bit));
}

export const indexed = (name: string, index: number | undefined): string =>
  index === undefined ? name : `${name}[${index}]`;

export interface NamedBit {
  readonly index?: number;
  readonly lit: Lit;
}

/** A vector, whether it was declared as one or its bits are named `a[0]`, `a[1]` and so on. */
export interface Bus<Bit extends NamedBit = NamedBit> {
  readonly name: string;
  /** Least significant first. */
  readonly bits: Bit[];
}

/** Gathers the scalars that are named as bits of one vector, at the place of the first. */
export function gather<Bit extends NamedBit>(buses: readonly Bus<Bit>[]): Bus<Bit>[] {
  const gathered = new Map<string, Bus<Bit>>();
  const all = buses.flatMap((bus) => {
    const parts = bus.bits.length === 1 && bus.bits[0].index === undefined && /^(.+)\[(-?\d+)\]$/.exec(bus.name);
    if (!parts) return [bus];
    const known = gathered.get(parts[1]);
    const whole = known ?? { name: parts[1], bits: [] };
    gathered.set(whole.name, whole);
    whole.bits.push({ ...bus.bits[0], index: Number(parts[2]) });
    return known ? [] : [whole];
  });
  for (const { bits } of gathered.values()) bits.sort((a, b) => (a.index ?? 0) - (b.index ?? 0));
  return all;
}

/** Tools number the nets that they make, so two such names that agree mean nothing. */
const isGenerated = (name: string): boolean => /^(?:_\d+_|(?:new_)?(?:[iol]|n|l[io])\d+_?|\$.*)$/.test(name);

/** The signals that a person named, by their paths from below the top module. */
export function namedBuses({ signals }: Design): Bus[] {
  return gather(
    signals.flatMap((signal) => {
      if (isGenerated(unescaped(signal.name))) return [];
      const bits = indicesOf(signal).map((index, bit) => ({ index, lit: signal.bits[bit] }));
      return [{ name: [...signal.scope.slice(1), signal.name].map(unescaped).join('.'), bits }];
    }),
  );
}

/** The items by their keys. A key that two items have, unless they are `alike`, gives neither. */
export function byKey<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
  alike: (a: Item, b: Item) => boolean = () => false,
): Map<string, Item | undefined> {
  const table = new Map<string, Item | undefined>();
  for (const item of items) {
    const key = keyOf(item);
    const earlier = table.get(key);
    if (!table.has(key)) table.set(key, item);
    else if (earlier !== undefined && !alike(earlier, item)) table.set(key, undefined);
  }
  return table;
}

const NAMES_LISTED = 12;

export function listOf(names: readonly string[], most = NAMES_LISTED): string {
  const more = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + more;
}
