/** Picks the front end for the user's files, and loads only that one. */
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { looksLikeAiger, readAiger } from '../formats/aiger/index.ts';
import type { ModelFile } from '../formats/model-file.ts';
import { decodeText, readBytes } from '../formats/text-file.ts';
import type { RtlDesign, RtlOptions } from '../frontends/rtl/elaborate.ts';
import type { Design } from '../model/aig/design.ts';
import { InputError } from '../model/errors.ts';
import type { TimingInfo } from '../model/result/result.ts';
import { rtlFlagsIn, type ProveOptions } from './options.ts';
import type { RunClock } from './run-clock.ts';

export interface Input {
  readonly design: Design;
  /** Absent for RTL. */
  readonly modelFile?: ModelFile;
}

const RTL_EXTENSIONS = ['.v', '.sv', '.vh', '.svh', '.sva'];

const looksLikeBtor2 = (bytes: Buffer): boolean =>
  /^\d+\s+sort\s/.test(
    decodeText(bytes.subarray(0, 1 << 16))
      .replace(/;.*/g, '')
      .trimStart(),
  );

/** An AIGER or BTOR2 file, known by its contents or else its extension. Undefined for anything else. */
export async function readModelFile(path: string, clock: RunClock): Promise<ModelFile | undefined> {
  const extension = extname(path).toLowerCase();
  if (RTL_EXTENSIONS.includes(extension)) return undefined;
  const bytes = readBytes(path);
  if (/^\.(gz|xz|bz2|zst|zip)$/.test(extension)) {
    throw new InputError('the file is compressed', { place: { file: path }, hint: 'unpack it first' });
  }
  if (looksLikeAiger(bytes)) return readAiger(bytes, path);
  if (extension === '.btor' || extension === '.btor2' || looksLikeBtor2(bytes)) {
    const { readBtor2 } = await import('../formats/btor2/index.ts');
    return readBtor2(decodeText(bytes), path, clock.throwIfStopped);
  }
  if (extension === '.aig' || extension === '.aag') return readAiger(bytes, path);
  if (statSync(path).isFIFO()) {
    throw new InputError('only AIGER and BTOR2 can be read from a pipe', { place: { file: path } });
  }
  return undefined;
}

export async function readInput(files: readonly string[], options: ProveOptions, clock: RunClock): Promise<Input> {
  for (const file of files) {
    const modelFile = await readModelFile(file, clock);
    if (!modelFile) continue;
    const what = `'${file}' is ${modelFile.format.toUpperCase()}`;
    if (files.length > 1)
      throw new InputError(`${what}, so it must be the only file`, { hint: 'prove each on its own' });
    const flags = rtlFlagsIn(options);
    if (flags.length > 0) throw new InputError(`${what}, and only RTL can take ${flags.join(' or ')}`);
    return { design: modelFile.design, modelFile };
  }
  return { design: await readRtlInput(files, options, clock) };
}

export async function readRtlInput(
  files: readonly string[],
  options: ProveOptions,
  clock: RunClock,
  outside?: RtlOptions['outside'],
): Promise<RtlDesign> {
  const { readRtl } = await import('../frontends/rtl/index.ts');
  const { top, reset, resetCycles, defines, undefines, includeDirs, parameters, fileLists, cache, depth } = options;
  const picked = { top, reset, resetCycles, defines, undefines, includeDirs, parameters, fileLists, cache, depth };
  return readRtl(files, { ...picked, outside, signal: clock.signal });
}

/** What a report says of its design. */
export function aboutDesign({ name, timing }: Design): { design: string; timing?: TimingInfo } {
  switch (timing?.model) {
    case undefined:
      return { design: name };
    case 'cycle':
      return { design: name, timing: { model: 'cycle', clock: timing.clock, edge: timing.edge } };
    case 'event':
      return { design: name, timing: { model: 'event', reason: timing.reason } };
    case 'free':
      return { design: name, timing: { model: 'free' } };
  }
}
