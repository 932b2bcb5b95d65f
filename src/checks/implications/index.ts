import { setImmediate as pause } from 'node:timers/promises';
import { Implications } from '../../analyses/atpg/learning/implications.ts';
import { Learner } from '../../analyses/atpg/learning/learning.ts';
import { ScanModel } from '../../analyses/atpg/scan-model.ts';
import { litOf, not, notIf } from '../../model/aig/aig.ts';
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { RunClock } from '../../session/run-clock.ts';
import { readNetlist } from '../atpg/read.ts';
import { type ImplicationOptions, validateImplications } from './options.ts';

export interface Implied {
  /** The given values cannot hold together. */
  readonly conflict: boolean;
  /** What else must hold, by net. */
  readonly values: Readonly<Record<string, 0 | 1>>;
  /** The run ended early, so more may follow. */
  readonly stopped?: 'timeout' | 'interrupt';
}

/** What must hold in a netlist, by recursive learning, if some nets have the given values. Flip-flops may hold anything. */
export async function implications(
  file: string,
  given: Readonly<Record<string, 0 | 1 | boolean>>,
  options: ImplicationOptions = {},
): Promise<Implied> {
  validateImplications(file, given, options);
  const { depth = Infinity } = options;
  const clock = new RunClock(options);
  try {
    const model = new ScanModel(readNetlist(file, options).netlist);
    const nets = new Map(
      model.netlist.nets.flatMap((name, net) => (name === undefined ? [] : [[name, model.litOf(net)] as const])),
    );
    const values = new Implications(model.circuit.gates);
    for (const [name, value] of Object.entries(given)) {
      const lit = nets.get(name);
      if (lit === undefined)
        throw new InputError(`there is no driven net '${name}'`, {
          place: { file },
          hint: suggestion(name, [...nets.keys()]),
        });
      values.assume(notIf(lit, !value));
    }
    const learner = new Learner(values, clock.isOver, depth < Infinity);
    let conflict = depth === Infinity ? learner.learnFully() === 'impossible' : !learner.learn(depth, 0);
    // Gates that the given values do not touch can be constant too.
    for (let node = 1; node < values.size && depth > 0 && depth < Infinity && !conflict && !clock.isOver(); node++) {
      const mark = values.trail.length;
      if (values.kindOf(node) !== 'input' && values.isOpen(litOf(node)))
        conflict = !learner.learnFrom(node, depth) || !learner.learn(depth, mark);
      if (node % 256 === 0) await pause();
    }
    const found = [...nets].flatMap(([name, lit]) =>
      conflict || lit === undefined || values.isOpen(lit) || Object.hasOwn(given, name)
        ? []
        : [[name, values.isTrue(not(lit)) ? 0 : 1] as const],
    );
    return { conflict, values: Object.fromEntries(found), ...(clock.stopped && { stopped: clock.stopped }) };
  } finally {
    clock.close();
  }
}
