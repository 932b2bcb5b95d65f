import { relative, resolve } from 'node:path';
import type { SourceFile } from '../../formats/sby/files.ts';
import type { Place } from '../../model/errors.ts';

/** Leads from a place in a task's copy of a file, or one that the script names, to what the user edits. */
export function originOf(place: Place, folder: string, files: readonly SourceFile[]): Place {
  const path = resolve(folder, place.file);
  for (const { name, path: source, lines } of files.toReversed()) {
    const below = relative(resolve(folder, name), path);
    if (below.startsWith('..')) continue;
    if (source !== undefined) return { ...place, file: below ? `${source}/${below}` : source };
    const origin = lines.at((place.line ?? 1) - 1)?.place;
    if (origin) return { ...place, file: origin.file, line: origin.line };
  }
  return { ...place, file: path };
}
