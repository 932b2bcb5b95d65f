import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOTDIR: 'it is not a directory',
  EEXIST: 'it is not a directory',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENOENT: 'no file can be created there',
};

export const reasonOf = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

export const fingerprint = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 8);

/** The end of a name, in characters that every file system and shell takes as they are. */
export const safeName = (name: string, length: number): string =>
  name
    .replace(/[^\w.-]+/g, '_')
    .replace(/\.{2,}/g, '.')
    .slice(-length)
    .replace(/^[._-]+|[._-]+$/g, '') || 'x';

/** Safe names that differ even where the file system ignores case. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, index) => {
    let unique = safeName(name, 80);
    while (taken.has(unique.toLowerCase())) unique += `-${index}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

let temporaries = 0;

/** The files of one design in the output folder. They share a prefix that no other design has. */
export class EvidenceFolder {
  readonly #folder: string;
  readonly #prefix: string;
  readonly #inputs: ReadonlySet<string>;

  /** Refuses at once a folder that cannot be written. */
  constructor(folder: string, prefix: string, inputs: readonly string[]) {
    this.#folder = folder;
    this.#prefix = prefix;
    this.#inputs = new Set(inputs.map(realPath));
    try {
      createFolders(folder);
      const probe = this.#temporary();
      writeFileSync(probe, '');
      rmSync(probe);
    } catch (error) {
      throw new InputError(`cannot write evidence to '${folder}': ${reasonOf(error)}`, {
        hint: 'name another folder with --out',
      });
    }
  }

  /** The file appears whole or not at all. Returns its path. */
  async write(name: string, content: string | Buffer | Iterable<string>, signal?: AbortSignal): Promise<string> {
    const temporary = this.#temporary();
    try {
      await writeFile(temporary, content, { signal });
      const path = this.#pathOf(name);
      await rename(temporary, path);
      return path;
    } catch (error) {
      await rm(temporary, { force: true }).catch(() => {});
      throw error;
    }
  }

  async remove(name: string): Promise<void> {
    await rm(this.#pathOf(name), { force: true });
  }

  #pathOf(name: string): string {
    let path = join(this.#folder, `${this.#prefix}.${name}`);
    for (let copy = 2; this.#inputs.has(realPath(path)); copy++) {
      path = join(this.#folder, `${this.#prefix}-${copy}.${name}`);
    }
    return path;
  }

  #temporary(): string {
    return join(this.#folder, `.${this.#prefix}.${process.pid}.${temporaries++}.tmp`);
  }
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

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}
