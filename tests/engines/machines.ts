/** Random small machines, and their answers by visiting every state. */
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { type Aig, FALSE, firstGate, type Lit, nodeCount, not, TRUE } from '../../src/model/aig/aig.ts';
import type { System } from '../../src/model/aig/cone.ts';
import { Random } from '../../src/solvers/simulator/random.ts';

/** Machines with counters, duplicated logic, uninitialised latches and constraints, and mostly rare bad states. */
export function randomSystem(seed: number, badCount = 3): System {
  const random = new Random(seed);
  const builder = new AigBuilder();
  const inputs = Array.from({ length: random.below(4) }, () => builder.input());
  const resets = [FALSE, FALSE, FALSE, FALSE, TRUE, TRUE, undefined];
  const latches = Array.from({ length: 1 + random.below(7) }, () => builder.latch(resets[random.below(resets.length)]));
  const pool = [...inputs, ...latches];
  const from = (lits: readonly Lit[]): Lit => (lits[random.below(lits.length)] ^ random.below(2)) as Lit;
  for (let count = random.below(25); count > 0; count--) {
    const [a, b, c] = [from(pool), from(pool), from(pool)];
    const forms = [
      () => builder.and(a, b),
      () => builder.xor(a, b),
      () => builder.mux(a, b, c),
      () => builder.and(builder.or(a, b), builder.or(a, c)),
      () => builder.and(from(latches), from(latches)),
    ];
    pool.push(forms[random.below(forms.length)]());
  }
  let carry = random.below(2) ? TRUE : from(pool);
  const counterBits = random.below(2) ? random.below(5) : 0;
  latches.forEach((latch, i) => {
    if (i < counterBits) {
      builder.setNext(latch, builder.xor(latch, carry));
      carry = builder.and(latch, carry);
    } else if (i > 0 && random.below(4) === 0) {
      const twin = builder.nextOf(latches[i - 1]);
      builder.setNext(
        latch,
        random.below(2)
          ? latches[i - 1]
          : builder.mux(from(pool), twin, builder.or(twin, builder.xor(latch, latches[i - 1]))),
      );
    } else {
      builder.setNext(latch, random.below(3) ? from(pool) : builder.and(from(pool), from(pool)));
    }
  });
  const rare = (): Lit =>
    builder.all(Array.from({ length: 1 + random.below(5) }, () => from(random.below(3) ? latches : pool)));
  const constraints = Array.from({ length: random.below(2) * random.below(3) }, () =>
    not(builder.and(from(pool), from(pool))),
  );
  const bads = Array.from({ length: badCount }, rare);
  const { aig, map } = builder.finish();
  return { aig, constraints: constraints.map(map), bads: bads.map(map) };
}

/** One legal step. States and inputs are integers, one bit for each latch or input. */
export interface Step {
  readonly from: number;
  readonly to: number;
  /** The fewest steps in which `from` is reached. */
  readonly depth: number;
  readonly value: (lit: Lit) => boolean;
}

export function stepOf(aig: Aig, state: number, input: number): Omit<Step, 'depth'> {
  const values = new Uint8Array(nodeCount(aig));
  const value = (lit: number): boolean => values[lit >> 1] !== (lit & 1);
  const leaves = input | (state << aig.inputCount);
  for (let node = 1; node < values.length; node++) {
    const at = 2 * (node - firstGate(aig));
    values[node] = at < 0 ? (leaves >> (node - 1)) & 1 : +(value(aig.gates[at]) && value(aig.gates[at + 1]));
  }
  return { from: state, to: aig.next.reduce((sum, next, i) => sum | (+value(next) << i), 0), value };
}

export const isInitial = (aig: Aig, state: number): boolean =>
  aig.reset.every((reset, i) => reset > TRUE || reset === ((state >> i) & 1));

/** Every step that some run can take, in breadth-first order. */
export function reachableSteps({ aig, constraints }: Pick<System, 'aig' | 'constraints'>): Step[] {
  const depths = new Map<number, number>();
  for (let state = 0; state < 1 << aig.next.length; state++) if (isInitial(aig, state)) depths.set(state, 0);
  const steps: Step[] = [];
  for (const [state, depth] of depths) {
    for (let input = 0; input < 1 << aig.inputCount; input++) {
      const step = stepOf(aig, state, input);
      if (!constraints.every(step.value)) continue;
      steps.push({ ...step, depth });
      if (!depths.has(step.to)) depths.set(step.to, depth + 1);
    }
  }
  return steps;
}

/** For each bad state, the first cycle in which it can be reached, if there is one. */
export function failingDepths(system: System): (number | undefined)[] {
  const steps = reachableSteps(system);
  return system.bads.map((bad) => steps.find((step) => step.value(bad))?.depth);
}

/** Whether some endless run meets each of `justice` again and again, by the fixed point of Emerson and Lei. */
export function hasFairRun(system: Pick<System, 'aig' | 'constraints'>, justice: readonly Lit[]): boolean {
  let steps = reachableSteps(system);
  for (let before = Infinity; steps.length < before;) {
    before = steps.length;
    for (const lit of [TRUE, ...justice]) {
      const leading = new Set(steps.filter((step) => step.value(lit)).map((step) => step.from));
      for (const state of leading) for (const step of steps) if (step.to === state) leading.add(step.from);
      steps = steps.filter((step) => leading.has(step.to));
    }
  }
  return steps.length > 0;
}

/** A counter that wraps at `modulus` and moves when its input is true. Each bad state is one value. */
export function counter(width: number, modulus: number, badValues: readonly number[]): System {
  const builder = new AigBuilder();
  let carry = builder.input();
  const bits = Array.from({ length: width }, () => builder.latch(FALSE));
  const equals = (value: number): Lit =>
    builder.all(bits.map((bit, i) => (Math.floor(value / 2 ** i) % 2 ? bit : not(bit))));
  const wraps = builder.and(carry, equals(modulus - 1));
  for (const bit of bits) {
    builder.setNext(bit, builder.and(not(wraps), builder.xor(bit, carry)));
    carry = builder.and(bit, carry);
  }
  const bads = badValues.map(equals);
  const { aig, map } = builder.finish();
  return { aig, constraints: [], bads: bads.map(map) };
}
