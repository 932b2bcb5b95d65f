/** Runs the test files that are named, or else all of them. */
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';

const args = process.argv.slice(2);
const files = args.every((arg) => arg.startsWith('-')) ? ['tests/**/*.test.ts'] : [];

// On two cores Node would run one file at a time, and most tests keep only one core busy.
const concurrency = Math.max(2, availableParallelism() - 1);

// Every worker thread and child process loads the sources again. With this cache, only the first strips their types.
const env = { NODE_COMPILE_CACHE: resolve('node_modules/.cache/compiled'), ...process.env };

const flags = ['--test', '--test-reporter=spec', `--test-concurrency=${concurrency}`];
process.exitCode = spawnSync(process.execPath, [...flags, ...args, ...files], { stdio: 'inherit', env }).status ?? 1;
