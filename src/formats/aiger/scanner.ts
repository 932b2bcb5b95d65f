import { InputError } from '../../model/errors.ts';

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;

export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/** Reads the numbers of an AIGER file straight from its bytes, and counts lines only when there is an error. */
export class Scanner {
  readonly bytes: Buffer;
  readonly file: string;
  offset = 0;
  /** Where the number that was read last begins. */
  start = 0;

  constructor(bytes: Buffer, file: string) {
    this.bytes = bytes;
    this.file = file;
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Whether nothing but blanks is left on this line. */
  atLineEnd(): boolean {
    const { bytes } = this;
    while (this.offset < bytes.length && (bytes[this.offset] === SPACE || bytes[this.offset] === TAB)) this.offset++;
    return this.offset >= bytes.length || bytes[this.offset] === NEWLINE;
  }

  skipBlankLines(): void {
    while (this.atLineEnd() && this.remaining > 0) this.offset++;
  }

  endLine(): void {
    if (!this.atLineEnd()) throw this.error('expected the end of the line', this.offset);
    if (this.remaining > 0) this.offset++;
  }

  number(what: string): number {
    const { bytes } = this;
    if (this.atLineEnd() && this.remaining === 0) {
      throw this.error(`the file ends where ${what} should be`, Math.max(0, this.offset - 1), TRUNCATED);
    }
    let offset = (this.start = this.offset);
    let value = 0;
    while (offset < bytes.length && isDigit(bytes[offset])) value = 10 * value + bytes[offset++] - ZERO;
    if (offset === this.start || bytes[offset] > SPACE) throw this.error(`expected ${what}`);
    this.offset = offset;
    return value;
  }

  /** A number of the binary section: seven bits a byte, low bits first. -1 if the file ends before it does. */
  delta(): number {
    const { bytes } = this;
    for (let value = 0, weight = 1; this.offset < bytes.length; weight *= 128) {
      const byte = bytes[this.offset++];
      value += (byte & 127) * weight;
      if (byte < 128) return value;
      if (weight > 2 ** 32) return Infinity;
    }
    return -1;
  }

  /** An error that points at the word at `offset`. */
  error(message: string, offset = this.start, hint?: string): InputError {
    const { bytes, file } = this;
    let line = 1;
    let begin = 0;
    for (let at = bytes.indexOf(NEWLINE); at >= 0 && at < offset; at = bytes.indexOf(NEWLINE, begin)) {
      begin = at + 1;
      line++;
    }
    const text = bytes.toString('utf8', begin, begin + 1000).split('\n', 1)[0];
    const length = Math.max(1, text.slice(offset - begin).search(/\s|$/));
    return new InputError(message, { place: { file, line, column: offset - begin + 1, length, text }, hint });
  }
}

export const TRUNCATED = 'the file is truncated, or the counts in its header are wrong';
