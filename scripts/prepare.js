// Builds dist/ unless it is up to date. npm runs `prepare` on every `npx gateproof` in a clone, not only on install.
import { execSync } from 'node:child_process';
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.built';
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = readdirSync('src', { recursive: true })
  .filter((path) => !path.endsWith('.wasm') && !path.startsWith(join('report', 'html', 'bundle')))
  .map((path) => join('src', path));
const inputs = [...sources, 'src', 'scripts/bundle-page.js', 'package.json', 'tsconfig.json', 'tsconfig.build.json'];

if (inputs.some((path) => modified(path) > modified(STAMP))) {
  // The output of a source that has since been removed must not reach the package.
  rmSync('dist', { recursive: true, force: true });
  execSync('npm run build', { stdio: 'inherit' });
  writeFileSync(STAMP, '');
}
