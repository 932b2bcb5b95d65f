/** What the names in two designs suggest about their registers. */
import { firstGate, firstLatch, isConstant, type Lit, nodeOf } from '../../model/aig/aig.ts';
import type { Comparison } from './comparison.ts';
import { type Member, memberOf, registerOf } from './member.ts';
import { type Bus, byKey, canonical, indexed, namedBuses } from './names.ts';
import type { Side } from './side.ts';

/** The registers of a vector that both designs have. */
export interface SharedWord {
  readonly name: string;
  readonly gold: readonly number[];
  readonly gate: readonly number[];
  readonly isResized: boolean;
}

export interface RegisterNames {
  /** For a gold register, the gate register or the constant that has its name. */
  readonly partners: ReadonlyMap<number, Member>;
  readonly words: readonly SharedWord[];
}

interface Register {
  readonly name: string;
  readonly member: Member;
}

/** Synthesis calls the flip-flop of `a[3]` `a_reg[3]`, and its state is a net inside that cell. */
const SPELLINGS: readonly ((name: string) => string)[] = [
  canonical,
  (name) => canonical(name.replace(/\.I?Q$/, '')).replace(/_reg(?=(?:_\d+)*$)/, ''),
];

/** Says which register or constant a literal shows, if any. */
function readerOf({ design, aig, offset }: Side, live: ReadonlySet<number>): (lit: Lit) => Member | undefined {
  const behind = new Map(design.registers?.map(({ latch, value }) => [nodeOf(value), (latch ^ (value & 1)) as Lit]));
  return (lit) => {
    if (isConstant(lit)) return lit;
    const latch = ((behind.get(nodeOf(lit)) ?? lit & ~1) ^ (lit & 1)) as Lit;
    const register = offset + nodeOf(latch) - firstLatch(aig);
    const isLatch = nodeOf(latch) >= firstLatch(aig) && nodeOf(latch) < firstGate(aig);
    return isLatch && live.has(register) ? memberOf(register) ^ (latch & 1) : undefined;
  };
}

/** A name of one of the gold design's registers. */
export function nameOfRegister({ gold, ports }: Comparison, register: number): string | undefined {
  const read = readerOf(gold, new Set([register]));
  const outputs = new Set(ports.outputs.map(({ name }) => name));
  const buses = namedBuses(gold.design).sort((a, b) => Number(outputs.has(a.name)) - Number(outputs.has(b.name)));
  for (const { name, bits } of buses) {
    const bit = bits.find(({ lit }) => registerOf(read(lit) ?? 0) === register);
    if (bit) return indexed(name, bit.index);
  }
  return undefined;
}

export function readRegisterNames(comparison: Comparison): RegisterNames {
  const live = new Set(comparison.registers);
  const [gold, gate] = [comparison.gold, comparison.gate].map((side) => {
    const read = readerOf(side, live);
    const buses = namedBuses(side.design);
    const bits = buses.flatMap(({ name, bits }) =>
      bits.flatMap(({ index, lit }): Register[] => {
        const member = read(lit);
        return member === undefined ? [] : [{ name: indexed(name, index), member }];
      }),
    );
    const registersOf = (bus: Bus): number[] => [
      ...new Set(bus.bits.map(({ lit }) => registerOf(read(lit) ?? 0)).filter((register) => register >= 0)),
    ];
    return { bits, buses: buses.filter((bus) => registersOf(bus).length > 0), registersOf };
  });

  // A port may show one register in one design and another in the other, so the names inside go first.
  const portNames = new Set(comparison.bits.map(({ name }) => name));
  const ordered = gold.bits.toSorted((a, b) => Number(portNames.has(a.name)) - Number(portNames.has(b.name)));
  const partners = new Map<number, Member>();
  for (const spelling of SPELLINGS) {
    const keyOf = ({ name }: Register): string => spelling(name);
    const [own, others] = [ordered, gate.bits].map((bits) => byKey(bits, keyOf, (a, b) => a.member === b.member));
    for (const [key, bit] of own) {
      const other = others.get(key);
      if (!bit || !other || registerOf(bit.member) < 0 || partners.has(registerOf(bit.member))) continue;
      if (registerOf(other.member) < 0 && portNames.has(bit.name)) continue;
      partners.set(registerOf(bit.member), other.member ^ (bit.member & 1));
    }
  }

  const gateBuses = byKey(gate.buses, ({ name }) => canonical(name));
  const words = gold.buses.flatMap((bus): SharedWord[] => {
    const other = gateBuses.get(canonical(bus.name));
    if (!other) return [];
    const isResized = bus.bits.length !== other.bits.length;
    return [{ name: bus.name, gold: gold.registersOf(bus), gate: gate.registersOf(other), isResized }];
  });
  return { partners, words };
}
