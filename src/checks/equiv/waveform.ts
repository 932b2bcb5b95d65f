import type { Comparison } from '../../analyses/register-matching/comparison.ts';
import { writeVcd } from '../../formats/vcd/writer.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import type { Lit } from '../../model/aig/aig.ts';
import type { Design } from '../../model/aig/design.ts';
import { replay, type Run } from './replay.ts';

/** One waveform of both designs, under the scopes `gold` and `gate`. An `x` shows as 0. */
export function writeWaveform(comparison: Comparison, run: Run, title: string): Iterable<string> {
  // The writer plays a graph, so it gets one whose inputs are the values that the replay found.
  const builder = new AigBuilder();
  const probes: { which: 'gold' | 'gate'; lit: Lit }[] = [];
  const sides = (['gold', 'gate'] as const).map((which) => ({ which, design: comparison[which].design }));
  const signals = sides.flatMap(({ which, design }) =>
    design.signals.map((signal) => ({
      ...signal,
      scope: [which, ...signal.scope.slice(1)],
      bits: signal.bits.map((lit) => (probes.push({ which, lit }), builder.input())),
    })),
  );
  const { aig } = builder.finish();
  const inputs = new Uint8Array(run.steps.length * probes.length);
  let at = 0;
  for (const step of replay(comparison, run)) for (const { which, lit } of probes) inputs[at++] = step[which](lit) & 1;

  const clocks = sides.flatMap(({ which, design: { timing } }) =>
    timing?.model === 'cycle' ? timing.clocks.map((each) => ({ ...each, scope: [which, ...each.scope.slice(1)] })) : [],
  );
  const timing = sides.map(({ design }) => design.timing).find((each) => each?.model === 'cycle');
  const both: Design = {
    name: title,
    aig,
    signals,
    assumptions: [],
    properties: [],
    warnings: [],
    timing: timing && { ...timing, clocks },
  };
  return writeVcd(both, { state: new Uint8Array(), inputs, length: run.steps.length }, title);
}
