import { relative, resolve } from 'node:path';
import type { SourceFile } from '../../formats/sby/files.ts';
import { formatPlace, InputError, type Place } from '../../model/errors.ts';
import type { Request, TaskDesign } from './request.ts';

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

const moved = (place: Place, { file, directory, files }: Request): Place =>
  place.file === file ? place : originOf(place, resolve(directory, 'src'), files);

/** A message, in which each place in a copy is replaced by its origin. */
export function movedText(text: string, request: Request): string {
  const folder = resolve(request.directory, 'src').replace(/\W/g, '\\$&');
  return text.replace(new RegExp(String.raw`(${folder}/[^:]+):(\d+)`, 'g'), (_, file: string, line: string) =>
    formatPlace(moved({ file, line: Number(line) }, request)),
  );
}

export function withOrigins(design: TaskDesign, request: Request): TaskDesign {
  const move = <Item extends { readonly place?: Place }>(item: Item): Item =>
    item.place ? { ...item, place: moved(item.place, request) } : item;
  return {
    ...design,
    properties: design.properties.map(move),
    assumptions: design.assumptions.map(move),
    signals: design.signals.map(move),
    skips: design.skips?.map(move),
    warnings: design.warnings.map((warning) => movedText(warning, request)),
  };
}

export const errorAtOrigin = ({ message, place, hint, others }: InputError, request: Request): InputError =>
  new InputError(movedText(message, request), {
    place: place && moved(place, request),
    hint: hint && movedText(hint, request),
    others: others.map((other) => errorAtOrigin(other, request)),
  });
