// Reads a report of `--json` from standard input, and fails unless it is a pass in which every proof says something.
import process from 'node:process';
import { json } from 'node:stream/consumers';

const { status, results } = await json(process.stdin);
const empty = results.filter(({ vacuous, vacuityUndecided }) => vacuous || vacuityUndecided);
for (const { name } of empty) process.stdout.write(`may be vacuous: ${name}\n`);
process.exitCode = status === 'pass' && empty.length === 0 ? 0 : 1;
