/** Clauses in the solver's literals. */
export type Cnf = readonly (readonly number[])[];

export function writeDimacs(cnf: Cnf): string {
  let variables = 0;
  const lines = cnf.map((clause) => {
    for (const lit of clause) variables = Math.max(variables, (lit >> 1) + 1);
    return [...clause.map((lit) => ((lit >> 1) + 1) * (lit & 1 ? -1 : 1)), 0].join(' ');
  });
  return `p cnf ${variables} ${cnf.length}\n${lines.join('\n')}\n`;
}

const [NEWLINE, MINUS, ZERO] = Buffer.from('\n-0');

/** Reads what `writeDimacs` writes, and hands over each clause in an array that it then reuses. */
export function readDimacs(bytes: Buffer, onClause: (clause: readonly number[]) => void): void {
  const clause: number[] = [];
  for (let at = bytes.indexOf(NEWLINE) + 1; at < bytes.length; at++) {
    const negated = bytes[at] === MINUS ? 1 : 0;
    let number = 0;
    for (at += negated; bytes[at] >= ZERO; at++) number = 10 * number + bytes[at] - ZERO;
    if (number > 0) {
      clause.push(2 * (number - 1) + negated);
    } else {
      onClause(clause);
      clause.length = 0;
    }
  }
}

export const dimacsVariableCount = (bytes: Buffer): number =>
  Number(bytes.toString('latin1', 0, bytes.indexOf(NEWLINE)).split(' ')[2]);
