import { Random } from './random.ts';

export interface Input {
  readonly name: string;
  readonly width: number;
}

export interface Step {
  readonly cycle: number;
  /** A model with one step a cycle takes only the `data` steps, which come just before the clock's active edge. */
  readonly phase: 'start' | 'data' | 'edge' | 'return';
  readonly values: Readonly<Record<string, bigint>>;
}

export interface StimulusOptions {
  readonly clock: string;
  readonly edge: 'posedge' | 'negedge';
  /** Inputs that are asserted at the start. A leading `!` marks one that is active low. */
  readonly resets: readonly string[];
  readonly held: Readonly<Record<string, bigint>>;
  readonly cycles: number;
  readonly seed: number;
}

const RESET_CYCLES = 2;
const MEAN_SPELL = 60;

/**
 * Random inputs that never change in the same step as the clock. Each input has spells of being busy, quiet, rare or
 * full, since a processor whose interrupts are raised in every other cycle does little else.
 */
export function randomSteps(inputs: readonly Input[], options: StimulusOptions): Step[] {
  const { clock, held, cycles } = options;
  const resets = options.resets.map((reset) => ({ name: reset.replace(/^[!~]/, ''), isLow: /^[!~]/.test(reset) }));
  for (const name of [clock, ...resets.map(({ name }) => name), ...Object.keys(held)])
    if (!inputs.some((input) => input.name === name)) throw new Error(`'${name}' is not an input of the top module`);

  const random = new Random(options.seed);
  const busy = (width: number): bigint => random.bits(width);
  const sparse = (width: number): bigint => busy(width) & busy(width);
  const rare = (width: number): bigint => (random.oneIn(32) ? busy(width) : 0n);
  const full = (width: number): bigint => BigInt.asUintN(width, -1n);
  const spells = inputs.map(() => busy);
  const idle = options.edge === 'posedge' ? 0n : 1n;
  const withResets = (areOn: boolean): Record<string, bigint> =>
    Object.fromEntries(resets.map(({ name, isLow }) => [name, BigInt(areOn !== isLow)]));

  const steps: Step[] = [];
  for (let cycle = 0; cycle < cycles; cycle++) {
    const values: Record<string, bigint> = {};
    inputs.forEach(({ name, width }, index) => {
      if (random.oneIn(MEAN_SPELL)) spells[index] = random.pick(busy, busy, busy, busy, sparse, rare, rare, full);
      values[name] = spells[index](width);
    });
    Object.assign(values, held, withResets(cycle < RESET_CYCLES), { [clock]: idle });
    // A simulator applies an asynchronous reset only if it sees the edge.
    if (cycle === 0) steps.push({ cycle, phase: 'start', values: { ...values, ...withResets(false) } });
    steps.push({ cycle, phase: 'data', values });
    steps.push({ cycle, phase: 'edge', values: { ...values, [clock]: idle ^ 1n } });
    steps.push({ cycle, phase: 'return', values });
  }
  return steps;
}
