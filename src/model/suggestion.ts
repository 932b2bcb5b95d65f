import { closest, distance } from 'fastest-levenshtein';

/** A hint for a name that is not among `known`. */
export function suggestion(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const nearest = closest(name, known);
  if (distance(name, nearest) <= Math.max(2, name.length / 3)) return `did you mean '${nearest}'?`;
  return `choose from ${known.slice(0, 8).join(', ')}${known.length > 8 ? ', …' : ''}`;
}
