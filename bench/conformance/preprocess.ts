import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Test } from './suites.ts';

/** Without these macros, a test takes the branches that it has for any simulator. */
const OWN_MACROS = ['__ICARUS__', 'VERILATOR', 'verilator', 'verilator3', 'VERILATOR_TIMING'];

/** A test's text as its own simulator expands it, or nothing if the installed version cannot. */
export function preprocess({ suite, folder, files, defines }: Test, scratch: string): string | undefined {
  const prelude = join(scratch, `prelude-${process.pid}.v`);
  writeFileSync(prelude, OWN_MACROS.map((name) => `\`undef ${name}\n`).join(''));
  const [command, ...flags] =
    suite === 'ivtest' ? ['iverilog', '-E', '-o', '-'] : ['verilator', '-E', '-P', '-Wno-fatal', '-It'];
  const args = [...flags, ...defines.map((define) => `-D${define}`), prelude, ...files];
  const { status, stdout, error } = spawnSync(command, args, { cwd: folder, encoding: 'latin1', maxBuffer: 2 ** 28 });
  if (error) throw error;
  return status === 0 ? stdout : undefined;
}
