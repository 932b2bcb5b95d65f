/** Picks the front end for one side of a comparison, and loads only that one. */
import { statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { looksLikeAiger, parseAiger, portedDesignOfAiger } from '../../formats/aiger/index.ts';
import { decodeText, readBytes } from '../../formats/text-file.ts';
import { BEGINNING, formatByBeginning } from '../../frontends/file-kind.ts';
import type { RtlOptions as ElaborationOptions } from '../../frontends/rtl/elaborate.ts';
import type { Design } from '../../model/aig/design.ts';
import { InputError } from '../../model/errors.ts';
import type { CellLibrary } from '../../model/netlist/cell.ts';
import type { RtlOptions } from '../../session/options.ts';
import type { RunClock } from '../../session/run-clock.ts';

export interface SideOptions extends RtlOptions, Pick<ElaborationOptions, 'comparison'> {
  /** Liberty files that define the cells of a netlist. */
  readonly liberty?: readonly string[];
}

type Format = 'AIGER' | 'BLIF' | '.bench';

const RTL_EXTENSIONS = ['.v', '.sv', '.vh', '.svh', '.sva', '.vg', '.gv'];

const EXTENSIONS = new Map<string, Format>([
  ['.aig', 'AIGER'],
  ['.aag', 'AIGER'],
  ['.blif', 'BLIF'],
  ['.eblif', 'BLIF'],
  ['.bench', '.bench'],
]);

/** Inputs cost no bytes in binary AIGER, so a tiny file can claim millions. */
const MAX_AIGER_INPUTS = 1 << 20;

/** The options for RTL are ignored for any other format, since they may be meant for the other side. */
export async function readSide(files: readonly string[], options: SideOptions, clock: RunClock): Promise<Design> {
  for (const file of files) {
    if (RTL_EXTENSIONS.includes(extname(file).toLowerCase())) continue;
    const bytes = readBytes(file);
    const format = formatOf(file, bytes);
    if (format === undefined) continue;
    if (files.length > 1) throw new InputError(`'${file}' is ${format}, so it must be the only file of its side`);
    return format === 'AIGER' ? readAigerSide(bytes, file) : readNetlistSide(format, decodeText(bytes), file, options);
  }
  const { readRtl } = await import('../../frontends/rtl/index.ts');
  const { top, defines, undefines, includeDirs, parameters, fileLists, cache, liberty, comparison = {} } = options;
  const picked = { top, defines, undefines, includeDirs, parameters, fileLists, cache, liberty, comparison };
  return readRtl(files, { ...picked, signal: clock.signal });
}

/** By the contents, or else the extension. Undefined for what may be Verilog. */
function formatOf(file: string, bytes: Buffer): Format | undefined {
  const extension = extname(file).toLowerCase();
  const refuse = (message: string, hint?: string): InputError => new InputError(message, { place: { file }, hint });
  if (/^\.(gz|xz|bz2|zst|zip)$/.test(extension)) throw refuse('the file is compressed', 'unpack it first');
  if (extension === '.lib') throw refuse('this is a library of cells, not a design', 'name it with --liberty');
  if (/^\.btor2?$/.test(extension)) throw refuse('BTOR2 cannot be compared', 'use Verilog, AIGER, BLIF or .bench');
  if (looksLikeAiger(bytes)) return 'AIGER';
  const format = formatByBeginning(decodeText(bytes.subarray(0, BEGINNING)));
  if (format) return format;
  if (!EXTENSIONS.has(extension) && statSync(file).isFIFO()) throw refuse('Verilog cannot be read from a pipe');
  return EXTENSIONS.get(extension);
}

function readAigerSide(bytes: Buffer, file: string): Design {
  const parsed = parseAiger(bytes, file);
  if (parsed.aig.inputCount > MAX_AIGER_INPUTS) {
    throw new InputError(`a circuit with more than ${MAX_AIGER_INPUTS} inputs cannot be compared`, { place: { file } });
  }
  return portedDesignOfAiger(parsed, basename(file, extname(file)));
}

async function readNetlistSide(format: Format, text: string, file: string, options: SideOptions): Promise<Design> {
  const { designOfNetlist } = await import('../../model/netlist/design.ts');
  const netlist =
    format === 'BLIF'
      ? (await import('../../formats/blif/index.ts')).readBlif(text, file, await libraryOf(options), options.top)
      : (await import('../../formats/bench/index.ts')).readBench(text, file);
  return designOfNetlist(netlist, options.comparison?.eventReason);
}

async function libraryOf({ liberty = [] }: SideOptions): Promise<CellLibrary> {
  if (liberty.length === 0) return { names: [], find: () => undefined };
  return (await import('../../formats/liberty/index.ts')).readLiberty(liberty);
}
