import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { readElf } from '../../../src/formats/elf/index.ts';
import { InputError } from '../../../src/index.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';
import { example } from '../../checks/firmware/support.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';

test("each function's first instruction is on the line that defines it, for GCC and for Clang", () => {
  const source = readFileSync(example('lin/lin.c'), 'utf8').split('\n');
  for (const name of ['lin-O0', 'lin-clang']) {
    const program = readElf(example(`lin/${name}.elf`));
    const functions = program.symbols.filter(({ kind }) => kind === 'function');
    assert.ok(functions.length > 0);
    for (const { name, address, size } of functions) {
      const { file, line } = program.placeOf(address);
      assert.deepEqual([file, program.functionOf(address + size - 1)], ['examples/firmware/lin/lin.c', name]);
      assert.match(source[line - 1], new RegExp(String.raw` ${name}\(.*\{$`));
    }
  }
});

test('a damaged file is read or refused, and never crashes', () => {
  const [whole, file] = [readFileSync(example('race/race.elf')), folderWith({})('p.elf')];
  const random = new Random(1);
  const seen = { read: 0, refused: 0, withoutLines: 0 };
  for (let round = 0; round < 1500; round++) {
    const bytes = Buffer.from(whole.subarray(0, round % 10 === 0 ? random.below(whole.length) : whole.length));
    for (let count = 0; count < 8; count++)
      bytes[random.below(whole.length)] = random.below(2) ? 255 : random.below(256);
    writeFileSync(file, bytes);
    try {
      seen[readElf(file).warnings.length > 0 ? 'withoutLines' : 'read']++;
    } catch (error) {
      assert.ok(error instanceof InputError && error.place.file === file, error.stack);
      seen.refused++;
    }
  }
  assert.ok(
    Object.values(seen).every((count) => count > 20),
    JSON.stringify(seen),
  );
});

test('what is not a linked 32-bit program is refused with the reason', () => {
  const whole = readFileSync(example('race/race.elf'));
  const changed = (at, value) => Buffer.concat([whole.subarray(0, at), Buffer.of(value), whole.subarray(at + 1)]);
  for (const [bytes, message] of [
    ['int main() {}', /not an ELF file/],
    [changed(4, 2), /32-bit/],
    [changed(16, 1), /linked/],
  ])
    assert.throws(() => readElf(folderWith({ 'p.elf': bytes })('p.elf')), message);
});
