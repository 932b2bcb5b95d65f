import { Clause, clauseAt, GARBAGE, Literal, QUEUED } from './clause';
import { counts, removeClause, signatureOf, strengthen, subsumers } from './occurrences';
import { statistics } from './statistics';
import { literalMarks, NO_LITERAL } from './variables';
import { watchesOf } from './watches';

const MAX_OCCURRENCES = 1000;

/**
 * Takes a clause off the queue, removes those that it subsumes, and shortens those that it subsumes but for one
 * negated literal (Eén and Biere). All of them contain its rarest variable, and signatures rule out most of the
 * clauses that do without reading them.
 */
export function subsumeWithNext(): void {
  const clause = subsumers.pop();
  clause.flags &= ~QUEUED;
  if (clause.has(GARBAGE)) return;
  let rarest = NO_LITERAL;
  let fewest = MAX_OCCURRENCES;
  for (let i = 0; i < clause.size; i++) {
    const literal = clause.literals[i];
    const count = counts[literal] + counts[literal ^ 1];
    if (count >= fewest) continue;
    rarest = literal;
    fewest = count;
  }
  statistics.ticks += clause.size;
  if (rarest === NO_LITERAL) return;
  for (let i = 0; i < clause.size; i++) literalMarks[clause.literals[i]] = 1;
  const signature = signatureOf(clause);
  subsumeAmong(rarest, clause, signature);
  subsumeAmong(rarest ^ 1, clause, signature);
  for (let i = 0; i < clause.size; i++) literalMarks[clause.literals[i]] = 0;
}

/** Goes backwards, because strengthening may take the current entry out of the list. */
function subsumeAmong(literal: Literal, clause: Clause, signature: i32): void {
  const list = watchesOf(literal);
  statistics.ticks += 1 + (list.length >> 3);
  for (let entry = list.end; entry !== list.begin;) {
    entry = entry.previous;
    if (signature & ~entry.blocker) continue;
    const other = clauseAt(entry.reference);
    statistics.ticks++;
    if (other === clause || other.has(GARBAGE) || other.size < clause.size) continue;
    let shared = 0;
    let negated = NO_LITERAL;
    for (let i = 0; i < other.size; i++) {
      shared += literalMarks[other.literals[i]];
      if (literalMarks[other.literals[i] ^ 1]) negated = other.literals[i];
    }
    if (shared === clause.size) {
      statistics.subsumed++;
      removeClause(other);
    } else if (shared === clause.size - 1 && negated !== NO_LITERAL) {
      statistics.strengthened++;
      strengthen(other, negated);
    }
  }
}
