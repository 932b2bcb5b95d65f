/**
 * Recursive learning (Kunz and Pradhan, "Recursive learning: a new implication technique for efficient solutions to CAD
 * problems"). Each way to justify a gate is tried alone, with all that can be learnt from it one level less deep. What
 * all the ways that do not conflict have in common is necessary.
 */
import { isNegated, type Lit, litOf, nodeOf, not, notIf } from '../../../model/aig/aig.ts';
import type { Implications } from './implications.ts';

export type Outcome = 'found' | 'impossible' | 'unknown';

export interface Effort {
  /** How deep to learn after each decision. */
  readonly depth: number;
  readonly backtracks: number;
  /** Decide on inputs alone, as PODEM does. That suits parity trees, whose inner signals conflict only far below. */
  readonly onInputs?: boolean;
}

export class Learner {
  readonly #values: Implications;
  readonly #isInterrupted: () => boolean;
  readonly #triesOpenGates: boolean;

  /**
   * With `triesOpenGates`, gates whose output has no value are tried too. A search needs none of that, but it finds what follows
   * forwards through reconverging paths.
   */
  constructor(values: Implications, isInterrupted: () => boolean = () => false, triesOpenGates = false) {
    this.#values = values;
    this.#isInterrupted = isInterrupted;
    this.#triesOpenGates = triesOpenGates;
  }

  /** Assigns what is necessary, from the gates that the trail touches after `from`. False if the values are contradictory. */
  learn(depth: number, from: number): boolean {
    const values = this.#values;
    const { trail, fanouts } = values;
    if (!values.propagate()) return false;
    if (depth === 0) return true;
    const tried = new Set<number>();
    for (let at = from; at < trail.length && !(depth > 1 && this.#isInterrupted()); at++) {
      const node = nodeOf(trail[at]);
      for (let index = -1; index < fanouts[node].length; index++) {
        const gate = index < 0 ? node : fanouts[node][index];
        if (!this.#isWorthTrying(gate) || tried.has(gate)) continue;
        const length = trail.length;
        if (!this.learnFrom(gate, depth)) return false;
        if (trail.length > length) tried.clear();
        tried.add(gate);
      }
    }
    return true;
  }

  /** Tries the justifications of one gate. */
  learnFrom(gate: number, depth: number): boolean {
    const values = this.#values;
    const mark = values.trail.length;
    const necessary: Lit[] = [];
    let common: Lit[] | undefined;
    for (const way of values.justificationsOf(gate)) {
      values.assume(way);
      if (this.learn(depth - 1, mark)) common = common?.filter((lit) => values.isTrue(lit)) ?? values.trail.slice(mark);
      else necessary.push(not(way));
      values.undo(mark);
      if (common?.length === 0) break;
    }
    if (!common) return false;
    for (const lit of [...necessary, ...common]) {
      values.assume(lit);
      if (!values.propagate()) return false;
    }
    return true;
  }

  /** Looks for values of inputs that justify every gate, from the trail's place `from` on. They stay assigned if it finds them. */
  justify(from: number, { depth, backtracks, onInputs = false }: Effort): Outcome {
    const values = this.#values;
    const decisions: { readonly mark: number; readonly lit: Lit }[] = [];
    for (let [mark, left] = [from, backtracks]; ;) {
      if (this.learn(depth, mark)) {
        const gate = this.#lastUnjustified(from);
        if (gate === 0) return 'found';
        const lit = onInputs ? this.#inputFor(this.#easiestWay(gate)) : this.#easiestWay(gate);
        decisions.push({ mark: (mark = values.trail.length), lit });
        values.assume(lit);
        continue;
      }
      const last = decisions.pop();
      if (!last) return 'impossible';
      if (left-- === 0 || this.#isInterrupted()) return 'unknown';
      values.undo((mark = last.mark));
      values.assume(not(last.lit));
    }
  }

  /** Learns ever deeper until `justify` has an answer. With `unknown`, the values are left for the caller to undo. */
  decide(from: number, deepest = Infinity): Outcome {
    const values = this.#values;
    for (let depth = 0; depth <= deepest && !this.#isInterrupted(); depth++) {
      if (!this.learn(depth, from)) return 'impossible';
      const mark = values.trail.length;
      for (const onInputs of [false, true]) {
        const outcome = this.justify(from, { depth: Math.max(0, depth - 1), backtracks: 10 << depth, onInputs });
        if (outcome !== 'unknown') return outcome;
        values.undo(mark);
      }
    }
    return 'unknown';
  }

  /**
   * Assigns all that is necessary. At unlimited depth, one gate a level is enough, and a level can stop at its first way that
   * does not conflict, for only a value that this has too can still be common. What is left of the recursion is `decide`.
   */
  learnFully(): Outcome {
    const values = this.#values;
    if (!values.propagate()) return 'impossible';
    let candidates: Lit[] | undefined;
    const attempt = (lit?: Lit): Outcome => {
      const mark = values.trail.length;
      if (lit !== undefined) values.assume(lit);
      const outcome = this.decide(0);
      if (outcome === 'found') {
        // With every gate justified, the other inputs may be anything.
        for (let node = 1; node < values.size; node++) {
          if (values.kindOf(node) !== 'input' || !values.isOpen(litOf(node))) continue;
          values.assume(litOf(node));
          values.propagate();
        }
        candidates = candidates?.filter((each) => values.isTrue(each)) ?? values.trail.slice(mark);
      }
      values.undo(mark);
      return outcome;
    };
    const first = attempt();
    for (let lit; first === 'found' && (lit = candidates?.pop()) !== undefined;) {
      const outcome = values.isTrue(lit) ? 'found' : attempt(not(lit));
      if (outcome === 'unknown') return outcome;
      if (outcome === 'impossible') values.assume(lit);
      values.propagate();
    }
    return first;
  }

  #isWorthTrying(gate: number): boolean {
    const values = this.#values;
    return (
      values.isUnjustified(gate) ||
      (this.#triesOpenGates && values.isOpen(litOf(gate)) && values.kindOf(gate) !== 'input')
    );
  }

  /** The one nearest the outputs, or 0. */
  #lastUnjustified(from: number): number {
    const values = this.#values;
    const { demands, trail } = values;
    let last = 0;
    for (let index = demands.length - 1; index >= 0 && demands[index] >= from; index--) {
      const node = nodeOf(trail[demands[index]]);
      if (node > last && values.isUnjustified(node)) last = node;
    }
    return last;
  }

  /** A value of an open input that works towards an open literal. */
  #inputFor(wanted: Lit): Lit {
    const values = this.#values;
    const { costs } = values;
    let lit = wanted;
    for (let kind; (kind = values.kindOf(nodeOf(lit))) !== 'input';) {
      const open = values.operands[nodeOf(lit)].filter((each) => values.isOpen(each));
      // One is enough to make an AND false. Otherwise all are needed, and the hardest comes first.
      if (kind === 'and' && isNegated(lit))
        lit = open.map(not).reduce((best, each) => (costs[each] < costs[best] ? each : best));
      else if (kind === 'and' || open.length > 1)
        lit = open.reduce((best, each) => (costs[each] > costs[best] ? each : best));
      else lit = notIf(open[0], isNegated(lit) !== values.operands[nodeOf(lit)].some((each) => values.isTrue(each)));
    }
    return lit;
  }

  #easiestWay(gate: number): Lit {
    const { costs } = this.#values;
    return this.#values.justificationsOf(gate).reduce((best, lit) => (costs[lit] < costs[best] ? lit : best));
  }
}
