import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Test } from './suites.ts';

/** Without these macros, a test takes the branches that it has for any simulator. */
const OWN_MACROS = ['VERILATOR', 'verilator', 'verilator3', 'VERILATOR_TIMING'];

/** A test's text as Verilator expands it, or nothing if it cannot. Icarus 11 mangles macros that hold comments. */
export function preprocess({ folder, files, defines }: Test, scratch: string): string | undefined {
  const prelude = join(scratch, `prelude-${process.pid}.v`);
  writeFileSync(prelude, OWN_MACROS.map((name) => `\`undef ${name}\n`).join(''));
  const args = ['-E', '-P', '-Wno-fatal', '-It', ...defines.map((define) => `-D${define}`), prelude, ...files];
  const { status, stdout, error } = spawnSync('verilator', args, {
    cwd: folder,
    encoding: 'latin1',
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  return status === 0 ? stdout : undefined;
}
