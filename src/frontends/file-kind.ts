/** How much of a file is enough to tell. */
export const BEGINNING = 1 << 16;

/** The format of a netlist, if its first statement gives that away. */
export function formatByBeginning(beginning: string): 'BLIF' | '.bench' | undefined {
  const start = beginning.replace(/#.*/g, '').trimStart();
  if (/^\.(model|inputs)\s/.test(start)) return 'BLIF';
  return /^(INPUT|OUTPUT)\s*\(/.test(start) ? '.bench' : undefined;
}
