import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { elaborate } from '../../../src/frontends/rtl/elaborate.ts';

const root = mkdtempSync(join(tmpdir(), 'gateproof rtl '));
process.env.GATEPROOF_CACHE = join(root, 'cache');
after(() => rmSync(root, { recursive: true, force: true }));

/** Writes files into a new folder, and gives the path of a name in it. */
export function folderWith(files) {
  const folder = mkdtempSync(join(root, 'case '));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name) => join(folder, name);
}

export const designOf = (source, options = {}) => elaborate([folderWith({ 'top.sv': source })('top.sv')], options);
