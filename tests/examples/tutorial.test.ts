import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { elaborate } from '../../src/frontends/systemverilog/elaborate.ts';
import { complete, prove } from '../../src/index.ts';
import { folderWith } from '../frontends/systemverilog/support.ts';

const pathOf = (name) => fileURLToPath(new URL(`../../examples/tutorial/${name}`, import.meta.url));
const TUTORIAL = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');

const linesOf = (text) => text.split('\n').map((line) => line.trim());

/** Each command, with the output that is quoted for it, and the code that was shown since the one before. */
const STEPS = Array.from(
  TUTORIAL.matchAll(/([^]*?)```console\n\$ npx gateproof (\w+) (\S+) (\S+)\n([^]*?)```/g),
  ([, before, command, rtl, itl, output]) => ({ before, command, files: [rtl, itl], output }),
);

test('the tutorial has its six steps', () => assert.equal(STEPS.length, 6));

for (const { before, command, files, output } of STEPS) {
  test(`the tutorial tells the truth about ${files[1]}`, async () => {
    const paths = files.map(pathOf);
    const written = paths.flatMap((path) => linesOf(readFileSync(path, 'utf8')));
    for (const [, code] of before.matchAll(/```\w*\n([^]*?)```/g)) {
      for (const line of linesOf(code)) assert.ok(written.includes(line), line);
    }

    await elaborate([paths[0]], {});
    const out = folderWith({})('out');
    const { status, results, claim } = await { prove, complete }[command](paths, { out, timeout: 120 });
    const counts = ['failed', 'proved']
      .map((each) => `${results.filter(({ status }) => status === each).length} ${each}`)
      .filter((count) => !count.startsWith('0'));
    assert.ok(output.includes(`${status.toUpperCase()}: ${counts.join(', ')};`));

    const said = results.flatMap(({ message, hint, invariants = [] }) => [message, hint, ...invariants]);
    for (const [, text] of output.matchAll(/(?:gap|hint|invariant): (.*)/g)) assert.ok(said.includes(text), text);
    if (claim && status === 'pass') assert.ok(output.includes(`they fix:\n  ${claim.determined.join('\n  ')}\ngiven:`));
  });
}
