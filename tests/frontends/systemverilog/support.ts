import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { elaborate } from '../../../src/frontends/systemverilog/elaborate.ts';
import { prove } from '../../../src/index.ts';

const root = mkdtempSync(join(tmpdir(), 'gateproof rtl '));
process.env.GATEPROOF_CACHE = join(root, 'cache');
after(() => rmSync(root, { recursive: true, force: true }));

/** Writes files into a new folder, and gives the path of a name in it. */
export function folderWith(files) {
  const folder = mkdtempSync(join(root, 'case '));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name) => join(folder, name);
}

export const designOf = (source, options = {}) => elaborate([folderWith({ 'top.sv': source })('top.sv')], options);

const OUTCOMES = {
  ok: 'proved',
  bad: 'failed',
  loop: 'failed for ever',
  vacuous: 'vacuous',
  hit: 'covered',
  miss: 'unreachable',
  open: 'unknown',
};

/** Elaborating here first fills the cache, which spares the command's own process the start of Yosys. */
export async function proveFiles(files, options = {}) {
  await elaborate(files, options);
  return prove(files, { out: join(root, 'out'), ...options });
}

export const proveSource = (source, options) => proveFiles([folderWith({ 'top.sv': source })('top.sv')], options);

/** Proves a design whose labels say what to expect: `ok_…`, `bad_…`, `loop_…`, `vacuous_…`, `hit_…`, `miss_…` or `open_…`. */
export async function expectLabels(source, options) {
  const report = await proveSource(source, options);
  const labelOf = (name) =>
    name
      .split('.')
      .at(-1)
      .replace(/\[\d+\]$/, '');
  const outcomeOf = ({ status, vacuous, loop }) =>
    vacuous ? 'vacuous' : status === 'failed' && loop !== undefined ? 'failed for ever' : status;
  const wrong = report.results.filter((result) => outcomeOf(result) !== OUTCOMES[labelOf(result.name).split('_')[0]]);
  assert.deepEqual(
    wrong.map((result) => `${result.name}: ${outcomeOf(result)}`),
    [],
  );
  const written = source.match(new RegExp(`\\b(?:${Object.keys(OUTCOMES).join('|')})_\\w+(?=\\s*:)`, 'g'));
  const reported = new Set(report.results.map(({ name }) => labelOf(name)));
  assert.deepEqual(
    written.filter((label) => !reported.has(label)),
    [],
  );
  return report;
}
