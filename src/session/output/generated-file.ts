/** Files that the user named. One that is there already must be empty, or begin as one of ours does. */
import { access, constants, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { decodeText } from '../../formats/text-file.ts';
import { InputError } from '../../model/errors.ts';
import { createFolders, reasonOf } from './evidence-folder.ts';

const refuse = (path: string, reason: string, hint?: string): InputError =>
  new InputError(`cannot write '${path}': ${reason}`, { hint });

/** Refuses a path that `writeGenerated` would. It makes the folder. */
export async function checkGenerated(path: string, beginning: string | RegExp): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (path === '' || (existing && !existing.isFile())) throw refuse(path, 'it is not a plain file');
  let text: string;
  try {
    createFolders(dirname(path));
    await access(`${dirname(path)}/.`, constants.W_OK);
    text = existing ? decodeText(await readFile(path)) : '';
  } catch (error) {
    throw refuse(path, reasonOf(error));
  }
  if (text !== '' && !(typeof beginning === 'string' ? text.startsWith(beginning) : beginning.test(text)))
    throw refuse(path, 'it is there already, and gateproof did not write it', 'remove it, or name another file');
}

/** The file appears whole or not at all. */
export async function writeGenerated(path: string, text: string, beginning: string | RegExp): Promise<void> {
  await checkGenerated(path, beginning);
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    await writeFile(temporary, text);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw refuse(path, reasonOf(error));
  }
}
