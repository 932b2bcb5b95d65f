/** Builds a design with Verilator, and runs it into a waveform. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Input, Step } from './stimulus.ts';

/**
 * Open values are 0, assertions are off, and every variable is traced. Wide values are expanded into words because
 * Verilator 5.006 writes past the end of a wide constant that it has not expanded.
 */
const FLAGS =
  `--cc --exe --prefix Vtop --no-MMD --no-timing --unroll-count 1024 --expand-limit 65536 --x-assign 0 --x-initial 0
  -Wno-fatal -Wno-lint -Wno-style -Wno-BLKANDNBLK
  --trace --trace-underscore --no-trace-params --trace-max-array 65536 --trace-max-width 65536`.split(/\s+/);

export interface Executable {
  readonly folder: string;
  readonly inputs: readonly Input[];
}

function run(command: string, args: readonly string[], input = ''): void {
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return;
  if (status === null && signal === null) throw error;
  const errors = `${stdout}${stderr}`.split('\n').filter((line) => /error/i.test(line));
  throw new Error(
    `${command} ended with ${signal ?? status}:\n${errors.slice(0, 10).join('\n') || stderr.slice(-2000)}`,
  );
}

/** Reads one step a line, as 32-bit words in hexadecimal, and dumps step n at time n. */
const driverFor = (inputs: readonly Input[]): string => `#include <cstdio>
#include "Vtop.h"
#include "verilated_vcd_c.h"

static QData word() {
  unsigned value = 0;
  return scanf("%x", &value) == 1 ? value : 0;
}

int main(int, char** argv) {
  Verilated::traceEverOn(true);
  Verilated::fatalOnError(false);
  Vtop top;
  VerilatedVcdC waves;
  top.trace(&waves, 99);
  waves.open(argv[1]);
  for (QData step = 0, steps = word(); step < steps; step++) {
    ${inputs.map(assignmentTo).join('\n    ')}
    top.eval();
    waves.dump(step);
  }
  waves.close();
}
`;

function assignmentTo({ name, width }: Input): string {
  if (width > 64) return `for (int at = 0; at < ${Math.ceil(width / 32)}; at++) top.${name}[at] = word();`;
  return `top.${name} = word();${width > 32 ? ` top.${name} |= word() << 32;` : ''}`;
}

/** Verilator and make each skip their work if nothing has changed since the last build in `folder`. */
export function build(sourceArguments: readonly string[], folder: string): Executable {
  mkdirSync(folder, { recursive: true });
  const driver = join(folder, 'driver.cpp');
  run('verilator', [...FLAGS, '--Mdir', folder, ...sourceArguments, driver]);
  const ports = readFileSync(join(folder, 'Vtop.h'), 'utf8').matchAll(/VL_IN(?:8|16|64|W)?\(&(\w+),(-?\d+),(-?\d+)/g);
  const inputs = Array.from(ports, ([, name, high, low]) => ({ name, width: Number(high) - Number(low) + 1 }));
  const text = driverFor(inputs);
  if (!existsSync(driver) || readFileSync(driver, 'utf8') !== text) writeFileSync(driver, text);
  run('make', ['-s', '-C', folder, '-f', 'Vtop.mk', 'OPT_FAST=-O0', 'OPT_GLOBAL=-O0', 'VM_PARALLEL_BUILDS=0']);
  return { folder, inputs };
}

/** Gives the path of the waveform. */
export function simulate({ folder, inputs }: Executable, steps: readonly Step[]): string {
  const wordsOf = (value: bigint, width: number): string[] =>
    Array.from({ length: Math.ceil(width / 32) }, (_, at) => BigInt.asUintN(32, value >> BigInt(32 * at)).toString(16));
  const lines = steps.map(({ values }) => inputs.flatMap(({ name, width }) => wordsOf(values[name], width)).join(' '));
  const waves = join(folder, 'waves.vcd');
  run(join(folder, 'Vtop'), [waves], [steps.length.toString(16), ...lines].join('\n'));
  return waves;
}
