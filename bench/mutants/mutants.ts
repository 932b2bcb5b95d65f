/** Draws mutants of a module at random. */
import { createHash } from 'node:crypto';
import { lex } from '../../src/frontends/systemverilog/source/lexer.ts';
import { placeOf, SourceFile } from '../../src/frontends/systemverilog/source/token.ts';
import { editsOf, sourceOf } from './edits.ts';

export interface Mutant {
  readonly source: string;
  /** Where it differs from the original, and how. */
  readonly change: string;
}

/** Gives whole numbers below a limit. The same seed gives the same ones. */
function randomOf(seed: string): (limit: number) => number {
  let drawn = 0;
  return (limit) => createHash('sha256').update(`${seed} ${drawn++}`).digest().readUInt32LE() % limit;
}

const fingerprintOf = (source: string): string =>
  lex(new SourceFile('', source))
    .map(({ text }) => text)
    .join(' ');

/**
 * All mutants with one edit, in random order, no two with the same tokens. The family is drawn before the edit, or
 * swapped names would crowd out the rest.
 */
export function* mutantsOf(file: SourceFile, seed: string): Generator<Mutant> {
  const random = randomOf(seed);
  const tokens = lex(file);
  const seen = new Set([fingerprintOf(file.text)]);
  let families = editsOf(tokens);
  while ((families = families.filter((edits) => edits.length > 0)).length > 0) {
    const edits = families[random(families.length)];
    const [{ first, last, text }] = edits.splice(random(edits.length), 1);
    const original = sourceOf(tokens, first, last);
    const { offset } = tokens[first];
    const source = file.text.slice(0, offset) + text + file.text.slice(offset + original.length);
    const fingerprint = fingerprintOf(source);
    if (seen.has(fingerprint)) continue;
    seen.add(fingerprint);
    const { line, column } = placeOf(tokens[first]);
    yield { source, change: `${file.path}:${line}:${column}: \`${original}\` becomes \`${text}\`` };
  }
}
