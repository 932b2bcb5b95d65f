/** The one place that tells what kind of input a file is. */
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { looksLikeAiger } from '../formats/aiger/index.ts';
import { decodeText, readBytes } from '../formats/text-file.ts';
import { InputError } from '../model/errors.ts';

interface Traits {
  /** What messages call it. */
  readonly name: string;
  readonly extensions: readonly string[];
  /** Whether a file's first statement gives it away. */
  readonly begins?: (bytes: Buffer) => boolean;
}

/** How much of a file is enough to tell. */
const BEGINNING = 1 << 16;

const beginsWith =
  (statement: RegExp, comment: RegExp) =>
  (bytes: Buffer): boolean =>
    statement.test(decodeText(bytes.subarray(0, BEGINNING)).replace(comment, '').trimStart());

const KINDS = {
  verilog: { name: 'Verilog', extensions: ['.v', '.sv', '.vh', '.svh', '.sva', '.vg', '.gv'] },
  itl: { name: 'ITL', extensions: ['.itl'] },
  aiger: { name: 'AIGER', extensions: ['.aig', '.aag'], begins: looksLikeAiger },
  btor2: { name: 'BTOR2', extensions: ['.btor', '.btor2'], begins: beginsWith(/^\d+\s+sort\s/, /;.*/g) },
  blif: { name: 'BLIF', extensions: ['.blif', '.eblif'], begins: beginsWith(/^\.(model|inputs)\s/, /#.*/g) },
  bench: { name: '.bench', extensions: ['.bench'], begins: beginsWith(/^(INPUT|OUTPUT)\s*\(/, /#.*/g) },
  liberty: { name: 'Liberty', extensions: ['.lib'] },
} satisfies Record<string, Traits>;

export type FileKind = keyof typeof KINDS;

const findKind = (fits: (traits: Traits) => boolean | undefined): FileKind | undefined =>
  (Object.keys(KINDS) as FileKind[]).find((kind) => fits(KINDS[kind]));

const kindByExtension = (file: string): FileKind | undefined =>
  findKind(({ extensions }) => extensions.includes(extname(file).toLowerCase()));

export const nameOfKind = (kind: FileKind): string => KINDS[kind].name;

export const isVerilog = (file: string): boolean => kindByExtension(file) === 'verilog';

export const isItl = (file: string): boolean => kindByExtension(file) === 'itl';

/** By the contents, or else the extension. What neither gives away is taken for Verilog. */
export function kindOf(file: string, bytes: Buffer): FileKind {
  if (/\.(gz|xz|bz2|zst|zip)$/i.test(file))
    throw new InputError('the file is compressed', { place: { file }, hint: 'unpack it first' });
  return findKind(({ begins }) => begins?.(bytes)) ?? kindByExtension(file) ?? 'verilog';
}

/** Verilog is left to its front end, which reads the file itself. */
export type DetectedFile =
  { readonly kind: 'verilog' } | { readonly kind: Exclude<FileKind, 'verilog'>; readonly bytes: Buffer };

/** Reads a file at most once, since it may be a pipe. One that is named as Verilog is not read. */
export function detectFile(file: string): DetectedFile {
  if (isVerilog(file)) return { kind: 'verilog' };
  const bytes = readBytes(file);
  const kind = kindOf(file, bytes);
  if (kind !== 'verilog') return { kind, bytes };
  if (statSync(file).isFIFO()) throw new InputError('Verilog cannot be read from a pipe', { place: { file } });
  return { kind };
}
