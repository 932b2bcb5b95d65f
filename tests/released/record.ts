/** Writes files/expected.json, given a built copy of version 0.1.0: `node tests/released/record.ts FOLDER`. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { factsOf, flagsOf, scenariosIn } from './host.ts';

const COMMANDS = 'prove,complete,equiv,sby,firmware prove,firmware equiv,firmware coverify,synth,atpg,export,certify';

const [library, main] = ['dist/index.js', 'dist/cli/main.js'].map((path) => resolve(process.argv[2], path));
const folder = mkdtempSync(join(tmpdir(), 'gateproof-record-'));
const facts: Record<string, string[]> = {};
const flags: Record<string, string> = {};
for (const [name, run] of Object.entries(await scenariosIn(folder, { library, main })))
  facts[name] = factsOf(await run());
for (const command of COMMANDS.split(',')) flags[command] = (await flagsOf(main, command)).join(', ');
writeFileSync(join(import.meta.dirname, 'files/expected.json'), `${JSON.stringify({ flags, facts }, null, 1)}\n`);
rmSync(folder, { recursive: true });
