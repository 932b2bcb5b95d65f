/** Each folder of cases/ is a design that is easy to misread. Its case.json is model-labelled, and gives its authority. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { equiv, prove, type Report, type Status } from '../../../src/index.ts';
import { scratchFolder } from '../../support/files.ts';
import './in-process.ts';

interface Case {
  readonly command: 'prove' | 'equiv';
  readonly files: readonly string[];
  readonly options?: { readonly top?: string; readonly reset?: readonly string[] };
  /** The status of every result, by its name. */
  readonly results?: Readonly<Record<string, Status>>;
  /** Regular expressions: for some warning, and for the error if the design is refused. */
  readonly warning?: string;
  readonly refusal?: string;
  readonly why: string;
}

const CASES = join(import.meta.dirname, 'cases');

/** A case runs in its folder, since it may name other files. */
function run(folder: string, { command, files, options }: Case): Promise<Report> {
  process.chdir(folder);
  const all = { ...options, jobs: 1, cache: false, out: scratchFolder() };
  return command === 'prove' ? prove(files, all) : equiv(files[0], files[1], all);
}

for (const name of readdirSync(CASES)) {
  test(name, async () => {
    const folder = join(CASES, name);
    const expected = JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8')) as Case;
    const { refusal, warning, why } = expected;
    const running = run(folder, expected);
    if (refusal !== undefined)
      return assert.rejects(running, { name: 'InputError', message: new RegExp(refusal) }, why);
    const { results, warnings } = await running;
    const statuses = Object.fromEntries(results.map((result) => [result.name, result.status]));
    assert.deepEqual(statuses, expected.results, `${JSON.stringify(statuses)}, but: ${why}`);
    if (warning !== undefined) assert.match(warnings.join('\n'), new RegExp(warning), why);
  });
}
