/** Makes the changes to the sources that a page describes: each block whose fence names a file, as in `diff src/a.ts`. */
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const editsOf = (page: string): { language: string; path: string; text: string }[] =>
  Array.from(page.matchAll(/^```(ts|diff) (\S+)\n([^]*?)^```$/gm), ([, language, path, text]) => ({
    language,
    path,
    text,
  }));

function patched(source: string, diff: string): string {
  const lines = diff.trimEnd().split('\n');
  const [before, after] = ['+', '-'].map((other) =>
    lines.flatMap((line) => (line[0] === other ? [] : line.slice(1))).join('\n'),
  );
  assert.equal(source.split(before).length, 2, `this must be in the source once: ${before}`);
  return source.replace(before, () => after);
}

/** Copies the sources of `repository` into `folder`, with the page's changes. */
export function applyEdits(page: string, repository: string, folder: string): void {
  for (const name of ['src', 'package.json']) cpSync(join(repository, name), join(folder, name), { recursive: true });
  symlinkSync(join(repository, 'node_modules'), join(folder, 'node_modules'));
  for (const { language, path, text } of editsOf(page)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, language === 'diff' ? patched(readFileSync(file, 'utf8'), text) : text);
  }
}
