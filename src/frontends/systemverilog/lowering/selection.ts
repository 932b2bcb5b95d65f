/** Reads and writes a part of a value. A read out of range gives `x`, and a write out of range does nothing (11.5.1). */
import { maskOf } from '../../../model/word/bits.ts';
import type { Term } from '../../../model/word/term.ts';
import type { Terms } from '../../../model/word/terms.ts';

/** One select. `outside` gives the value of bits that are out of range. */
export type Step = { readonly width: number; readonly outside: (width: number) => Term } & (
  | { readonly kind: 'fixed'; readonly low: number }
  /** One of the parts of `width` bits that the value is made of. The index is unsigned, and counts from the right. */
  | { readonly kind: 'element'; readonly index: Term }
  /** The bits from `start` up, which is signed. */
  | { readonly kind: 'window'; readonly start: Term }
);

const elementsOf = (terms: Terms, whole: Term, width: number): Term[] =>
  Array.from({ length: whole.width / width }, (_, index) => terms.slice(whole, index * width, width));

/** The part of the bits from `low` up that lies within `whole`. */
function clipped(low: number, width: number, whole: number): { from: number; to: number } {
  const from = Math.min(Math.max(low, 0), whole);
  return { from, to: Math.max(from, Math.min(low + width, whole)) };
}

/** How far a window is from the start of a value that has room for one more window on its right. */
function distanceOf(terms: Terms, start: Term, width: number, whole: number): Term {
  const bits = Math.max(start.width, Math.ceil(Math.log2(whole + 2 * width))) + 2;
  return terms.binary('add', terms.extend(start, bits, true), terms.number(width, bits));
}

function extractOne(terms: Terms, whole: Term, step: Step): Term {
  const { width, outside } = step;
  if (step.kind === 'element') return terms.select(step.index, elementsOf(terms, whole, width), outside(width));
  if (step.kind === 'window') {
    const distance = distanceOf(terms, step.start, width, whole.width);
    const padded = terms.concat([outside(width), whole, outside(width)]);
    const isNear = terms.compare('ult', distance, terms.number(whole.width + width, distance.width));
    return terms.ite(isNear, terms.slice(terms.shift('lshr', padded, distance), 0, width), outside(width));
  }
  const { from, to } = clipped(step.low, width, whole.width);
  if (to - from === width) return terms.slice(whole, from, width);
  if (from === to) return outside(width);
  return terms.concat([outside(from - step.low), terms.slice(whole, from, to - from), outside(step.low + width - to)]);
}

export const extract = (terms: Terms, whole: Term, steps: readonly Step[]): Term =>
  steps.reduce((value, step) => extractOne(terms, value, step), whole);

/** `whole` with the part that `steps` select replaced. */
export function replace(terms: Terms, whole: Term, steps: readonly Step[], part: Term): Term {
  if (steps.length === 0) return part;
  const [step, ...rest] = steps;
  const { width } = step;
  if (step.kind === 'element') {
    const { index } = step;
    const elements = elementsOf(terms, whole, width).map((element, at) =>
      terms.ite(isIndex(terms, index, at), replace(terms, element, rest, part), element),
    );
    return terms.concat(elements);
  }
  const inner = rest.length === 0 ? part : replace(terms, extractOne(terms, whole, step), rest, part);
  if (step.kind === 'window') {
    const distance = distanceOf(terms, step.start, width, whole.width);
    const moved = (value: Term): Term =>
      terms.slice(terms.shift('shl', terms.extend(value, whole.width + width), distance), width, whole.width);
    return terms.blend(moved(terms.number(-1, width)), moved(inner), whole);
  }
  const { from, to } = clipped(step.low, width, whole.width);
  return from === to ? whole : terms.insert(whole, from, terms.slice(inner, from - step.low, to - from));
}

/** Whether an unsigned term has the value `index`. */
export const isIndex = (terms: Terms, term: Term, index: number): Term =>
  index >= 2 ** term.width ? terms.false : terms.compare('eq', term, terms.number(index, term.width));

/** The bits of a value of `width` bits that `steps` may select: its longest static prefix (11.5.3). */
export function reachOf(width: number, steps: readonly Step[]): bigint {
  const [step, ...rest] = steps;
  if (step?.kind !== 'fixed') return maskOf(width);
  if (step.low >= width || step.low <= -step.width) return 0n;
  return (reachOf(step.width, rest) << BigInt(step.low)) & maskOf(width);
}
