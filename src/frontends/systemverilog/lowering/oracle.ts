/**
 * The three questions that reading a design puts to the SAT solver: whether a loop can run once more, whether a
 * procedure can leave a variable unassigned, and whether a combinational loop can be open. In each, "yes" is safe.
 */
import { AigBuilder } from '../../../model/aig/aig-builder.ts';
import { isConstant, type Lit, nodeOf, TRUE } from '../../../model/aig/aig.ts';
import type { Oracle } from '../../../model/aig/false-loops.ts';
import { Blaster } from '../../../model/word/blaster.ts';
import { isRail } from '../../../model/word/rails.ts';
import { type Term, valueOf } from '../../../model/word/term.ts';
import { Solver } from '../../../solvers/cdcl/solver.ts';

const MAX_CONFLICTS = 100_000;

/** Answers whether a literal can be true. `fanins` gives the two operands of a gate, or none for a free node. */
function satisfier(fanins: (node: number) => readonly Lit[]): (lit: Lit) => boolean {
  const solver = new Solver({ eliminate: false });
  const encoded = new Map([[0, 2 * solver.newVariable()]]);
  solver.addClause([1]);
  const pending: number[] = [];
  const literal = (lit: Lit): number => {
    const node = nodeOf(lit);
    if (!encoded.has(node)) {
      encoded.set(node, 2 * solver.newVariable());
      pending.push(node);
    }
    return (encoded.get(node) ?? 0) ^ (lit & 1);
  };
  return (lit) => {
    const goal = literal(lit);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const [output, operands] = [encoded.get(node) ?? 0, fanins(node).map(literal)];
      for (const operand of operands) solver.addClause([output ^ 1, operand]);
      if (operands.length > 0) solver.addClause([output, ...operands.map((operand) => operand ^ 1)]);
    }
    return solver.solve([goal], { conflicts: MAX_CONFLICTS }) !== 'unsat';
  };
}

export const loopOracle: Oracle = (draft, opaque) =>
  satisfier((node) => {
    const { builder } = draft;
    if (opaque.has(node)) return [];
    if (builder.isGate(node)) return [builder.left(node), builder.right(node)];
    const definition = draft.definitionOf(node);
    return definition === undefined ? [] : [definition];
  });

const FREE = new Set<Term['op']>(['wire', 'fault', 'register', 'past', 'firstTick', 'read']);

/** Decides conditions in which every signal may have any value. */
export class Conditions {
  #builder = new AigBuilder();
  #blaster = this.#newBlaster();
  #ask?: (lit: Lit) => boolean;
  #isFresh = false;

  canBeTrue(condition: Term): boolean {
    if (valueOf(condition) !== undefined) return valueOf(condition) === 1n;
    // Questions about one procedure share their gates, but those of a whole design would only slow the solver down.
    if (this.#builder.size > 20_000 && this.#isFresh) {
      this.#builder = new AigBuilder();
      [this.#blaster, this.#ask] = [this.#newBlaster(), undefined];
    }
    this.#isFresh = false;
    const builder = this.#builder;
    const lit = this.#blaster.bit(condition);
    if (isConstant(lit)) return lit === TRUE;
    this.#ask ??= satisfier((node) => (builder.isGate(node) ? [builder.left(node), builder.right(node)] : []));
    return this.#ask(lit);
  }

  /** Says that the questions from here on are about another procedure. */
  nextProcedure(): void {
    this.#isFresh = true;
  }

  #newBlaster(): Blaster {
    const blaster: Blaster = new Blaster(this.#builder, {
      given: ({ op, width }) => (FREE.has(op) || isRail(op) ? blaster.inputs(width) : undefined),
    });
    return blaster;
  }
}
