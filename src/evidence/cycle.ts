import {
  type Aig,
  FALSE,
  firstGate,
  isNegated,
  type Lit,
  nodeCount,
  nodeOf,
  not,
  notIf,
  translate,
  TRUE,
} from '../model/aig/aig.ts';
import { NO_LIT } from '../model/aig/cone.ts';
import type { Check, Formula } from './formula.ts';

/** One conjunct of a premise or goal: `high` equals `low`, which is a lower node or a constant. */
interface Fact {
  readonly high: Lit;
  readonly low: Lit;
  readonly isGoal: boolean;
}

/** One cycle of a graph, copied into a formula as far as it is read. */
export class Cycle {
  readonly #formula: Formula;
  readonly #aig: Aig;
  readonly #leaf: (node: number) => Lit | undefined;
  /** The formula's literal for each node copied so far. */
  readonly #table: Int32Array;

  /** `leaf` gives the value of an input or a latch, or undefined to leave it free. */
  constructor(formula: Formula, aig: Aig, leaf: (node: number) => Lit | undefined = () => undefined) {
    this.#formula = formula;
    this.#aig = aig;
    this.#leaf = leaf;
    this.#table = new Int32Array(nodeCount(aig)).fill(NO_LIT, 1);
  }

  value(lit: Lit): Lit {
    const table = this.#table;
    const { gates } = this.#formula;
    for (const stack = [nodeOf(lit)]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      if (table[node] !== NO_LIT) {
        stack.pop();
      } else if (node < firstGate(this.#aig)) {
        table[node] = this.#leaf(node) ?? gates.input();
      } else {
        const [left, right] = this.#operands(node);
        if (table[nodeOf(left)] === (left & 1) || table[nodeOf(right)] === (right & 1)) table[node] = FALSE;
        else if (table[nodeOf(left)] === NO_LIT) stack.push(nodeOf(left));
        else if (table[nodeOf(right)] === NO_LIT) stack.push(nodeOf(right));
        else table[node] = gates.and(translate(table, left), translate(table, right));
      }
    }
    return translate(table, lit);
  }

  /**
   * Assumes `premises`, and says whether `goals` follow.
   *
   * Conjuncts are taken one at a time, lowest node first. Once a node is known to equal another, its readers read that
   * other one, so that equal logic becomes the same logic and the solver is left with small questions. A goal that
   * comes before some premise and is not easy without it waits until the end.
   */
  *establish(premises: readonly Lit[], goals: readonly Lit[] = []): Check<boolean> {
    const facts = [...this.#conjuncts(premises, false), ...this.#conjuncts(goals, true)];
    facts.sort((a, b) => nodeOf(a.high) - nodeOf(b.high));
    const lastPremise = facts.findLastIndex((fact) => !fact.isGoal);
    for (const [index, fact] of facts.entries()) {
      const early = index < lastPremise;
      if (yield* this.#admit(fact, !early)) continue;
      if (!early) return false;
      facts.push(fact);
    }
    return true;
  }

  *#admit({ high, low, isGoal }: Fact, persist: boolean): Check<boolean> {
    const target = this.value(low);
    const clauses =
      low === TRUE
        ? [this.#disjuncts(high).map((lit) => this.value(lit))]
        : [
            [this.value(high), not(target)],
            [not(this.value(high)), target],
          ];
    const isIdentity =
      isGoal && this.#formula.triesWindows && (yield* this.#formula.isIdentity(this.value(high), target));
    for (const clause of isIdentity ? [] : clauses) {
      if (isGoal && !(yield* this.#formula.implies(clause, persist))) return false;
      this.#formula.assume(clause);
    }
    if (high > TRUE) this.#table[nodeOf(high)] = notIf(target, isNegated(high));
    return true;
  }

  #conjuncts(roots: readonly Lit[], isGoal: boolean): Fact[] {
    const facts: Fact[] = [];
    const parts = new Set(roots);
    for (const lit of parts) {
      const equality = this.#equality(lit);
      if (equality !== undefined) facts.push({ high: equality[0], low: equality[1], isGoal });
      else if (isNegated(lit) || !this.#isGate(lit)) facts.push({ high: lit, low: TRUE, isGoal });
      else for (const operand of this.#operands(nodeOf(lit))) parts.add(operand);
    }
    return facts;
  }

  /** Literals whose disjunction is `root`. */
  #disjuncts(root: Lit): Lit[] {
    const leaves: Lit[] = [];
    const parts = new Set([root]);
    for (const lit of parts) {
      if (!isNegated(lit) || !this.#isGate(lit) || this.#table[nodeOf(lit)] !== NO_LIT) leaves.push(lit);
      else for (const operand of this.#operands(nodeOf(lit))) parts.add(not(operand));
    }
    return leaves.filter((lit) => lit !== FALSE);
  }

  /** `[high, low]` if `lit` is three gates that say `high == low`. */
  #equality(lit: Lit): [Lit, Lit] | undefined {
    if (!this.#isGate(lit)) return undefined;
    const halves = this.#operands(nodeOf(lit));
    if (!halves.every((half) => isNegated(half) && this.#isGate(half))) return undefined;
    const [[a, b], [c, d]] = halves.map((half) => this.#operands(nodeOf(half)).sort((x, y) => y - x));
    const isExclusiveOr = a === not(c) && b === not(d) && nodeOf(a) > nodeOf(b);
    return isExclusiveOr ? [a, notIf(b, !isNegated(lit))] : undefined;
  }

  #isGate(lit: Lit): boolean {
    return nodeOf(lit) >= firstGate(this.#aig);
  }

  #operands(gate: number): [Lit, Lit] {
    const at = 2 * (gate - firstGate(this.#aig));
    return [this.#aig.gates[at] as Lit, this.#aig.gates[at + 1] as Lit];
  }
}
