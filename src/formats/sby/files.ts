/** `[files]` and `[file NAME]`: what a task's `src` folder is to hold. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { errorOn, type Line, wordsOf } from './line.ts';
import type { Sections } from './sections.ts';

export type SourceFile = { readonly name: string; readonly line: Line } & (
  { readonly path: string; readonly lines?: undefined } | { readonly lines: readonly Line[]; readonly path?: undefined }
);

/** From the current folder, as in SymbiYosys, or else from the `.sby` file's. */
function locate(written: string, { place }: Line): string {
  const path = written
    .replace(
      /\$(\w+)|\$\{(\w+)\}/g,
      (whole, plain?: string, braced?: string) => process.env[plain ?? braced ?? ''] ?? whole,
    )
    .replace(/^~(?=\/|$)/, homedir);
  const beside = join(dirname(place.file), path);
  return existsSync(path) || isAbsolute(path) || !existsSync(beside) ? path : beside;
}

function copyOf(line: Line): SourceFile {
  const [first, ...others] = wordsOf(line.text);
  const whole = locate(line.text, line);
  if (others.length === 0 || existsSync(whole)) return { name: basename(whole), path: whole, line };
  return { name: first, path: locate(line.text.slice(first.length).trim(), line), line };
}

export function sourceFilesOf({ files, inline }: Sections): SourceFile[] {
  const all = [...inline.map(({ header, name, lines }) => ({ name, lines, line: header })), ...files.map(copyOf)];
  for (const { name, line } of all) {
    if (isAbsolute(name) || name.split(/[/\\]/).includes('..') || name.includes('\0'))
      throw errorOn(line, name, `'${name}' would be outside the work directory`, "use a relative name without '..'");
  }
  return all;
}
