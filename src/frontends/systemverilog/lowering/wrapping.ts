/**
 * Yosys's `prep` cuts each address of a RAM down to the bits that its words need, and proofs that are written for it
 * read a FIFO by a pointer with one bit more. The standard gives such a read `x`, so the word that Yosys picks is one of
 * its values. A write past the end still does nothing.
 */
import { valueOf } from '../../../model/word/term.ts';
import { lowestOf } from '../slang/types.ts';
import type { Effects } from './effects.ts';
import type { Execution, Reference } from './execution.ts';
import type { Lowering } from './lowering.ts';

/** A RAM is an array of words from 0 on, which only non-blocking assignments at a clock change. */
export function markWrappedReads(
  lowering: Lowering,
  processes: readonly { readonly kind: string; readonly effects: Effects }[],
): void {
  const others = new Set(
    processes.flatMap(({ kind, effects }) => [...effects.now, ...(kind === 'clocked' ? [] : effects.later)]),
  );
  for (const variable of lowering.variables.values()) {
    const { type, leaf, cellCount, isHidden } = variable;
    const isPlain = cellCount > 1 && type.array?.element === leaf && lowestOf(type.array) === 0;
    variable.wrapsReads = isPlain && !isHidden && !others.has(variable);
  }
}

export function wrapped({ lowering, terms }: Execution, reference: Reference): Reference {
  const { variable, subscripts, node } = reference;
  if (!variable.wrapsReads || subscripts.length !== 1) return reference;
  const [{ index, length }] = subscripts;
  const bits = Math.ceil(Math.log2(length));
  if (index.width <= bits || valueOf(terms.slice(index, bits, index.width - bits)) === 0n) return reference;
  lowering.warn(
    node,
    `this read of '${variable.symbol.name}' takes only the low ${bits} bit${bits > 1 ? 's' : ''} of its address, as in Yosys; 'prep -memx' makes a read past the end any value`,
  );
  return { ...reference, subscripts: [{ ...subscripts[0], index: terms.slice(index, 0, bits) }] };
}
