import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, mock, test } from 'node:test';
import { sby } from '../../../src/index.ts';
import { scratchFile } from '../../support/files.ts';

const PROJECT = `[options]
mode bmc
[engines]
smtbmc
[script]
read -formal top.sv
prep -top top
[file top.sv]
module top(input a); always @* assert (a); endmodule
`;

/** Makes the writes of this process fail, as on a full disk, wherever `isRefused` says so of their text. */
function fillDisk(isRefused: (content: unknown) => boolean): void {
  const refuse = (content: unknown): void => {
    if (isRefused(content))
      throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC', syscall: 'write' });
  };
  const [{ appendFileSync, writeFileSync }, { writeFile }] = [fs, fs.promises];
  mock.method(fs, 'appendFileSync', (path: string, text: string) => (refuse(text), appendFileSync(path, text)));
  mock.method(
    fs,
    'writeFileSync',
    (path: string, text: string, options: fs.WriteFileOptions) => (refuse(text), writeFileSync(path, text, options)),
  );
  mock.method(fs.promises, 'writeFile', async (path: string, text: string) => (refuse(text), writeFile(path, text)));
  syncBuiltinESMExports();
}

afterEach(() => {
  mock.restoreAll();
  syncBuiltinESMExports();
});

for (const [what, text] of [
  ['its configuration', /^\[options\]/],
  ['a source', /^module top/],
  ['its log', /base: top/],
  ['its status', /^FAIL 2/],
] as const) {
  test(`a disk that is too full for ${what} ends an sby run as bad input`, async () => {
    const file = scratchFile('p.sby', PROJECT);
    fillDisk((content) => typeof content === 'string' && text.test(content));
    await assert.rejects(sby(file), { name: 'InputError', message: /^cannot write '.*': the disk is full$/ });
  });
}

test('a disk that is too full for the waveform costs a warning, and not the verdict', async () => {
  const file = scratchFile('p.sby', PROJECT);
  fillDisk((content) => typeof content !== 'string' && !Buffer.isBuffer(content));
  const { status, results, warnings } = await sby(file);
  assert.deepEqual([status, results[0].trace], ['fail', undefined]);
  assert.match(warnings.join('\n'), /cannot write '.*trace\.vcd': the disk is full/);
});

test('the command then exits with the code of ERROR, and blames no fault of its own', () => {
  const args = [
    process.execPath,
    join(import.meta.dirname, '../../../src/cli/main.ts'),
    'sby',
    scratchFile('p.sby', PROJECT),
  ];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 0; exec "$@"', 'sh', ...args], {
    encoding: 'utf8',
    env: { PATH: process.env.PATH },
  });
  assert.match(stderr, /^error: cannot write '.*config\.sby': the file is larger than the system allows\n$/);
  assert.equal(status, 16);
});
