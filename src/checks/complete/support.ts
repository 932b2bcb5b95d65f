import type { Signal } from '../../frontends/itl/term.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { litOf, nodeOf } from '../../model/aig/aig.ts';
import { coneOfInfluence } from '../../model/aig/cone.ts';
import { TimeFrames } from '../../model/aig/time-frames.ts';
import type { Decider } from '../../session/decider.ts';
import type { Binding } from '../operations/binding.ts';

/** The inputs that can change `signal` within a cycle, in some state of the design. In doubt an input can. */
export async function supportOf(
  view: Binding,
  signal: Signal,
  inputs: readonly Signal[],
  decider: Decider,
): Promise<{ support: Signal[]; isInDoubt: boolean }> {
  const { aig } = view.design;
  const bits = view.bitsOf(signal);
  const cone = new Set(coneOfInfluence({ ...aig, next: new Int32Array(aig.next.length) }, bits));
  const wired = inputs.filter((input) => view.bitsOf(input).some((bit) => cone.has(nodeOf(bit))));
  const answers = await Promise.all(
    wired.map((input) =>
      decider.decide(() => {
        const builder = new AigBuilder();
        const changed = new Set(view.bitsOf(input).map(nodeOf));
        const one = new TimeFrames(aig, builder);
        const other = new TimeFrames(aig, builder, (node) =>
          changed.has(node) ? builder.input() : one.at(litOf(node), 0),
        );
        return { builder, premises: [], goals: bits.map((bit) => builder.same(one.at(bit, 0), other.at(bit, 0))) };
      }),
    ),
  );
  const support = wired.filter((_, i) => answers[i].status !== 'holds');
  return { support, isInDoubt: answers.some(({ status }) => status === 'unknown') };
}
