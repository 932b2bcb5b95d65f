/** Finds a Node that is new enough for Yosys. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InputError } from '../model/errors.ts';

const MODERN_MAJOR = 24;

const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** This Node, the one that the user names, or the one that scripts/install-node.js has fetched. */
export function findModernNode(): string | undefined {
  if (Number.parseInt(process.versions.node) >= MODERN_MAJOR) return process.execPath;
  const fetched = inPackage(`node_modules/.gateproof/${process.platform === 'win32' ? 'node.exe' : 'node'}`);
  const path = process.env.GATEPROOF_NODE || fetched;
  return existsSync(path) ? path : undefined;
}

/** Fetches one if the install has not, as with `--ignore-scripts`. */
export function modernNode(): string {
  const found = findModernNode();
  if (found !== undefined) return found;
  const named = process.env.GATEPROOF_NODE;
  if (named) throw new InputError(`GATEPROOF_NODE is '${named}', and there is no such file`);
  const { stderr } = spawnSync(process.execPath, [inPackage('scripts/install-node.js'), '--required'], {
    encoding: 'utf8',
  });
  const fetched = findModernNode();
  if (fetched !== undefined) return fetched;
  throw new InputError(`reading RTL needs Node ${MODERN_MAJOR} or later, and this is Node ${process.versions.node}`, {
    hint: `install Node ${MODERN_MAJOR}, or set GATEPROOF_NODE to the path of one (${stderr.trim()})`,
  });
}
