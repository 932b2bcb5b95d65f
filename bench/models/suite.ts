import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Status } from '../../src/model/result/result.ts';

export interface Model {
  readonly file: string;
  readonly path: string;
  readonly group?: string;
  /** By position for justice properties (`j0`, `j1`, …). A model with one property has it under ONLY. */
  readonly expected: ReadonlyMap<string, Status>;
}

export const ONLY = '';

const STATUSES: Partial<Record<string, Status>> = {
  safe: 'proved',
  proved: 'proved',
  unsafe: 'failed',
  failed: 'failed',
};

function readTable(path: string): Partial<Record<string, string>>[] {
  if (!existsSync(path)) return [];
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

/** The models of a folder, with what its `expected.tsv` says of them: columns file, expected, justice and group. */
export function readSuite(folder: string): Model[] {
  const table = readTable(join(folder, 'expected.tsv'));
  const files = readdirSync(folder).filter((file) => /\.(aig|aag|btor2?)$/.test(file));
  return files.sort().map((file) => {
    const rows = table.filter((row) => row.file === file);
    const expected = rows.map(
      (row) =>
        [row.justice === undefined ? ONLY : `j${row.justice}`, STATUSES[row.expected ?? ''] ?? 'unknown'] as const,
    );
    return { file, path: join(folder, file), group: rows.at(0)?.group, expected: new Map(expected) };
  });
}
