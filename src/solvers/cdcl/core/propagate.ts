import { BINARY, clauseAt, Literal, NO_CLAUSE, Reference } from './clause';
import { deriveEmptyClause } from './proof';
import { statistics } from './statistics';
import { binaryReason, currentLevel, trail } from './trail';
import { values, variableOf } from './variables';
import { watchesOf } from './watches';

/**
 * Unit propagation with two watched literals. Returns a falsified clause, or `NO_CLAUSE`.
 *
 * Most of the solver's time goes here, and most of that in waiting for clauses to arrive from memory. So a watch
 * carries a blocking literal (Chu, Harwood and Stuckey), a binary clause is handled from its watch alone, and the
 * search for a new watch resumes where it last ended (Gent). The state is copied into locals, and assignment is
 * written out once, because the compiler reloads a global after every store to memory.
 */
export function propagate(): Reference {
  const value = values;
  const assigned = trail.literals;
  const level = currentLevel();
  let size = trail.size;
  let next = trail.propagated;
  let conflict = NO_CLAUSE;
  let ticks = 0;

  while (next < size && conflict === NO_CLAUSE) {
    const falsified = assigned[next++] ^ 1;
    const list = watchesOf(falsified);
    const end = list.end;
    let read = list.begin;
    let write = read;
    ticks += 1 + (list.length >> 3);

    while (read !== end) {
      let implied = read.blocker;
      let reason = read.reference;
      write.copy(read);
      read = read.next;
      write = write.next;
      let impliedValue = value[implied];
      if (impliedValue > 0) continue;

      if (reason & BINARY) {
        if (impliedValue === 0) reason = binaryReason(falsified);
      } else {
        ticks++;
        const clause = clauseAt(reason);
        const literals = clause.literals;
        implied = literals[0] ^ literals[1] ^ falsified;
        impliedValue = value[implied];
        if (impliedValue > 0) {
          write.previous.blocker = implied;
          continue;
        }

        const start = i32(clause.position);
        const length = clause.size;
        let index = start;
        let replacement: Literal;
        let found: bool;
        do {
          replacement = literals[index];
          found = value[replacement] >= 0;
          if (found) break;
          index = index + 1 === length ? 2 : index + 1;
        } while (index !== start);

        if (found) {
          clause.position = u8(min(index, 255));
          if (value[replacement] > 0) {
            write.previous.blocker = replacement;
            continue;
          }
          literals[0] = implied;
          literals[1] = replacement;
          literals[index] = falsified;
          watchesOf(replacement).push(implied, reason);
          write = write.previous;
          ticks++;
          continue;
        }
      }

      if (impliedValue < 0) {
        conflict = reason;
        for (; read !== end; read = read.next, write = write.next) write.copy(read);
        break;
      }
      const variable = variableOf(implied);
      value[implied] = 1;
      value[implied ^ 1] = -1;
      variable.level = level;
      variable.reason = reason;
      variable.position = size;
      assigned[size++] = implied;
    }
    list.end = write;
  }

  statistics.propagations += next - trail.propagated;
  statistics.ticks += ticks;
  trail.size = size;
  trail.propagated = next;
  return conflict;
}

export function propagateAtRoot(): void {
  assert(currentLevel() === 0);
  if (!trail.inconsistent && propagate() !== NO_CLAUSE) deriveEmptyClause();
}
