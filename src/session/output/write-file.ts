/**
 * The one way in which a file is written: to a temporary beside it, which then takes its name. It is written out here
 * because the packages that do this cannot stream a waveform, and install signal handlers, which the library must not.
 */
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { chmod, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.ts';

export type Content = string | Uint8Array | Iterable<string>;

const REASONS: Readonly<Record<string, string>> = {
  ENOTDIR: 'it is not a directory',
  EEXIST: 'it is not a directory',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  ENOENT: 'no file can be created there',
};

export const reasonOf = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

/** Whether the operating system refused, which is no fault of gateproof's. */
export const isSystemError = (error: unknown): boolean => error instanceof Error && 'syscall' in error;

/** A file that is needed cannot be written. */
export class WriteError extends InputError {
  constructor(path: string, reason: string, hint?: string) {
    super(`cannot write '${path}': ${reason}`, { hint });
  }
}

/** A name in `folder` that no other run takes, on this machine or on another that shares the disk. */
export const temporaryIn = (folder: string): string => join(folder, `.gateproof-${randomBytes(6).toString('hex')}.tmp`);

/** The file appears whole or not at all, and keeps the permissions of the one that it replaces. */
export async function writeWhole(path: string, content: Content, signal?: AbortSignal): Promise<void> {
  const temporary = temporaryIn(dirname(path));
  try {
    await writeFile(temporary, content, { signal });
    const replaced = await stat(path).catch(() => undefined);
    // Some file systems have no permissions to set.
    if (replaced) await chmod(temporary, replaced.mode).catch(() => {});
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}

/** As `writeWhole`, for a file without which the run has not done its job. */
export async function writeNeeded(path: string, content: Content): Promise<void> {
  await writeWhole(path, content).catch((error: unknown) => {
    throw isSystemError(error) ? new WriteError(path, reasonOf(error)) : error;
  });
}

/** Node's recursive mkdir never returns on some special file systems. */
export function createFolders(folder: string): void {
  const missing: string[] = [];
  for (let path = resolve(folder); !existsSync(path) && dirname(path) !== path; path = dirname(path))
    missing.unshift(path);
  for (const path of missing) createFolder(path);
}

function createFolder(path: string): void {
  try {
    mkdirSync(path);
  } catch (error) {
    // Another run may have been quicker.
    if (!existsSync(path)) throw error;
  }
}
