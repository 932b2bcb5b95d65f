/**
 * Parses the JSON that slang prints. `JSON.parse` will not do: for a large design the text is longer than a string can
 * be, half of it is source places that shrink to one number here, and a string literal may hold any bytes.
 */

const [QUOTE, BACKSLASH, COMMA, COLON] = ['"', '\\', ',', ':'].map((char) => char.charCodeAt(0));
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = [...'{}[]'].map((char) => char.charCodeAt(0));
const ESCAPES: Readonly<Record<string, string | undefined>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const TABLE_SIZE = 1 << 18;

class Scanner {
  readonly bytes: Buffer;
  at: number;
  /** Most strings are keys and types that come again and again, so each slot keeps the last one with its hash. */
  readonly #strings = new Array<string>(TABLE_SIZE).fill('');

  constructor(bytes: Buffer, at: number) {
    this.bytes = bytes;
    this.at = at;
  }

  /** One character for each byte. */
  string(): string {
    const { bytes } = this;
    const start = this.at + 1;
    let [end, hash, isEscaped] = [start, 0, false];
    for (let byte = bytes[end]; byte !== QUOTE; byte = bytes[++end]) {
      if (end >= bytes.length) throw new Error("slang's tree ends in a string");
      hash = (Math.imul(hash, 31) + byte) | 0;
      if (byte !== BACKSLASH) continue;
      isEscaped = true;
      end++;
    }
    this.at = end + 1;
    if (isEscaped) {
      return bytes
        .toString('latin1', start, end)
        .replace(/\\(?:u(....)|(.))/gs, (_, code?: string, char = '') =>
          code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[char] ?? char),
        );
    }
    const slot = (hash ^ (hash >>> 14)) & (TABLE_SIZE - 1);
    const known = this.#strings[slot];
    let isSame = known.length === end - start;
    for (let at = start; isSame && at < end; at++) isSame = known.charCodeAt(at - start) === bytes[at];
    return isSame ? known : (this.#strings[slot] = bytes.toString('latin1', start, end));
  }

  /** A number or a truth value. */
  plain(): number | boolean {
    const { bytes } = this;
    const start = this.at;
    let [end, value, isWhole] = [start, 0, true];
    for (let byte = bytes[end]; byte !== COMMA && byte !== CLOSE_OBJECT && byte !== CLOSE_ARRAY; byte = bytes[++end]) {
      if (end >= bytes.length) throw new Error("slang's tree ends in a number");
      isWhole &&= byte >= 48 && byte <= 57;
      value = 10 * value + byte - 48;
    }
    this.at = end;
    if (isWhole && end - start < 16) return value;
    const text = bytes.toString('latin1', start, end);
    return text === 'true' || text === 'false' ? text === 'true' : Number(text.replace('inf', 'Infinity'));
  }
}

/** Parses the object at `start`. `locate` turns the place where a node starts into its field `at`. */
export function parseTree(
  bytes: Buffer,
  start: number,
  locate: (file: unknown, line: unknown, column: unknown) => number | undefined,
): unknown {
  const scanner = new Scanner(bytes, start);
  const result: unknown[] = [];
  const parents: (unknown[] | Record<string, unknown>)[] = [];
  let parent: (typeof parents)[number] = result;
  let [file, line]: unknown[] = [];
  do {
    let byte = bytes[scanner.at];
    if (byte === COMMA) byte = bytes[++scanner.at];
    if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
      scanner.at++;
      parent = parents.pop() ?? result;
      continue;
    }
    let key = '';
    if (!Array.isArray(parent)) {
      key = scanner.string();
      if (bytes[scanner.at++] !== COLON) throw new Error("slang's tree is not JSON");
      byte = bytes[scanner.at];
    }
    const inner = byte === OPEN_OBJECT ? {} : byte === OPEN_ARRAY ? [] : undefined;
    const value = inner ?? (byte === QUOTE ? scanner.string() : scanner.plain());
    if (Array.isArray(parent)) parent.push(value);
    else if (key === 'source_file_start' || key === 'source_file') file = value;
    else if (key === 'source_line_start' || key === 'source_line') line = value;
    else if (key === 'source_column_start' || key === 'source_column') parent.at = locate(file, line, value);
    else if (key !== 'source_file_end' && key !== 'source_line_end' && key !== 'source_column_end') parent[key] = value;
    if (!inner) continue;
    scanner.at++;
    parents.push(parent);
    parent = inner;
  } while (parents.length > 0);
  return result[0];
}
