/** Accesses to an array that is one long term, with element 0 in its lowest bits. */
import { type Term, valueOf } from '../../model/word/term.ts';
import type { Terms } from '../../model/word/terms.ts';

export function readElement(terms: Terms, array: Term, index: Term): Term {
  const length = 2 ** index.width;
  const width = array.width / length;
  const element = (at: number): Term => terms.slice(array, at * width, width);
  const fixed = valueOf(index);
  if (fixed !== undefined) return element(Number(fixed));
  return terms.select(
    index,
    Array.from({ length }, (_, at) => element(at)),
    terms.number(0, width),
  );
}

export function writeElement(terms: Terms, array: Term, index: Term, value: Term): Term {
  const length = 2 ** index.width;
  const fixed = valueOf(index);
  if (fixed !== undefined) return terms.insert(array, Number(fixed) * value.width, value);
  const hits = Array.from({ length }, (_, at) =>
    terms.repeat(terms.compare('eq', index, terms.number(at, index.width)), value.width),
  );
  return terms.blend(terms.concat(hits), terms.repeat(value, length), array);
}
