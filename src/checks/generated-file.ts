import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { decodeText } from '../frontends/text-file.ts';
import { InputError } from '../model/errors.ts';
import { reasonOf } from './evidence-folder.ts';

/** Writes a file that the user named, whole or not at all. One that is there already must begin with `header`, or be empty. */
export async function writeGenerated(path: string, text: string, header: string): Promise<void> {
  const refuse = (reason: string, hint?: string): InputError =>
    new InputError(`cannot write '${path}': ${reason}`, { hint });
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) throw refuse('it is not a plain file');
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    if (existing && existing.size > 0 && !decodeText(await readFile(path)).startsWith(header)) {
      throw refuse('it is there already, and gateproof did not write it', 'remove it, or name another file');
    }
    await writeFile(temporary, text);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error instanceof InputError ? error : refuse(reasonOf(error));
  }
}
