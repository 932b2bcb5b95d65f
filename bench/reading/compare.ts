/** Compares the registers of our model with a waveform of the same steps. */
import type { Design, Signal } from '../../src/model/aig/design.ts';
import { pathOf, Simulation } from './simulation.ts';
import type { Step } from './stimulus.ts';
import type { Waves } from './waves.ts';

export interface Difference {
  readonly path: string;
  readonly step: Step;
  readonly ours: string;
  readonly theirs: string;
}

export interface Comparison {
  readonly registers: number;
  readonly bits: number;
  /** Those that were seen with more than one value. */
  readonly toggledRegisters: number;
  readonly toggledBits: number;
  readonly missing: readonly string[];
  /** The first difference of each register, earliest first. */
  readonly differences: readonly Difference[];
}

/** Tools number unnamed blocks differently, so a path is also looked for without them. */
const withoutUnnamed = (path: string): string => path.replace(/(?<=^|\.)(?:genblk|unnamedblk)\d+(?:\.|(?=\[))/g, '');

function finderIn({ codes }: Waves): (signal: Signal) => string | undefined {
  const loose = new Map<string, string | undefined>();
  for (const [path, code] of codes) {
    const key = withoutUnnamed(path);
    loose.set(key, loose.has(key) && loose.get(key) !== code ? undefined : code);
  }
  return (signal) => codes.get(pathOf(signal)) ?? loose.get(withoutUnnamed(pathOf(signal)));
}

export function compare(design: Design, steps: readonly Step[], waves: Waves): Comparison {
  const find = finderIn(waves);
  const stored = design.signals.filter(({ role }) => role === 'register' || role === 'memory');
  const registers = stored.flatMap((signal) => {
    const code = find(signal);
    return code === undefined ? [] : { signal, code, last: '', toggled: new Set<number>() };
  });
  const differences = new Map<Signal, Difference>();
  const simulation = new Simulation(design);
  steps.forEach((step, time) => {
    if (design.timing?.model !== 'event' && step.phase !== 'data') return;
    simulation.step(step.values);
    waves.advanceTo(time);
    for (const register of registers) {
      const { signal, code, last, toggled } = register;
      const [ours, theirs] = [simulation.digits(signal.bits), waves.digits(code) ?? 'nothing'];
      if (ours !== theirs && !differences.has(signal))
        differences.set(signal, { path: pathOf(signal), step, ours, theirs });
      if (ours !== last) for (let at = 0; at < last.length; at++) if (ours[at] !== last[at]) toggled.add(at);
      register.last = ours;
    }
  });
  return {
    registers: registers.length,
    bits: registers.reduce((sum, { signal }) => sum + signal.bits.length, 0),
    toggledRegisters: registers.filter(({ toggled }) => toggled.size > 0).length,
    toggledBits: registers.reduce((sum, { toggled }) => sum + toggled.size, 0),
    missing: stored.filter((signal) => find(signal) === undefined).map(pathOf),
    differences: [...differences.values()],
  };
}
