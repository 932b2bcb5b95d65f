import { createHash } from 'node:crypto';
import { realpathSync, rmSync, writeFileSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../../model/errors.ts';
import { type Content, createFolders, reasonOf, temporaryIn, writeWhole } from './write-file.ts';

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
      const probe = temporaryIn(folder);
      writeFileSync(probe, '');
      rmSync(probe);
    } catch (error) {
      throw new InputError(`cannot write evidence to '${folder}': ${reasonOf(error)}`, {
        hint: 'name another folder with --out',
      });
    }
  }

  /** The file appears whole or not at all. Returns its path. */
  async write(name: string, content: Content, signal?: AbortSignal): Promise<string> {
    const path = this.#pathOf(name);
    await writeWhole(path, content, signal);
    return path;
  }

  /** The path of each of this design's files that is there, by its name. */
  async list(): Promise<Map<string, string>> {
    const own = (await readdir(this.#folder)).filter((file) => file.startsWith(`${this.#prefix}.`));
    return new Map(own.map((file) => [file.slice(this.#prefix.length + 1), join(this.#folder, file)]));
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
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}
