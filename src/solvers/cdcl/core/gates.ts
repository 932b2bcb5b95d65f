/**
 * Finds clauses that define a variable, and flags them `GATE`. Elimination then needs only the resolvents of a defining
 * clause with another (Eén and Biere). The occurrence lists of the variable must hold no dead clauses.
 */
import { Clause, clauseAt, GATE, Literal, NO_CLAUSE, Reference } from './clause';
import { statistics } from './statistics';
import { literalMarks } from './variables';
import { watchesOf } from './watches';

/** The search for a multiplexer is cubic in the number of clauses. */
const MAX_MULTIPLEXER_OCCURRENCES = 40;

export function findGate(pivot: Literal): bool {
  return findConjunction(pivot) || findConjunction(pivot ^ 1) || findMultiplexer(pivot);
}

export function clearGate(literal: Literal): void {
  const list = watchesOf(literal);
  for (let entry = list.begin; entry !== list.end; entry = entry.next) clauseAt(entry.reference).flags &= ~GATE;
}

function partner(binary: Clause, literal: Literal): Literal {
  return binary.literals[0] ^ binary.literals[1] ^ literal;
}

const IMPLIED: u8 = 1;
const OPERAND: u8 = 2;

/** `output = a ∧ b ∧ …`: a binary clause `¬output ∨ a` for each operand, and `output ∨ ¬a ∨ ¬b ∨ …`. */
function findConjunction(output: Literal): bool {
  const binaries = watchesOf(output ^ 1);
  for (let entry = binaries.begin; entry !== binaries.end; entry = entry.next) {
    const clause = clauseAt(entry.reference);
    if (clause.size === 2) literalMarks[partner(clause, output ^ 1)] = IMPLIED;
  }
  const bases = watchesOf(output);
  let found = false;
  for (let entry = bases.begin; entry !== bases.end && !found; entry = entry.next) {
    const base = clauseAt(entry.reference);
    found = true;
    for (let i = 0; i < base.size && found; i++) {
      found = base.literals[i] === output || literalMarks[base.literals[i] ^ 1] !== 0;
    }
    if (!found) continue;
    base.flags |= GATE;
    for (let i = 0; i < base.size; i++) if (base.literals[i] !== output) literalMarks[base.literals[i] ^ 1] = OPERAND;
  }
  for (let entry = binaries.begin; entry !== binaries.end; entry = entry.next) {
    const clause = clauseAt(entry.reference);
    if (clause.size !== 2) continue;
    if (literalMarks[partner(clause, output ^ 1)] === OPERAND) clause.flags |= GATE;
    literalMarks[partner(clause, output ^ 1)] = 0;
  }
  statistics.ticks += binaries.length + bases.length;
  return found;
}

function contains(ternary: Clause, literal: Literal): bool {
  return ternary.literals[0] === literal || ternary.literals[1] === literal || ternary.literals[2] === literal;
}

/** For the clause `output ∨ select ∨ data`, the clause `¬output ∨ select ∨ ¬data`. */
function findConverse(ternary: Clause, output: Literal, select: Literal): Reference {
  const data = ternary.literals[0] ^ ternary.literals[1] ^ ternary.literals[2] ^ output ^ select;
  const list = watchesOf(output ^ 1);
  statistics.ticks += list.length >> 2;
  for (let entry = list.begin; entry !== list.end; entry = entry.next) {
    const clause = clauseAt(entry.reference);
    if (clause.size === 3 && contains(clause, select) && contains(clause, data ^ 1)) return entry.reference;
  }
  return NO_CLAUSE;
}

/** Four ternary clauses that tie `output` to one literal if `select` is true and to another if not, as XOR does too. */
function findMultiplexer(output: Literal): bool {
  const list = watchesOf(output);
  if (list.length > MAX_MULTIPLEXER_OCCURRENCES) return false;
  for (let entry = list.begin; entry !== list.end; entry = entry.next) {
    const first = clauseAt(entry.reference);
    if (first.size !== 3) continue;
    for (let i = 0; i < 3; i++) {
      const select = first.literals[i];
      if (select === output) continue;
      for (let later = entry.next; later !== list.end; later = later.next) {
        const second = clauseAt(later.reference);
        if (second.size !== 3 || !contains(second, select ^ 1)) continue;
        const third = findConverse(first, output, select);
        if (third === NO_CLAUSE) break;
        const fourth = findConverse(second, output, select ^ 1);
        if (fourth === NO_CLAUSE) continue;
        first.flags |= GATE;
        second.flags |= GATE;
        clauseAt(third).flags |= GATE;
        clauseAt(fourth).flags |= GATE;
        return true;
      }
    }
  }
  return false;
}
