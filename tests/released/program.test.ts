/** Whatever version 0.1.0 gave the program, this one gives too. It may give more. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/files.ts';
import expected from './files/expected.json' with { type: 'json' };
import { factsOf, flagsOf, scenariosIn } from './host.ts';

const [library, main] = ['index.ts', 'cli/main.ts'].map((path) => join(import.meta.dirname, '../../src', path));
const scenarios = await scenariosIn(scratchFolder(), { library, main });

const missing = (wanted: readonly string[], found: readonly string[]): string[] =>
  wanted.filter((each) => !found.includes(each));

for (const [name, facts] of Object.entries(expected.facts)) {
  test(`${name} answers as in version 0.1.0`, async () => {
    assert.deepEqual(missing(facts, factsOf(await scenarios[name]())), []);
  });
}

test('each command has every flag of version 0.1.0', async () => {
  for (const [command, flags] of Object.entries(expected.flags))
    assert.deepEqual(missing(flags.split(', '), await flagsOf(main, command)), [], command);
});
