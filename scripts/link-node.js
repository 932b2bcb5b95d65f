// Makes Node 24, which runs TypeScript as it is, the `node` of this repository's own npm scripts, if the user's is older.
// It is not in the package, so no project that depends on gateproof runs it.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';

if (Number.parseInt(process.versions.node) < 24) {
  const name = process.platform === 'win32' ? 'node.exe' : 'node';
  const [modern, link] = [process.env.GATEPROOF_NODE || `node_modules/.gateproof/${name}`, `node_modules/.bin/${name}`];
  if (!existsSync(modern)) execFileSync(process.execPath, ['scripts/install-node.js'], { stdio: 'inherit' });
  if (existsSync(modern)) {
    rmSync(link, { force: true });
    // A symbolic link needs a privilege on Windows.
    if (process.platform === 'win32') copyFileSync(modern, link);
    else symlinkSync(resolve(modern), link);
  }
}
