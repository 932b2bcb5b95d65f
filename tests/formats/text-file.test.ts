import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeText, MAX_FILE_BYTES, readText } from '../../src/formats/text-file.ts';
import { scratchFile, scratchFolder } from '../support/files.ts';

const TEXT = 'module größe;\nendmodule\n';

const ENCODINGS = {
  'UTF-8': Buffer.from(TEXT),
  'UTF-8 with a mark': Buffer.from(`\uFEFF${TEXT}`),
  'UTF-16LE': Buffer.from(TEXT, 'utf16le'),
  'UTF-16LE with a mark': Buffer.from(`\uFEFF${TEXT}`, 'utf16le'),
  'UTF-16BE': Buffer.from(TEXT, 'utf16le').swap16(),
  'UTF-16BE with a mark': Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16(),
  'Latin-1': Buffer.from(TEXT, 'latin1'),
  CRLF: Buffer.from(TEXT.replaceAll('\n', '\r\n')),
  CR: Buffer.from(TEXT.replaceAll('\n', '\r')),
};

for (const [name, bytes] of Object.entries(ENCODINGS)) {
  test(`${name} becomes clean text`, () => assert.equal(decodeText(bytes), TEXT));
}

test('a stray Latin-1 byte leaves the UTF-8 around it as it is', () => {
  const parts = [Buffer.from('\uFEFF// größe → 𝔹\n// 5 '), Buffer.from('µs, é\n', 'latin1'), Buffer.from('wire \\ä ;')];
  assert.equal(decodeText(Buffer.concat(parts)), '// größe → 𝔹\n// 5 µs, é\nwire \\ä ;');
});

test('a file that cannot be read is an input error at the place that asked for it', () => {
  const place = { file: 'files.f', line: 3 };
  const folder = scratchFolder();
  assert.throws(() => readText(join(folder, 'a.sv'), place), { name: 'InputError', message: /no such file/, place });
  assert.throws(() => readText(folder), { name: 'InputError', message: /is a directory/ });
  const huge = scratchFile('huge.sv', '');
  truncateSync(huge, MAX_FILE_BYTES + 1);
  assert.throws(() => readText(huge), { name: 'InputError', message: /larger than/ });
});
