/** Lemmas in the design's own names. */
import { selectOf, shiftedName } from '../../frontends/itl/describe.ts';
import { formatValue, type Type, vector } from '../../frontends/itl/types.ts';
import {
  firstGate,
  firstLatch,
  isNegated,
  type Lit,
  litOf,
  nodeOf,
  not,
  notIf,
  TRUE,
  type Word,
} from '../../model/aig/aig.ts';
import { pathOf, resetInputsOf } from './binding.ts';
import type { Lemma } from './interval.ts';
import type { Machine } from './machine.ts';

interface Variable {
  readonly name: string;
  /** Known only if the properties declare it. */
  readonly type?: Type;
  readonly bits: Word;
}

/** A node is bit `bit` of `variable`, or its inverse. */
interface Home {
  readonly variable: Variable;
  readonly bit: number;
  readonly isInverted: boolean;
}

/** An enumeration is listed by its members only if it has at most this many bits. */
const MAX_LISTED_BITS = 6;

export class LemmaText {
  readonly #machine: Machine;
  readonly #homes = new Map<number, Home>();

  constructor(machine: Machine) {
    this.#machine = machine;
    const { block, design } = machine;
    const resets = new Set(resetInputsOf(block).flatMap((signal) => machine.bitsOf(signal).map(nodeOf)));
    const declared = block.signals.map((signal) => ({
      name: signal.path,
      type: signal.type,
      bits: machine.bitsOf(signal),
    }));
    const others = design.signals.map((wire) => ({ name: pathOf(wire), bits: wire.bits }));
    // A register is more likely than a wire that gathers bits from several, or picks some out of one.
    const isRegister = ({ bits }: Variable): boolean =>
      bits.every((bit) => nodeOf(this.#stored(bit, resets)) < firstGate(design.aig));
    const variables = [...declared, ...others];
    for (const variable of [...variables.filter(isRegister), ...variables]) {
      variable.bits.forEach((lit, bit) => {
        const stored = this.#stored(lit, resets);
        if (!this.#homes.has(nodeOf(stored)))
          this.#homes.set(nodeOf(stored), { variable, bit, isInverted: isNegated(stored) });
      });
    }
  }

  /** The lemma as it stands after the reset. */
  of(lemma: Lemma): string {
    const cube = lemma.map(not).filter((lit) => lit !== this.#machine.running);
    const groups = new Map<string, { variable: Variable; values: Map<number, boolean> }>();
    for (const lit of cube) {
      const { variable, bit, isInverted } = this.#locate(nodeOf(lit));
      const group = groups.get(variable.name) ?? { variable, values: new Map<number, boolean>() };
      groups.set(variable.name, group);
      group.values.set(bit, isNegated(lit) === isInverted);
    }
    const parts = [...groups.values()].flatMap(({ variable, values }) => conditionsOn(variable, values));
    if (parts.length !== 1) return `!(${parts.join(' && ')})`;
    const [only] = parts;
    return only.includes(' inside ')
      ? `!(${only})`
      : only.includes(' == ')
        ? only.replace(' == ', ' != ')
        : `!${only}`.replace('!!', '');
  }

  #locate(node: number): Home {
    const past = this.#machine.history.get(node);
    const lit = past?.lit ?? litOf(node);
    const home = this.#homes.get(nodeOf(lit));
    const flag = (name: string): Home => ({ variable: { name: `(${name})`, bits: [lit] }, bit: 0, isInverted: false });
    if (past && lit === this.#machine.running) return flag(`${past.cycles} or more cycles after the reset`);
    if (past && lit === TRUE) return flag(`${past.cycles} or more cycles after the start`);
    if (!home) return flag(`unnamed register ${node}`);
    const variable = { ...home.variable, name: shiftedName(home.variable.name, -(past?.cycles ?? 0)) };
    return { variable, bit: home.bit, isInverted: home.isInverted !== isNegated(lit) };
  }

  /** A register with an asynchronous reset shows its latch through one gate, which the reset alone can close. */
  #stored(lit: Lit, resets: ReadonlySet<number>): Lit {
    const { aig } = this.#machine;
    const at = 2 * (nodeOf(lit) - firstGate(aig));
    if (at < 0) return lit;
    const [low, high] = [aig.gates[at], aig.gates[at + 1]].sort((a, b) => a - b) as Lit[];
    const isGuardedLatch = resets.has(nodeOf(low)) && nodeOf(high) >= firstLatch(aig) && nodeOf(high) < firstGate(aig);
    return isGuardedLatch ? notIf(high, isNegated(lit)) : lit;
  }
}

/** Says that the bits of a variable have `values`. */
function conditionsOn({ name, type: declared, bits }: Variable, values: ReadonlyMap<number, boolean>): string[] {
  const type = declared ?? vector(bits.length);
  const numberFrom = (low: number, width: number): bigint =>
    Array.from({ length: width }, (_, i) => BigInt(values.get(low + i) ?? false) << BigInt(i)).reduce((a, b) => a | b);
  if (values.size === type.width && (type.width > 1 || type.members))
    return [`${name} == ${formatValue(numberFrom(0, type.width), type)}`];
  if (!declared && type.width > 1) {
    // Its dimensions are not known, and a mask is right whatever they are.
    const mask = [...values.keys()].reduce((sum, bit) => sum | (1n << BigInt(bit)), 0n);
    return [`(${name} & 'h${mask.toString(16)}) == 'h${numberFrom(0, type.width).toString(16)}`];
  }
  if (type.members && type.width <= MAX_LISTED_BITS) {
    const matching = Array.from({ length: 2 ** type.width }, (_, value) => value).filter((value) =>
      [...values].every(([bit, isSet]) => ((value >> bit) & 1) === Number(isSet)),
    );
    return [`${name} inside {${matching.map((value) => formatValue(BigInt(value), type)).join(', ')}}`];
  }
  const conditions: string[] = [];
  for (const low of [...values.keys()]
    .filter((bit) => !values.has(bit - 1) || type.element || type.fields)
    .sort((a, b) => b - a)) {
    let width = 1;
    while (values.has(low + width) && !type.element && !type.fields) width++;
    const part = type.width === 1 ? name : name + selectOf(type, low, width);
    conditions.push(width > 1 ? `${part} == ${numberFrom(low, width)}` : values.get(low) ? part : `!${part}`);
  }
  return conditions;
}
