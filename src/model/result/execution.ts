/** One run of a program, as a user is shown it. Addresses and values are in hexadecimal, with `0x`. */
export interface Execution {
  readonly program: string;
  /** How many instructions it has. */
  readonly length: number;
  /** The arguments of the entry function that it uses, and the first values of variables that start with any. */
  readonly inputs: Readonly<Record<string, string>>;
  /** The last instructions, up to the one that matters. */
  readonly instructions: readonly ExecutedInstruction[];
  /** The last accesses to I/O, of `accessCount`. */
  readonly accesses: readonly IoAccess[];
  readonly accessCount: number;
  /** The path of a text file with the whole run. */
  readonly listing?: string;
}

interface Located {
  readonly function?: string;
  /** `file:line`. */
  readonly source?: string;
  /** Under `coverify`, the cycle in which the instruction starts, or the bus shows the access. */
  readonly cycle?: number;
}

export interface ExecutedInstruction extends Located {
  readonly address: string;
  readonly text: string;
  /** What it changed, such as `a0 = 0x2a`. */
  readonly effect?: string;
  /** The handler that an interrupt started just before it. */
  readonly interrupt?: string;
}

export interface IoAccess extends Located {
  readonly kind: 'read' | 'write';
  readonly address: string;
  readonly bytes: number;
  readonly value: string;
}

const cycleOf = ({ cycle }: Located): string[] => (cycle === undefined ? [] : [`cycle ${cycle}`]);

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, column) => (widths[column] > 0 ? `${cell.padEnd(widths[column])}  ` : ''))
      .join('')
      .trimEnd(),
  );
}

/** A place is named only where it changes. */
export function instructionLines(instructions: readonly ExecutedInstruction[]): string[] {
  const placeOf = (each?: Located): string => [each?.function ?? [], each?.source ?? []].flat().join(' ');
  const rows = instructions.map((each, index) => {
    const place = placeOf(each) === placeOf(instructions[index - 1]) ? '' : placeOf(each);
    return [...cycleOf(each), each.address, each.text, each.effect ?? '', place];
  });
  return aligned(rows).flatMap((line, index) => {
    const { interrupt } = instructions[index];
    return interrupt === undefined ? [line] : [`-- interrupt: ${interrupt}`, line];
  });
}

export const accessLines = (accesses: readonly IoAccess[]): string[] =>
  aligned(
    accesses.map((each) => [
      ...cycleOf(each),
      each.kind,
      each.address,
      each.value,
      each.function ?? '',
      each.source ?? '',
    ]),
  );
