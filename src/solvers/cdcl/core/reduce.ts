/** Forgets learnt clauses, in three tiers by glue (Oh), and packs the rest together. */
import { freeChunks, Vector } from '../../wasm/core/memory';
import { payloadOf, ranked, Ranked, sortByKey } from '../../wasm/core/sort';
import {
  Clause,
  clauseAt,
  CORE_GLUE,
  GARBAGE,
  learntRegion,
  learnts,
  Literal,
  LOCKED,
  MIDDLE_GLUE,
  newClause,
  REDUCIBLE,
  Reference,
  referenceTo,
} from './clause';
import { interval } from './options';
import { statistics } from './statistics';
import { isReducible, rootSize, trail } from './trail';
import { literalMarks, variableOf } from './variables';
import { watchesOf } from './watches';

const FIRST_INTERVAL = 1000;
const LEAST_INTERVAL = 300;
const INTERVAL_GROWTH = 25.0;
/** The share of the competing clauses that goes. */
const DROPPED_PERCENT = 75;
const CORE_GRACE = 30;
const MIDDLE_GRACE = 2;

let lastReduction: i64 = 0;
let distance: i64 = FIRST_INTERVAL;
const candidates = new Vector<Ranked>();
/** The literals that watch a reducible clause. */
const watching = new Vector<Literal>();

export function reductionIsDue(): bool {
  return statistics.conflicts - lastReduction > interval(distance);
}

export function reduce(): void {
  statistics.reductions++;
  for (let i = rootSize(); i < trail.size; i++) {
    const reason = variableOf(trail.literals[i]).reason;
    if (isReducible(reason)) clauseAt(reason).flags |= LOCKED;
  }
  markUseless();
  pack();
  lastReduction = statistics.conflicts;
  distance = LEAST_INTERVAL + i64(INTERVAL_GROWTH * sqrt(f64(statistics.conflicts)));
}

/** How many reductions a clause may sit idle through before it has to compete. */
function grace(clause: Clause): i32 {
  const glue = i32(clause.glue);
  return glue <= CORE_GLUE ? CORE_GRACE : glue <= MIDDLE_GLUE ? MIDDLE_GRACE : 0;
}

function markUseless(): void {
  candidates.clear();
  for (let i = 0; i < learnts.length; i++) {
    const clause = learnts[i];
    const idle = i32(clause.idle);
    clause.idle = u8(min(idle + 1, 255));
    if (clause.has(GARBAGE | LOCKED) || idle < grace(clause)) continue;
    candidates.push(ranked(~((u32(clause.glue) << 16) | min(clause.size, 0xffff)), i));
  }
  sortByKey(candidates);
  const count = i32((i64(candidates.length) * DROPPED_PERCENT) / 100);
  for (let i = 0; i < count; i++) learnts[payloadOf(candidates[i])].flags |= GARBAGE;
}

/** Where a clause went. `pack` leaves this in place of its first literal. */
function forwarded(reference: Reference): Reference {
  return clauseAt(reference).literals[0];
}

function pack(): void {
  const chunks = learntRegion.detach();
  const count = learnts.length;
  // The survivors are pushed over the front of the list as it is read.
  learnts.clear();
  for (let i = 0; i < count; i++) {
    const clause = learnts.data[i];
    noteWatching(clause.literals[0]);
    noteWatching(clause.literals[1]);
    if (clause.has(GARBAGE)) continue;
    const copy = newClause(clause.literals, clause.size, clause.flags & ~LOCKED, clause.glue);
    copy.idle = clause.idle;
    clause.literals[0] = referenceTo(copy);
  }
  while (watching.length > 0) updateWatches(watching.pop());
  for (let i = rootSize(); i < trail.size; i++) {
    const variable = variableOf(trail.literals[i]);
    if (isReducible(variable.reason)) variable.reason = forwarded(variable.reason);
  }
  freeChunks(chunks);
  statistics.ticks += 4 * i64(count);
}

function noteWatching(literal: Literal): void {
  if (literalMarks[literal] === 0) watching.push(literal);
  literalMarks[literal] = 1;
}

function updateWatches(literal: Literal): void {
  literalMarks[literal] = 0;
  const list = watchesOf(literal);
  let write = list.begin;
  for (let read = write; read !== list.end; read = read.next) {
    write.copy(read);
    if (read.reference & REDUCIBLE) {
      if (clauseAt(read.reference).has(GARBAGE)) continue;
      write.reference = forwarded(read.reference);
    }
    write = write.next;
  }
  list.end = write;
}
