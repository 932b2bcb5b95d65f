/** The instruction tests that come with PicoRV32. Each prints OK and returns, or runs `ebreak`. */
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firmwareProve } from '../../src/index.ts';

/** The tests use every register, so the way back is kept in memory. */
const START = `
  .text
  .global main, mytest_ret
main:
  la t0, saved
  sw ra, 0(t0)
  j mytest
mytest_ret:
  lw ra, saved
  ret
  .data
  .balign 4
saved: .word 0
`;

export async function runInstructionTests(checkout: string, folder: string): Promise<string[]> {
  const [start, elf] = [join(folder, 'start.S'), join(folder, 'test.elf')];
  writeFileSync(start, START);
  const names = readdirSync(join(checkout, 'tests')).filter((name) => name.endsWith('.S'));
  const problems: string[] = [];
  for (const march of ['rv32im', 'rv32imc']) {
    const before = problems.length;
    for (const name of names) {
      const flags = [`-march=${march}`, '-mabi=ilp32', '-nostdlib', '-Wl,--entry=main,--no-relax'];
      execFileSync('riscv64-unknown-elf-gcc', [...flags, start, join(checkout, 'tests', name), '-o', elf]);
      const { results } = await firmwareProve(elf, { io: ['0x10000000+4'], out: folder, jobs: 1 });
      for (const each of results)
        if (each.status !== 'proved') problems.push(`${name} as ${march}: ${each.name} is ${each.status}`);
    }
    console.log(`${march}: ${names.length} tests, ${problems.length - before} results not proved`);
  }
  return problems;
}
