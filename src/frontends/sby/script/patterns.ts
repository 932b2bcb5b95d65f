/** Yosys's wildcards, in the names of files and in selections. */
import { existsSync, readdirSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';

/** `*`, `?` and `[…]` are wild. As in Yosys, a pattern also matches its own text. */
export function matches(pattern: string, name: string): boolean {
  const source = pattern.replace(/\[!?[\w-]+\]|\*+|\W/g, (part) => {
    if (part.startsWith('*')) return '.*';
    if (part === '?') return '.';
    return part.length > 1
      ? part.replace('!', '^').replace(/(\w)-(\w)/g, (all, a, b) => (a < b ? all : a))
      : `\\${part}`;
  });
  return pattern === name || new RegExp(`^${source}$`, 's').test(name);
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export const isWild = (pattern: string): boolean => /[*?[]/.test(pattern);

/** The absolute paths that a pattern finds from `folder`, in order. One that finds none stands for itself. */
export function pathsOf(pattern: string, folder: string): string[] {
  let paths = [isAbsolute(pattern) ? '/' : folder];
  for (const part of pattern.split('/')) {
    const isFound = (name: string): boolean => matches(part, name) && (part.startsWith('.') || !name.startsWith('.'));
    paths = paths.flatMap((path) =>
      (isWild(part) ? entriesOf(path).filter(isFound) : [part]).map((name) => resolve(path, name)),
    );
  }
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [resolve(folder, pattern)];
}

/** One word of a selection: the objects of some name in the modules of some name. */
export interface Selector {
  readonly module: string;
  readonly name: string;
}

/** It reads `module`, `module/name`, `module/c:name` and `c:name`, and gives nothing for any other word. */
export function selectorOf(word: string): Selector | undefined {
  const parts = /^(?:\\?([\w*?]+)(?:\/(?:[cn]:)?\\?([\w*?.[\]]+))?|[cn]:\\?([\w*?.[\]]+))$/.exec(word);
  return parts ? { module: parts.at(1) ?? '*', name: parts.at(2) ?? parts.at(3) ?? '*' } : undefined;
}
