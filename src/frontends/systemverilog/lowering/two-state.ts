/**
 * A value of a two-state type is never `x`, wherever it was read from: a member of a four-state structure, a word of a
 * memory, a place out of range, or the past before the first tick (IEEE 1800-2017, 7.2.1, 7.4.6 and 16.5.1).
 */
import { maskOf } from '../../../model/word/bits.ts';
import { type Term, valueOf } from '../../../model/word/term.ts';
import type { Type } from '../slang/types.ts';
import type { Execution } from './execution.ts';

/** The bits of a type that have two states. A packed type has two or four as a whole. */
function twoStateBits(type: Type): bigint {
  if (!type.isFourState) return type.kind === 'integral' || type.kind === 'unpacked' ? maskOf(type.width) : 0n;
  if (type.kind !== 'unpacked') return 0n;
  if (!type.array)
    return (type.fields ?? []).reduce((mask, field) => mask | (twoStateBits(field.type) << BigInt(field.low)), 0n);
  const { element } = type.array;
  const own = twoStateBits(element);
  return own === 0n ? 0n : own * (maskOf(type.width) / maskOf(element.width));
}

/** True for the usual terms that need no mark. They keep their shape, by which clocks and resets are recognised. */
function isSurelyKnown(run: Execution, term: Term): boolean {
  if (term.op === 'slice' || term.op === 'settled') return isSurelyKnown(run, term.operands[0]);
  if (term.op === 'concat') return term.operands.every((part) => isSurelyKnown(run, part));
  return (
    term.op === 'known' ||
    valueOf(term) !== undefined ||
    run.lowering.cellOfWire.get(term)?.variable.leaf.isFourState === false
  );
}

export function asReadFrom(run: Execution, type: Type, value: Term): Term {
  const { terms, setting } = run;
  const mask = valueOf(value) === undefined ? twoStateBits(type) : 0n;
  if (mask === 0n || isSurelyKnown(run, value)) return value;
  // Behind a wire, a value that is open stays any value, and does not fold to 0.
  const isOpen = value.op === 'constant' && value.origin?.kind !== 'literal' && setting.mode !== 'initial';
  return terms.blend(
    terms.number(mask, type.width),
    terms.known(isOpen ? terms.wire(value.width, value) : value),
    value,
  );
}
