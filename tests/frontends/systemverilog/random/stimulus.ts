import { Random } from '../../../../bench/reading/random.ts';
import { DATA, type Flavour } from './draft.ts';

export interface Step {
  readonly values: Readonly<Record<string, bigint>>;
  /** A step that only moves the clock of the `cycle` model is the simulator's alone. */
  readonly isCompared: boolean;
}

const CYCLES = 24;
const EVENTS = 72;

/** The clocks, the latches' gate and the data never change in the same step, so that nothing races. */
export function randomSteps(seed: number, timing: Flavour['timing']): Step[] {
  const random = new Random(seed);
  const extreme = (width: number): bigint => BigInt.asUintN(width, random.pick(0n, 1n, -1n, 1n << BigInt(width - 1)));
  const data = (): Record<string, bigint> =>
    Object.fromEntries(DATA.map(({ name, width }) => [name, random.oneIn(4) ? extreme(width) : random.bits(width)]));
  const resets = (): Record<string, bigint> => ({ rst: BigInt(random.oneIn(5)), rst_n: BigInt(!random.oneIn(5)) });

  let values: Step['values'] = { clk: 0n, clk2: 0n, gate: 0n, rst: 0n, rst_n: 1n, live: 0n, ...data() };
  const steps: Step[] = [{ values, isCompared: true }];
  const change = (changes: Step['values'], isCompared = true): void => {
    values = { ...values, ...changes };
    steps.push({ values, isCompared });
  };
  const toggle = (...names: string[]): void =>
    change(Object.fromEntries(names.map((name) => [name, values[name] ^ 1n])));

  if (timing === 'cycle') {
    for (let cycle = 1; cycle < CYCLES; cycle++) {
      change({ clk: 1n }, false);
      change({ clk: 0n, live: 1n, ...data(), ...resets() });
    }
    return steps;
  }
  toggle('live');
  while (steps.length < EVENTS) {
    if (random.oneIn(3)) change({ ...data(), ...resets() });
    else toggle(...random.pick(['clk'], ['clk'], ['clk'], ['clk2'], ['clk', 'clk2'], ['gate']));
  }
  return steps;
}
