import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/files.ts';

/** Starts the real launcher in a package whose command line is `main`, and whose newer Node may not run. */
function launch(main: string, nodeRuns = true) {
  const root = scratchFolder();
  for (const folder of ['bin', 'dist/cli', 'dist/frontends']) mkdirSync(join(root, folder), { recursive: true });
  const node = join(root, 'node');
  if (nodeRuns) symlinkSync(process.execPath, node);
  copyFileSync(join(import.meta.dirname, '../../bin/gateproof.js'), join(root, 'bin/gateproof.js'));
  writeFileSync(join(root, 'package.json'), '{"type":"module"}');
  writeFileSync(join(root, 'dist/frontends/runtime.js'), `export const findModernNode = () => ${JSON.stringify(node)}`);
  writeFileSync(join(root, 'dist/cli/main.js'), main);
  const child = spawn(process.execPath, [join(root, 'bin/gateproof.js'), 'two words']);
  let output = '';
  child.stdout.on('data', (data) => (output += data));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, output })) };
}

const ECHO = 'console.log(process.argv[2]); process.exit(3);';

test('the launcher passes on the arguments and the exit code', async () => {
  assert.deepEqual(await launch(ECHO).ended, { code: 3, output: 'two words\n' });
});

test('the launcher falls back on its own Node', async () => {
  assert.deepEqual(await launch(ECHO, false).ended, { code: 3, output: 'two words\n' });
});

for (const [signal, heard, code] of [
  ['SIGTERM', 'SIGTERM', 1],
  ['SIGKILL', 'disconnect', null],
] as const) {
  test(`${signal} to the launcher reaches the command line`, async () => {
    const { child, ended } = launch(`
      process.on('${heard}', () => { console.log('heard'); process.exit(1); });
      setInterval(() => {}, 1000);
      console.log('ready');`);
    await once(child.stdout, 'data');
    child.kill(signal);
    assert.deepEqual(await ended, { code, output: 'ready\nheard\n' });
  });
}
