/** Files that the user named. One that is there already is replaced only if it is empty, or is as gateproof left it. */
import { access, constants, lstat, readFile, realpath, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { decodeText } from '../../formats/text-file.ts';
import { stateOf, withChecksum } from './checksum.ts';
import { createFolders, reasonOf, WriteError, writeNeeded } from './write-file.ts';

/** How to know a file of one kind: by its beginning, or by a test that is told whether the file has a checksum. */
export type Recogniser = string | RegExp | ((text: string, hasChecksum: boolean) => boolean);

const WRITE_BITS = 0o222;
const ELSEWHERE = 'remove it, or name another file';

function isRecognised(text: string, recogniser: Recogniser, hasChecksum: boolean): boolean {
  if (typeof recogniser === 'function') return recogniser(text, hasChecksum);
  return typeof recogniser === 'string' ? text.startsWith(recogniser) : recogniser.test(text);
}

/** A symbolic link stays, and the file that it leads to is written. */
async function targetOf(path: string): Promise<string> {
  const entry = await lstat(path).catch(() => undefined);
  if (!entry?.isSymbolicLink()) return path;
  return realpath(path).catch(() => {
    throw new WriteError(path, 'it is a symbolic link that leads to no file', ELSEWHERE);
  });
}

/** Refuses a path that `writeGenerated` would, and makes its folder. Returns the path behind any symbolic link. */
export async function checkGenerated(path: string, recogniser: Recogniser): Promise<string> {
  const existing = await stat(path).catch(() => undefined);
  if (path === '' || (existing && !existing.isFile())) throw new WriteError(path, 'it is not a plain file');
  // A rename would replace it all the same, and `access` lets the superuser write anything.
  if (existing && (existing.mode & WRITE_BITS) === 0) throw new WriteError(path, 'it is read-only', ELSEWHERE);
  const target = await targetOf(path);
  let text: string;
  try {
    createFolders(dirname(target));
    await access(`${dirname(target)}/.`, constants.W_OK);
    if (existing) await access(target, constants.W_OK);
    text = existing ? decodeText(await readFile(target)) : '';
  } catch (error) {
    throw new WriteError(path, reasonOf(error));
  }
  // Version 0.1.0 writes no checksum, so its files are known by their form alone.
  const state = stateOf(text);
  if (text !== '' && !isRecognised(text, recogniser, state !== 'unmarked'))
    throw new WriteError(path, 'it is there already, and gateproof did not write it', ELSEWHERE);
  if (state === 'edited') throw new WriteError(path, 'it has been edited since gateproof wrote it', ELSEWHERE);
  return target;
}

/** Writes `text` with a checksum. The file appears whole or not at all. */
export async function writeGenerated(path: string, text: string, recogniser: Recogniser): Promise<void> {
  await writeNeeded(await checkGenerated(path, recogniser), withChecksum(text));
}
