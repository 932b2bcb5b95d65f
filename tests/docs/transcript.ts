/** Runs the `console` blocks of a page of the manual, and compares what they print with what the page shows. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { scratchFolder } from '../support/files.ts';
import { applyEdits, editsOf } from './edits.ts';

export const REPOSITORY = join(import.meta.dirname, '../..');

const SEPARATOR = '=== next command ===';

interface Step {
  readonly command: string;
  readonly shown: readonly string[];
}

const blocksOf = (page: string, language: string): string[] =>
  Array.from(page.matchAll(new RegExp(`^\`\`\`(?:${language})\\n([^]*?)^\`\`\`$`, 'gm')), ([, text]) => text);

const stepsOf = (page: string): Step[] =>
  blocksOf(page, 'console')
    .flatMap((block) => block.replaceAll('\\\n', '').split(/^\$ /m).slice(1))
    .map((step) => step.trimEnd().split('\n'))
    .map(([command, ...shown]) => ({ command, shown }));

/** A line without what differs from run to run: the engine that won, the time, and the hash of the design's path. */
const steady = (line: string): string =>
  line.replace(/(?: {2}[\w-]+,|;) [\d.]+ s$/, '').replace(/(?<=[-.])[\da-f]{8}(?=\.)/g, 'HASH');

/** The rows of a trace, and the values that a program reads, depend on which of many runs is found. */
const isOfTrace = (line: string): boolean => line.startsWith('    ') && !line.startsWith('    examples/');

/** One shell runs all the commands, in a folder that has the examples. Returns each one's lines. */
function outputsOf(steps: readonly Step[], page: string): string[][] {
  const [folder, tools] = [scratchFolder(), scratchFolder()];
  for (const name of ['examples', 'include']) symlinkSync(join(REPOSITORY, name), join(folder, name));
  if (editsOf(page).length > 0) applyEdits(page, REPOSITORY, folder);
  writeFileSync(join(tools, 'npx'), '#!/bin/sh\n[ "$1" = gateproof ] && shift && exec node "$MAIN" "$@"\n', {
    mode: 0o755,
  });
  // Each command sees the exit code of the one before it.
  const script = steps.map(({ command }) => `${command}\ncode=$?; echo '${SEPARATOR}'; (exit $code)`).join('\n');
  const PATH = [tools, dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, MAIN: join(REPOSITORY, 'src/cli/main.ts'), NO_COLOR: '1' };
  const { stdout } = spawnSync('sh', ['-c', `exec 2>&1\n${script}`], { cwd: folder, env, encoding: 'utf8' });
  return stdout.split(`${SEPARATOR}\n`).map((output) => output.split('\n').slice(0, -1));
}

/** Each line that is shown must be printed, in any order, and no other unless `…` says that some are left out. */
export function assertTranscript(page: string): void {
  const steps = stepsOf(page);
  assert.ok(steps.length > 0);
  const outputs = outputsOf(steps, page);
  for (const [index, { command, shown }] of steps.entries()) {
    const [wanted, printed] = [shown, outputs[index]].map((lines) =>
      lines.filter((line) => line !== '…' && !isOfTrace(line)).map(steady),
    );
    const missing = wanted.filter((line) => !printed.includes(line));
    const extra = shown.includes('…') ? [] : printed.filter((line) => !wanted.includes(line));
    assert.deepEqual({ missing, extra }, { missing: [], extra: [] }, `$ ${command}\n${outputs[index].join('\n')}`);
  }
}

/** Each line of code on the page must be in one of the examples that it names. */
export function assertQuotations(page: string): void {
  const files = new Set(page.match(/examples\/[\w/-]+\.\w+/g));
  const lines = [...files].flatMap((file) => readFileSync(join(REPOSITORY, file), 'utf8').split('\n'));
  const quoted = blocksOf(page, 'systemverilog|c|js|text').flatMap((block) => block.split('\n'));
  assert.deepEqual(
    quoted.filter((line) => !lines.includes(line)),
    [],
  );
}
