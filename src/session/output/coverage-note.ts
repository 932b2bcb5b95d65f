/** The comment by which a witness circuit says that it proves only some of a file's bad states. */

export const writeCoverage = (proved: readonly number[], total: number): string =>
  `gateproof: of ${total} bad states this proves ${proved.map((index) => `b${index}`).join(' ')}`;

/**
 * The bad states to check a witness circuit against. A note made for a model with another number of them does not
 * apply: the model written beside a certificate has only the proved ones.
 */
export function readCoverage(comment: readonly string[], total: number): number[] {
  const all = Array.from({ length: total }, (_, index) => index);
  const start = `gateproof: of ${total} bad states this proves `;
  const labels = new Set(
    comment
      .find((line) => line.startsWith(start))
      ?.slice(start.length)
      .split(/\s+/),
  );
  const named = all.filter((index) => labels.has(`b${index}`));
  return named.length > 0 ? named : all;
}
