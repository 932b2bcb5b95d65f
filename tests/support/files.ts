import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';

const root = mkdtempSync(join(tmpdir(), 'gateproof-test-'));
after(() => rmSync(root, { recursive: true, force: true }));

/** A new folder, which is gone when the test file ends. */
export const scratchFolder = (): string => mkdtempSync(join(root, 'case-'));

/** A file in a folder of its own. */
export function scratchFile(name: string, content: string | Uint8Array): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
