/** Linked 32-bit little-endian ELF files. */
import { isAbsolute, relative } from 'node:path';
import { inflateSync } from 'node:zlib';
import { InputError, type Place } from '../../model/errors.ts';
import type { Program, ProgramSymbol, Segment } from '../../model/program/program.ts';
import { MAX_FILE_BYTES, readBytes } from '../text-file.ts';
import { Cursor, Damaged } from './cursor.ts';
import { type LineRange, readLines } from './lines.ts';

const MAX_SEGMENTS = 256;
const EXECUTABLE_FILE = 2;
const SEGMENT = { load: 1, dynamic: 2 };
const SECTION = { symbols: 2, noBits: 8, compressed: 0x800 };
const SYMBOL_KINDS = ['label', 'object', 'function'] as const;

interface Section {
  readonly name: number;
  readonly type: number;
  readonly link: number;
  readonly isCompressed: boolean;
  readonly bytes: Buffer;
}

const fields = (cursor: Cursor, count: number, size: 2 | 4 = 4): number[] =>
  Array.from({ length: count }, () => cursor.unsigned(size));

function readSegment(file: Buffer, at: number): Segment[] {
  const [type, offset, address, loadAddress, fileSize, size, flags] = fields(new Cursor(file, at), 7);
  if (type !== SEGMENT.load || size === 0) return [];
  if (fileSize > size || address + size > 2 ** 32) throw new Damaged('a segment has an impossible size');
  const bytes = fileSize > 0 ? new Cursor(file, offset).take(fileSize) : new Uint8Array();
  return [{ address, loadAddress, size, bytes, isExecutable: (flags & 1) > 0, isWritable: (flags & 2) > 0 }];
}

function readSection(file: Buffer, at: number): Section {
  const [name, type, flags, , offset, size, link] = fields(new Cursor(file, at), 7);
  const bytes = type === SECTION.noBits ? Buffer.alloc(0) : new Cursor(file, offset).take(size);
  return { name, type, link, bytes, isCompressed: (flags & SECTION.compressed) > 0 };
}

function readSymbols(sections: readonly Section[]): ProgramSymbol[] {
  const table = sections.find(({ type }) => type === SECTION.symbols);
  const names = table && sections.at(table.link);
  if (!table || !names) return [];
  const symbols: ProgramSymbol[] = [];
  for (const cursor = new Cursor(table.bytes); !cursor.isAtEnd;) {
    const [offset, address, size] = fields(cursor, 3);
    const [info, section] = fields(cursor, 2, 2);
    const [name, kind] = [new Cursor(names.bytes, offset).string(), SYMBOL_KINDS.at(info & 15)];
    // The assembler's own begin with `$` or `.L`.
    if (kind && section !== 0 && !/^(?:$|\$|\.L)/.test(name))
      symbols.push({ name, address, size, kind, isGlobal: (info & 0xf0) > 0 });
  }
  return symbols;
}

function contentsOf(section: Section | undefined): Buffer {
  if (!section?.isCompressed) return section?.bytes ?? Buffer.alloc(0);
  try {
    return inflateSync(section.bytes.subarray(12), { maxOutputLength: MAX_FILE_BYTES });
  } catch {
    throw new Damaged('it is compressed, and not by zlib');
  }
}

/** The last of `sorted` that starts at `address` or before. */
function lastFrom<Item extends { readonly start: number }>(sorted: readonly Item[], address: number): Item | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}

function placeIn(lines: readonly LineRange[], address: number): Place | undefined {
  const range = lastFrom(lines, address);
  if (!range || address >= range.end) return undefined;
  const near = isAbsolute(range.file) ? relative('.', range.file) : range.file;
  return { file: near.startsWith('..') ? range.file : near, line: range.line };
}

function functionFinder(symbols: readonly ProgramSymbol[]): Program['functionOf'] {
  const [functions, labels] = ['function', 'label'].map((wanted) =>
    symbols
      .filter(({ kind }) => kind === wanted)
      .map(({ name, address, size }) => ({ name, start: address, end: address + size }))
      .sort((a, b) => a.start - b.start),
  );
  return (address) => {
    const [around, label] = [lastFrom(functions, address), lastFrom(labels, address)];
    if (around && address < around.end) return around.name;
    return around && around.start >= (label?.start ?? 0)
      ? around.start === around.end
        ? around.name
        : undefined
      : label?.name;
  };
}

function parse(bytes: Buffer, file: string): Program {
  const refusal = (message: string, hint?: string): InputError => new InputError(message, { place: { file }, hint });
  if (bytes.toString('latin1', 0, 4) !== '\x7fELF')
    throw refusal('this is not an ELF file', 'name what the linker wrote, not a source, .hex or .bin file');
  const header = new Cursor(bytes, 16);
  const [type, machine] = fields(header, 2, 2);
  if (bytes[4] !== 1 || bytes[5] !== 1)
    throw refusal('this is not a 32-bit little-endian program', 'compile with -march=rv32imc -mabi=ilp32');
  if (type !== EXECUTABLE_FILE)
    throw refusal('this is not a program linked at fixed addresses', 'link it, with -static and without -pie');
  const [, entry, segmentsAt, sectionsAt] = fields(header, 5);
  const [, segmentSize, segmentCount, sectionSize, sectionCount, namesIndex] = fields(header, 6, 2);
  if (segmentCount > MAX_SEGMENTS) throw refusal(`it has more than ${MAX_SEGMENTS} segments`);
  const places = Array.from({ length: segmentCount }, (_, index) => segmentsAt + index * segmentSize);
  if (places.some((at) => new Cursor(bytes, at).unsigned(4) === SEGMENT.dynamic))
    throw refusal('this program needs a dynamic linker', 'link it with -static');
  const segments = places.flatMap((at) => readSegment(bytes, at));
  const sections = Array.from({ length: sectionCount }, (_, index) =>
    readSection(bytes, sectionsAt + index * sectionSize),
  );
  const symbols = readSymbols(sections);

  const warnings: string[] = [];
  let lines: LineRange[] = [];
  try {
    const names = contentsOf(sections.at(namesIndex));
    const named = new Map(sections.map((section) => [new Cursor(names, section.name).string(), section]));
    const contents = new Map<string, Buffer>();
    lines = readLines(
      (name) => contents.get(name) ?? (contents.set(name, contentsOf(named.get(name))).get(name) as Buffer),
    );
  } catch (error) {
    if (!(error instanceof Damaged)) throw error;
    warnings.push(`${file}: source lines are left out, as their table cannot be read: ${error.message}`);
  }
  return {
    file,
    machine,
    entry,
    segments,
    symbols,
    warnings,
    placeOf: (address) => placeIn(lines, address),
    functionOf: functionFinder(symbols),
  };
}

export function readElf(file: string): Program {
  try {
    return parse(readBytes(file), file);
  } catch (error) {
    if (!(error instanceof Damaged)) throw error;
    throw new InputError(`this ELF file is damaged: ${error.message}`, { place: { file } });
  }
}
