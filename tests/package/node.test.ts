/** How Node 24 reaches a user of Node 20. A script stands in for npm, so nothing is fetched. */
import assert from 'node:assert/strict';
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/files.ts';

const REPOSITORY = join(import.meta.dirname, '../..');
const FILES = [
  'scripts/install-node.js',
  'scripts/node-packages.json',
  'src/frontends/runtime.ts',
  'src/model/errors.ts',
];
const INSTALL = ['scripts/install-node.js'];
const FIND = [
  '--eval',
  "import('./src/frontends/runtime.ts').then((m) => console.log(m.modernNode())).catch((e) => console.log(e.message, e.hint))",
];

const WORKING_NPM = `
  const fs = require('node:fs');
  const [path, { integrity }] = Object.entries(JSON.parse(fs.readFileSync('package-lock.json')).packages)[1];
  if (!integrity.startsWith('sha512-')) process.exit(1);
  fs.mkdirSync(path + '/bin', { recursive: true });
  fs.symlinkSync(process.execPath, path + '/bin/node');`;
const OFFLINE_NPM = "console.error('npm error code ENOTFOUND'); process.exit(1);";

interface Installed {
  readonly root: string;
  readonly fetched: string;
  run(args: string[], env?: Record<string, string>): SpawnSyncReturns<string>;
}

function packageOn(version: string, npm: string): Installed {
  const [root, tools] = [scratchFolder(), scratchFolder()];
  for (const file of FILES) cpSync(join(REPOSITORY, file), join(root, file));
  mkdirSync(join(root, 'node_modules'));
  writeFileSync(join(root, 'package.json'), '{"type":"module"}');
  writeFileSync(join(tools, 'npm'), `#!${process.execPath}\n${npm}`, { mode: 0o755 });
  writeFileSync(
    join(tools, 'version.cjs'),
    `Object.defineProperty(process.versions, 'node', { value: '${version}' });`,
  );
  const base = { PATH: tools, NODE_OPTIONS: `--require "${join(tools, 'version.cjs')}"` };
  return {
    root,
    fetched: join(root, 'node_modules/.gateproof/node'),
    run: (args, env) => spawnSync(process.execPath, args, { cwd: root, env: { ...base, ...env }, encoding: 'utf8' }),
  };
}

test("nothing that is installed with gateproof can become the host project's node", () => {
  const { packages } = JSON.parse(readFileSync(join(REPOSITORY, 'package-lock.json'), 'utf8'));
  const commands = Object.values<{ bin?: object }>(packages).flatMap(({ bin = {} }) => Object.keys(bin));
  assert.ok(commands.includes('gateproof') && !commands.includes('node'));
});

test('on Node 20 the install fetches Node 24, and links it nowhere', () => {
  const { root, fetched, run } = packageOn('20.0.0', WORKING_NPM);
  assert.equal(run(INSTALL).stderr, '');
  assert.deepEqual(readdirSync(join(root, 'node_modules'), { recursive: true }), ['.gateproof', '.gateproof/node']);
  assert.equal(run(FIND).stdout, `${fetched}\n`);
});

test('nothing is fetched on Node 24, where the user names a Node, or with --omit=optional', () => {
  const [modern, old] = [packageOn('24.0.0', WORKING_NPM), packageOn('20.0.0', WORKING_NPM)];
  modern.run(INSTALL);
  old.run(INSTALL, { GATEPROOF_NODE: process.execPath });
  old.run(INSTALL, { npm_config_omit: 'optional' });
  assert.equal(old.run(FIND, { GATEPROOF_NODE: process.execPath }).stdout, `${process.execPath}\n`);
  assert.match(old.run(FIND, { GATEPROOF_NODE: 'missing' }).stdout, /GATEPROOF_NODE is 'missing'/);
  assert.deepEqual([modern.fetched, old.fetched].map(existsSync), [false, false]);
});

test('after an install that ran no scripts, it is fetched when it is first needed', () => {
  const { fetched, run } = packageOn('20.0.0', WORKING_NPM);
  assert.equal(run(FIND).stdout, `${fetched}\n`);
});

test('a failed fetch does not fail the install, and reading RTL then says why and what to do', () => {
  const { run } = packageOn('20.0.0', OFFLINE_NPM);
  assert.equal(run(INSTALL).status, 0);
  assert.match(run(FIND).stdout, /needs Node 24 or later, and this is Node 20.0.0 .*GATEPROOF_NODE.*ENOTFOUND/);
});
