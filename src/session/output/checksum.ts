/** The checksum at the end of a generated file's first line, which shows whether the file has been edited since. */
import { createHash } from 'node:crypto';

const NOTE = /^(.*?)(?: |<!-- )Checksum ([\da-f]{16}): once edited, this file is not replaced\.(?: -->)?/;

/** Line ends do not count, since version control may change them. */
const checksumOf = (text: string): string =>
  createHash('sha256')
    .update(text.replace(/\r+\n?/g, '\n'))
    .digest('hex')
    .slice(0, 16);

/** The first line must be a comment, or markup. No line moves, so the places in a report stay right. */
export function withChecksum(text: string): string {
  const note = `Checksum ${checksumOf(text)}: once edited, this file is not replaced.`;
  return text.replace(/^.*/, (line) => (line.startsWith('<') ? `${line}<!-- ${note} -->` : `${line} ${note}`));
}

export function stateOf(text: string): 'intact' | 'edited' | 'unmarked' {
  const [marked, line, checksum] = NOTE.exec(text) ?? [];
  if (marked === undefined) return 'unmarked';
  return checksumOf(line + text.slice(marked.length)) === checksum ? 'intact' : 'edited';
}
