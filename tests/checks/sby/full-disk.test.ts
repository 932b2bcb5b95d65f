import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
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
