import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, firstLatch, type Lit, litOf, translate, TRUE } from '../../model/aig/aig.ts';
import { copyUnknowns, copyValues, type Side } from './side.ts';

const MOST_ROUNDS = 32;

/**
 * The gold registers that never hold anything: they have no initial value, and only keep what they have or take an `x`.
 * Synthesis leaves an `x` in their place, so they must be read as one from the start.
 */
export function voidRegisters(gold: Side, inputCount: number): Set<number> {
  const { aig } = gold;
  const step = (assumed: ReadonlySet<number>): { values: Int32Array; unknowns: Int32Array } => {
    const builder = new AigBuilder();
    const state = {
      values: Array.from(aig.next, (_, latch) => (assumed.has(latch) ? FALSE : builder.input())),
      unknown: Array.from(aig.next, (_, latch) => (assumed.has(latch) ? TRUE : FALSE)),
    };
    const inputs = Array.from({ length: inputCount }, () => builder.input());
    const values = copyValues(builder, gold, state, { inputs, choices: [] });
    return { values, unknowns: copyUnknowns(builder, gold, state, values) };
  };
  const open = [...aig.next.keys()].filter((latch) => aig.reset[latch] === litOf(firstLatch(aig) + latch));
  if (open.length === 0) return new Set();
  const { unknowns: direct } = step(new Set());
  let found = new Set(open.filter((latch) => direct[aig.next[latch] >> 1] !== FALSE));
  for (let round = 0; found.size > 0 && round < MOST_ROUNDS; round++) {
    const { values, unknowns } = step(found);
    const stays = (next: Lit): boolean => unknowns[next >> 1] === TRUE && translate(values, next) === FALSE;
    const kept = [...found].filter((latch) => stays(aig.next[latch] as Lit));
    if (kept.length === found.size) return found;
    found = new Set(kept);
  }
  return new Set();
}
