import { type Aig, firstGate, firstLatch, type Lit, litOf, nodeCount, translate, TRUE } from '../../model/aig/aig.ts';
import { ConeCopy, coneOfInfluence, NO_LIT, type Projection, type System } from '../../model/aig/cone.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Certificate } from '../../model/problem/certificate.ts';
import type { Finding, Search } from '../../model/problem/finding.ts';
import { CertificateBuilder } from '../certificate-builder.ts';

/** A smaller system with the same runs as its source, and what is needed to carry evidence back. */
export interface Reduction extends Projection {
  /** Pairs of the source's literals, side by side, whose equality is an inductive invariant that the reduction used. */
  readonly equalities: Int32Array;
}

/** The cone of influence of a system, with each node that has a substitute replaced by it. */
export function reduce(source: System, substitutes?: Int32Array, equalities: Int32Array = new Int32Array()): Reduction {
  const copy = new ConeCopy(source.aig, [...source.constraints, ...source.bads], substitutes);
  return { ...copy.finish(source.constraints.map(copy.copyOf), source.bads.map(copy.copyOf)), equalities };
}

/** The same for a system without latches whose gates are hashed already. It only renumbers, which is much quicker. */
export function prune({ aig, constraints, bads }: System): Reduction {
  const cone = coneOfInfluence(aig, [...constraints, ...bads]);
  const first = firstGate(aig);
  let inputCount = 0;
  while (inputCount < cone.length && cone[inputCount] < first) inputCount++;
  const table = new Int32Array(nodeCount(aig));
  const origin = new Int32Array(1 + cone.length);
  const gates = new Int32Array(2 * (cone.length - inputCount));
  for (let i = 0; i < cone.length; i++) {
    table[cone[i]] = litOf(1 + i);
    origin[1 + i] = litOf(cone[i]);
    if (i < inputCount) continue;
    const left = translate(table, aig.gates[2 * (cone[i] - first)] as Lit);
    const right = translate(table, aig.gates[2 * (cone[i] - first) + 1] as Lit);
    gates[2 * (i - inputCount)] = Math.max(left, right);
    gates[2 * (i - inputCount) + 1] = Math.min(left, right);
  }
  const map = (lit: Lit): Lit => translate(table, lit);
  const kept = [...new Set(constraints.map(map))].filter((lit) => lit !== TRUE);
  const system = { aig: { ...aig, inputCount, gates }, constraints: kept, bads: bads.map(map) };
  return { system, origin, equalities: new Int32Array() };
}

/** The equalities that `substitutes` state, for all nodes or for `nodes` alone. */
export function equalitiesOf(substitutes: Int32Array, nodes: Iterable<number> = substitutes.keys()): Int32Array {
  const pairs: number[] = [];
  for (const node of nodes) if (substitutes[node] !== NO_LIT) pairs.push(litOf(node), substitutes[node]);
  return Int32Array.from(pairs);
}

/** The run of `source` that `trace` is part of. What the projection left out is reset, or false. */
export function liftTrace(source: Aig, { system: { aig }, origin }: Projection, trace: Trace): Trace {
  const state = Uint8Array.from(source.reset, (reset) => +(reset === TRUE));
  trace.state.forEach((bit, latch) => {
    const lit = origin[firstLatch(aig) + latch];
    if (lit !== NO_LIT) state[(lit >> 1) - firstLatch(source)] = bit;
  });
  const inputs = new Uint8Array(trace.length * source.inputCount);
  for (let input = 0; input < aig.inputCount; input++) {
    if (origin[1 + input] === NO_LIT) continue;
    const column = (origin[1 + input] >> 1) - 1;
    for (let cycle = 0; cycle < trace.length; cycle++) {
      inputs[cycle * source.inputCount + column] = trace.inputs[cycle * aig.inputCount + input];
    }
  }
  return { ...trace, state, inputs };
}

/** The same proof on `source`: its invariant over the nodes that the reduced ones came from, and the equalities. */
export function liftCertificate(source: Aig, reduction: Reduction, certificate: Certificate): Certificate {
  const { origin, equalities } = reduction;
  const builder = new CertificateBuilder(source);
  const { logic } = builder;
  const added = new Int32Array(certificate.next.length + (certificate.gates.length >> 1));
  // A reduction may add gates, which the certificate must then bring along.
  const rebuilt = new Map<number, Lit>();
  const read = (lit: number): Lit => {
    const gate = rebuilt.get(lit >> 1);
    return gate === undefined ? builder.read(translate(origin, lit as Lit)) : ((gate ^ (lit & 1)) as Lit);
  };
  const { aig } = reduction.system;
  const isUsed = new Uint8Array(origin.length);
  for (const lits of [certificate.gates, certificate.next, [certificate.invariant]])
    for (const lit of lits) if (lit >> 1 < origin.length) isUsed[lit >> 1] = 1;
  const operand = (node: number, side: number): number => aig.gates[2 * (node - firstGate(aig)) + side];
  const needed: number[] = [];
  for (let node = origin.length - 1; node >= firstGate(aig); node--) {
    if (!isUsed[node] || origin[node] !== NO_LIT) continue;
    isUsed[operand(node, 0) >> 1] = isUsed[operand(node, 1) >> 1] = 1;
    needed.push(node);
  }
  for (const node of needed.reverse()) rebuilt.set(node, logic.and(read(operand(node, 0)), read(operand(node, 1))));
  const move = (lit: number): Lit =>
    lit >> 1 < origin.length ? read(lit) : translate(added, (lit - litOf(origin.length)) as Lit);
  certificate.reset.forEach((reset, latch) => (added[latch] = logic.latch(reset as Lit)));
  for (let at = 0; at < certificate.gates.length; at += 2) {
    added[certificate.next.length + (at >> 1)] = logic.and(
      move(certificate.gates[at]),
      move(certificate.gates[at + 1]),
    );
  }
  certificate.next.forEach((next, latch) => logic.setNext(added[latch] as Lit, move(next)));
  const conjuncts = [move(certificate.invariant)];
  for (let at = 0; at < equalities.length; at += 2) {
    conjuncts.push(logic.same(builder.read(equalities[at] as Lit), builder.read(equalities[at + 1] as Lit)));
  }
  return builder.finish(conjuncts);
}

/** A system, and reductions of it, each of the one before. */
export interface Chain {
  readonly source: System;
  readonly steps: readonly Reduction[];
}

export const endOf = (chain: Chain): System => chain.steps.at(-1)?.system ?? chain.source;

/** A measure of how much work a system is. */
export const sizeOf = ({ aig }: System): number => nodeCount(aig) + 2 * (firstGate(aig) - firstLatch(aig));

function liftFinding(chain: Chain, finding: Finding): Finding {
  return chain.steps.reduceRight((lifted: Finding, step, index): Finding => {
    const { aig } = index === 0 ? chain.source : chain.steps[index - 1].system;
    if (lifted.kind === 'claim') return lifted;
    return lifted.kind === 'trace'
      ? { ...lifted, trace: liftTrace(aig, step, lifted.trace) }
      : { ...lifted, certificate: liftCertificate(aig, step, lifted.certificate) };
  }, finding);
}

/** Turns a search of the end of `chain` into a search of its source. */
export function* lifting(chain: Chain, search: Search): Search {
  for (const finding of search) yield finding && liftFinding(chain, finding);
}
