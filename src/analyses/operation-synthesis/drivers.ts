/** Each bit has one driver, and no signal depends on itself within a cycle. */
import type { Block, Cluster } from '../../frontends/itl/spec.ts';
import { readingsOfAll, type Signal } from '../../frontends/itl/term.ts';
import { InputError, type Place } from '../../model/errors.ts';
import { groupBy } from '../../model/groups.ts';
import { type Part, partsOf } from './assignments.ts';
import type { Process } from './netlist.ts';
import type { Plan } from './plan.ts';
import { clockOf, localName } from './writer.ts';

/** What the instances' outputs are connected to. */
export function drivenByInstances({ instances }: Block): Part[] {
  return instances.flatMap(({ connections }) =>
    [...connections].flatMap(([port, { term, place }]) => {
      const parts = port.role === 'input' ? [] : partsOf(term);
      if (parts?.every(({ signal }) => signal.role !== 'input')) return parts;
      throw new InputError(`the output '${port.name}' must be connected to an output or an internal signal`, { place });
    }),
  );
}

/** Whether a cluster's properties may drive a signal. */
export function ownership(block: Block, { cuts }: Cluster): (signal: Signal) => boolean {
  const foreign = new Set([...cuts, ...drivenByInstances(block).map(({ signal }) => signal)]);
  return (signal) => signal.role !== 'input' && !foreign.has(signal);
}

export function checkNames(block: Block): void {
  const seen = new Set<string>();
  for (const signal of block.signals) {
    const { place, name } = signal;
    const path = localName(block, signal);
    const hint = `declare it as 'internal … ${name.replace(/\W+/g, '_')};', and it becomes a signal of this module`;
    if (/[.[]/.test(path))
      throw new InputError(`'${path}' lies in a scope that a generated module does not have`, { place, hint });
    if (path === clockOf(block))
      throw new InputError(`'${path}' is the clock of the generated module`, {
        place,
        hint: `declare it with 'clock ${path};', or name another clock`,
      });
    if (seen.has(path))
      throw new InputError(`'${path}' is declared under two names`, { place, hint: 'make one of them a macro' });
    seen.add(path);
  }
}

export function checkOneDriver(plans: readonly Plan[]): void {
  const owners = new Map<Signal, Plan>();
  for (const plan of plans) {
    for (const { signal, fact } of plan.positions.flatMap(({ assignments }) => assignments)) {
      if ((owners.get(signal) ?? plan) !== plan)
        throw new InputError(`two clusters give '${signal.name}' a value`, {
          place: fact.place,
          hint: "let one drive it, and 'cut' it in the other",
        });
      owners.set(signal, plan);
    }
  }
}

/** The bits that nothing drives are 0. */
export function undrivenOf(block: Block, processes: readonly Process[]): Process[] {
  const driven = groupBy([...processes, ...drivenByInstances(block)], ({ signal }) => signal);
  return block.signals.flatMap((signal) => {
    const gaps: Process[] = [];
    let from = signal.role === 'input' ? signal.type.width : 0;
    for (const { low, width } of [...(driven.get(signal) ?? []), { low: signal.type.width, width: 0 }].sort(
      (a, b) => a.low - b.low,
    )) {
      if (low > from) gaps.push({ signal, low: from, width: low - from, isRegister: false, choices: [] });
      from = Math.max(from, low + width);
    }
    return gaps;
  });
}

export function checkNoLoop(processes: readonly Process[], placeOf: (signal: Signal) => Place): void {
  const reads = new Map<Signal, Set<Signal>>();
  for (const { signal, choices, otherwise } of processes.filter(({ isRegister }) => !isRegister)) {
    const terms = [...choices.flatMap(({ when, value }) => [when, value]), ...(otherwise ? [otherwise.value] : [])];
    reads.set(
      signal,
      new Set([...(reads.get(signal) ?? []), ...readingsOfAll(terms).map((reading) => reading.signal)]),
    );
  }
  for (const [signal, direct] of reads) {
    const reached = new Set(direct);
    for (const each of reached) for (const further of reads.get(each) ?? []) reached.add(further);
    if (!reached.has(signal)) continue;
    throw new InputError(`'${signal.name}' would depend on itself within one cycle`, {
      place: placeOf(signal),
      hint: 'write out what it is made of, or read the other signal a cycle earlier, with prev',
    });
  }
}
