/** Interval property checking: one operation on a few cycles of the design, from any state. */
import { Blaster } from '../../frontends/itl/meaning.ts';
import { termsBelow } from '../../frontends/itl/term.ts';
import type { Operation } from '../../frontends/itl/spec.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { isNegated, type Lit, litOf, nodeOf, not, notIf, TRUE } from '../../model/aig/aig.ts';
import { TimeFrames } from '../../model/aig/time-frames.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Query, Valuation } from '../../model/problem/query.ts';
import { type Machine, spanOf } from './machine.ts';

/** A clause of the machine's literals that is true in every cycle of every run that meets the constraints. */
export type Lemma = readonly Lit[];

/** What an operation may take for granted, as literals of the machine. */
export interface Grounds {
  readonly constraints: readonly Lit[];
  /** True on every run that meets the constraints. */
  readonly assertions: readonly Lit[];
}

/**
 * In an interval of more cycles than this, each premise is folded into the cycles after it as they are built. A counter that
 * starts from a known value then costs no gates.
 */
export const LONG_INTERVAL = 100;

/**
 * The bits that an operation multiplies, in the design's order. A multiplier picks its rows by the order of its
 * operands' literals, so unrolling these first gives a product the same gates as in the design.
 */
function factorsOf(machine: Machine, { assumptions, commitments }: Operation): { lit: Lit; cycle: number }[] {
  const terms = [...assumptions, ...commitments].map(({ term }) => term);
  const products = [...termsBelow(terms)].filter(({ operator }) => operator === 'multiply');
  return [...termsBelow(products)]
    .flatMap(({ signal, first }) => (signal ? machine.bitsOf(signal).map((lit) => ({ lit, cycle: first })) : []))
    .sort((a, b) => a.cycle - b.cycle || a.lit - b.lit);
}

export class Interval implements Query {
  readonly builder = new AigBuilder();
  readonly premises: readonly Lit[];
  readonly goals: readonly Lit[];
  readonly #frames: TimeFrames;
  readonly #length: number;
  /** The premises that a run from the reset does not meet of its own accord. */
  readonly #demands: readonly Lit[];

  constructor(machine: Machine, operation: Operation, { constraints, assertions }: Grounds, lemmas: readonly Lemma[]) {
    const { builder } = this;
    const { first, last } = spanOf(operation);
    this.#length = last - first + 1;
    const known = new Map<number, Lit>();
    const resolve = (lit: Lit): Lit => notIf(known.get(nodeOf(lit)) ?? litOf(nodeOf(lit)), isNegated(lit));
    const isLong = this.#length > LONG_INTERVAL;
    const frames = (this.#frames = new TimeFrames(machine.aig, builder, undefined, isLong ? resolve : undefined));
    const blaster = new Blaster(builder, (signal, cycle) =>
      machine.bitsOf(signal).map((bit) => resolve(frames.at(bit, cycle - first))),
    );
    for (const { lit, cycle } of factorsOf(machine, operation)) frames.at(lit, cycle - first);
    const throughout = (lits: readonly Lit[]): Lit[] =>
      Array.from({ length: this.#length }, (_, frame) => lits.map((lit) => frames.at(lit, frame))).flat();
    const demands = [
      ...machine.startOf(operation).map(({ lit, cycle }) => ({ cycle, build: () => frames.at(lit, cycle - first) })),
      ...operation.assumptions.map(({ term }) => ({ cycle: term.last, build: () => blaster.bit(term) })),
      ...Array.from({ length: this.#length }, (_, frame) =>
        constraints.map((lit) => ({ cycle: first + frame, build: () => frames.at(lit, frame) })),
      ).flat(),
    ];
    if (isLong) demands.sort((a, b) => Math.max(first, a.cycle) - Math.max(first, b.cycle));
    this.#demands = demands.map(({ build }) => {
      const demand = resolve(build());
      const parts = new Set(isLong && demand > TRUE ? [demand] : []);
      for (const lit of parts) {
        if (!known.has(nodeOf(lit))) known.set(nodeOf(lit), notIf(TRUE, isNegated(lit)));
        if (!isNegated(lit) && builder.isGate(nodeOf(lit)))
          parts.add(builder.left(nodeOf(lit))).add(builder.right(nodeOf(lit)));
      }
      return demand;
    });
    const invariants = lemmas.map((clause) => builder.any(clause.map((lit) => frames.at(lit, 0))));
    this.premises = [...this.#demands, ...throughout(assertions), ...invariants];
    this.goals = operation.commitments.map(({ term }) => blaster.bit(term));
  }

  trace(value: Valuation): Trace {
    return this.#frames.trace(this.#length, value);
  }

  /** Literals of the machine's latches such that any state with all of them fails `goal` under the same inputs. */
  cube(goal: number, value: Valuation): Lit[] {
    const { start } = this.#frames;
    const needed = justification(
      this.builder,
      [...this.#demands, not(this.goals[goal])],
      value,
      new Set([...start.values()].map(nodeOf)),
    );
    return [...start]
      .filter(([, copy]) => needed.has(nodeOf(copy)))
      .map(([node, copy]) => notIf(litOf(node), !value(copy)));
  }
}

/** Nodes whose values alone give `roots` theirs. Where there is a choice, it leans on few of `costly`. */
function justification(
  builder: AigBuilder,
  roots: readonly Lit[],
  value: Valuation,
  costly: ReadonlySet<number>,
): Set<number> {
  const costs = new Float64Array(builder.size);
  const reasonsOf = (gate: number): Lit[] => {
    const operands = [builder.left(gate), builder.right(gate)];
    if (value(litOf(gate))) return operands;
    return operands
      .filter((lit) => !value(lit))
      .sort((a, b) => costs[nodeOf(a)] - costs[nodeOf(b)])
      .slice(0, 1);
  };
  for (let node = 1; node < builder.size; node++) {
    costs[node] = builder.isGate(node)
      ? reasonsOf(node).reduce((sum, lit) => sum + costs[nodeOf(lit)], 0)
      : Number(costly.has(node));
  }
  const needed = new Set(roots.map(nodeOf));
  for (const node of needed) if (builder.isGate(node)) for (const lit of reasonsOf(node)) needed.add(nodeOf(lit));
  return needed;
}
