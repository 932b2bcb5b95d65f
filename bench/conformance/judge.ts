/** Reads a converted test, and simulates its model until the test is over. */
import { basename } from 'node:path';
import { elaborate } from '../../src/frontends/systemverilog/elaborate.ts';
import type { Design, Property } from '../../src/model/aig/design.ts';
import { InputError, located, type Place } from '../../src/model/errors.ts';
import { inputsOf, Simulation } from '../reading/simulation.ts';
import { PASS_LABEL } from './conversion.ts';
import type { Test } from './suites.ts';

export interface Judgement {
  /** A test that is `broken` crashed the reader, or ran out of time. */
  readonly status: 'agrees' | 'differs' | 'refused' | 'broken';
  readonly detail: string;
}

const CYCLES = { usual: 1000, long: 1_000_000 };
/** The steps for which a large memory is exact. They cover the 110 cycles that Verilator's driver allows by default. */
const MEMORY_STEPS = 250;
/** Verilator's driver toggles `fastclk` this often for each toggle of `clk`. */
const FAST_TOGGLES = 5;

const at = (place: Place | undefined, text: string): string =>
  located(place && { ...place, file: basename(place.file) }, text);

/** Both clocks start low. Every other input, and every open value, is 0, as it is in Verilator. */
function simulate(design: Design, test: Test): Judgement {
  const has = (name: string): boolean => test.suite === 'test_regress' && inputsOf(design).has(name);
  const [hasClock, hasFastClock] = [has('clk'), has('fastclk')];
  const toggles = hasFastClock ? FAST_TOGGLES : 1;
  const stepsPerCycle = design.timing?.model === 'cycle' ? 1 : 2 * toggles;
  const steps = hasClock || hasFastClock ? stepsPerCycle * CYCLES[test.isLong ? 'long' : 'usual'] : 1;
  const assertions = design.properties.filter(({ kind }) => kind === 'assert');
  const simulation = new Simulation(design);
  const isReached = ({ target }: Property): boolean => target !== undefined && simulation.holds(target);
  for (let step = 0; step < steps; step++) {
    simulation.step({
      ...(hasClock && { clk: BigInt(Math.ceil(step / toggles) % 2) }),
      ...(hasFastClock && { fastclk: BigInt(step % 2) }),
    });
    const reached = assertions.filter(isReached);
    const failure = reached.find(({ name }) => !name.includes(PASS_LABEL));
    if (failure) return { status: 'differs', detail: at(failure.place, `a failure is reached in step ${step}`) };
    if (reached.length > 0) return { status: 'agrees', detail: `passes in step ${step}` };
  }
  return { status: 'differs', detail: `the test has not passed by step ${steps - 1}` };
}

export async function judge(test: Test, path: string, top: string): Promise<Judgement> {
  const options = { top, parameters: test.parameters, baseDir: test.folder, cache: false };
  try {
    const design = await elaborate([path], options);
    const isExact = design.exactSteps === undefined;
    return simulate(isExact ? design : await elaborate([path], { ...options, depth: MEMORY_STEPS }), test);
  } catch (error) {
    if (error instanceof InputError) return { status: 'refused', detail: at(error.place, error.message) };
    return { status: 'broken', detail: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  }
}
