import { firstLatch, type Lit, litOf } from '../../model/aig/aig.ts';
import type { ParsedAiger } from './aiger-file.ts';

/**
 * The signals that a witness circuit shares with its model, as pairs of its own literal and the model's: from a
 * `MAPPING` comment or from symbols such as `= 4`. Undefined if it has neither and shares them by position; a string
 * says what is wrong.
 */
export function readMapping(
  witness: ParsedAiger,
  resolveInModel: (fileLiteral: number) => Lit | undefined,
): [Lit, Lit][] | string | undefined {
  const pairs: { own?: Lit; other: number; text: string }[] = [];
  const start = witness.comment.findIndex((line) => line.startsWith('MAPPING '));
  if (start >= 0) {
    const count = Number(witness.comment[start].slice('MAPPING '.length));
    const rows = witness.comment.slice(start + 1, start + 1 + count);
    if (rows.length !== count) return `'${witness.comment[start]}' is not followed by that many pairs`;
    for (const text of rows) {
      const match = /^\s*(\d+)\s+(\d+)\s*$/.exec(text);
      if (!match) return `'${text}' in its mapping is not a pair of literals`;
      pairs.push({ own: witness.resolve(Number(match[1])), other: Number(match[2]), text });
    }
  } else {
    for (const [position, name] of witness.symbols) {
      const match = /^[il]/.test(position) && /^=\s*(\d+)/.exec(name);
      if (!match) continue;
      const own = litOf((position[0] === 'i' ? 1 : firstLatch(witness.aig)) + Number(position.slice(1)));
      pairs.push({ own, other: Number(match[1]), text: `${position} ${name}` });
    }
    if (pairs.length === 0) return undefined;
  }
  const mapping: [Lit, Lit][] = [];
  for (const { own, other, text } of pairs) {
    const inModel = resolveInModel(other);
    if (own === undefined || inModel === undefined) return `'${text}' maps a literal that is not defined`;
    mapping.push([own, inModel]);
  }
  return mapping;
}
