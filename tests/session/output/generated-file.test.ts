import assert from 'node:assert/strict';
import { chmodSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { withReports } from '../../../src/cli/reports.ts';
import { atpg, exportSva, prove, type ProveReport, synth } from '../../../src/index.ts';
import type { Illustrated } from '../../../src/model/result/exhibit.ts';
import { writeWhole } from '../../../src/session/output/write-file.ts';
import { scratchFile, scratchFolder } from '../../support/files.ts';
import { MIXED_AAG } from '../../support/samples.ts';

const inRepository = (path: string): string => join(import.meta.dirname, '../../..', path);
const released = (name: string): string => inRepository(`tests/released/files/${name}`);
const read = (path: string): string => readFileSync(path, 'utf8');

const out = scratchFolder();
const ITL = [inRepository('examples/sdram/sdram.itl')];
const report = await prove([scratchFile('mixed.aag', MIXED_AAG)], { out });
const run = async (): Promise<Illustrated<ProveReport>> => ({ report, gallery: () => ({ exhibits: [], graphs: [] }) });

type Writer = (path: string) => Promise<unknown>;

/** Each way to write a file that the user names, with a file that version 0.1.0 wrote in that way. */
const WRITERS = {
  '--html': ['report-beginning.txt', (html) => withReports({ html }, 'prove', run)],
  '--junit': ['results.xml', (junit) => withReports({ junit }, 'prove', run)],
  'export -o': ['export.sv', (output) => exportSva(ITL, { output })],
  'synth -o': ['synth-beginning.sv', (output) => synth(ITL, { output, proof: false, out })],
  'atpg -o': ['patterns.txt', (output) => atpg(released('and.bench'), { output, out })],
  'atpg --report': ['faults.txt', (path) => atpg(released('and.bench'), { report: path, out })],
  'atpg --remove-redundant': [
    'simplified.bench',
    (path) => atpg(released('and.bench'), { removeRedundant: path, out }),
  ],
} satisfies Record<string, [string, Writer]>;

async function assertKept(write: Writer, path: string, message: RegExp): Promise<void> {
  const before = read(path);
  await assert.rejects(write(path), { name: 'InputError', message });
  assert.equal(read(path), before);
}

for (const [flag, [name, write]] of Object.entries<[string, Writer]>(WRITERS)) {
  test(`${flag} replaces its own file, that of version 0.1.0 too, but not once it is edited`, async () => {
    const path = scratchFile(name, read(released(name)));
    await write(path);
    assert.match(read(path), /^.*Checksum [\da-f]{16}/);
    writeFileSync(path, read(path).replaceAll('\n', '\r\n'));
    await write(path);
    assert.doesNotMatch(read(path), /\r\n/);
    writeFileSync(path, `${read(path)}my own line\n`);
    await assertKept(write, path, /has been edited/);
  });
}

test('a JUnit report of version 0.1.0 that holds only an error is replaced', async () => {
  const path = scratchFile('error.xml', read(released('error.xml')));
  await WRITERS['--junit'][1](path);
  assert.match(read(path), /name="rises"/);
});

test("another tool's page or report is kept, however like ours it is", async () => {
  const page = '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<title>gateproof</title>\n';
  await assertKept(WRITERS['--html'][1], scratchFile('notes.html', page), /did not write it/);
  const declaration = '<?xml version="1.0" encoding="UTF-8"?>\n';
  for (const text of [
    `${declaration}<testsuite name="pytest" tests="0"/>`,
    `${declaration}<testsuites>\n</testsuites>`,
    read(released('results.xml')).replaceAll('mixed.assert', 'mixed.ParserTest'),
  ])
    await assertKept(WRITERS['--junit'][1], scratchFile('other.xml', text), /did not write it/);
});

test("one command does not replace another's file", async () => {
  const path = join(scratchFolder(), 'file');
  await WRITERS['export -o'][1](path);
  for (const flag of ['synth -o', '--html', '--junit', 'atpg -o'] as const)
    await assertKept(WRITERS[flag][1], path, /did not write it/);
});

test('a read-only file is kept, and any other keeps its permissions', async () => {
  const output = join(scratchFolder(), 'properties.sv');
  assert.equal(await exportSva(ITL, { output }), read(output));
  chmodSync(output, 0o444);
  await assertKept(WRITERS['export -o'][1], output, /read-only/);
  chmodSync(output, 0o640);
  await exportSva(ITL, { output });
  assert.equal(statSync(output).mode & 0o777, 0o640);
});

test('a symbolic link stays one, and the file behind it is judged and written', async () => {
  const [link, write] = [join(scratchFolder(), 'link.sv'), WRITERS['export -o'][1]];
  const target = scratchFile('target.sv', 'module mine; endmodule\n');
  symlinkSync(target, link);
  await assertKept(write, link, /did not write it/);
  writeFileSync(target, '');
  await write(link);
  assert.match(read(target), /^\/\/ Written by gateproof export/);
  rmSync(target);
  await assert.rejects(write(link), /symbolic link that leads to no file/);
  assert.ok(lstatSync(link).isSymbolicLink());
});

test('a write that fails half way leaves the old file, and nothing else', async () => {
  const path = scratchFile('trace.vcd', 'old');
  function* failing(): Generator<string> {
    yield 'new';
    throw new Error('no more');
  }
  await assert.rejects(writeWhole(path, failing()), /no more/);
  assert.deepEqual([read(path), readdirSync(dirname(path))], ['old', ['trace.vcd']]);
});
