/** Each folder of `cases` is a project, with its right exit codes and the reason. The outcomes are model-labelled. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { sby } from '../../../src/index.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';

interface Case {
  readonly exit: readonly number[];
  /** A regular expression for the log. */
  readonly message?: string;
  readonly why: string;
}

const CASES = fileURLToPath(new URL('cases', import.meta.url));

for (const name of readdirSync(CASES)) {
  test(`the project ${name} has its right outcome`, async () => {
    const { exit, message = '', why } = JSON.parse(readFileSync(join(CASES, name, 'case.json'), 'utf8')) as Case;
    const lines: string[] = [];
    const options = { jobs: 1, directory: folderWith({})('work'), onLog: (line: string) => lines.push(line) };
    const { exitCode } = await sby(join(CASES, name, 'top.sby'), options);
    const log = lines.join('\n');
    assert.ok(exit.includes(exitCode), `${why}\n${log}`);
    assert.match(log, new RegExp(message));
    assert.doesNotMatch(log, /read by Yosys|internal error/);
  });
}
