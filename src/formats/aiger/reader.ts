/** AIGER 1.9, ASCII and binary: Biere, Heljanko and Wieringa, "AIGER 1.9 and beyond", 2011. */
import { MAX_NODES } from '../../model/aig/aig-builder.ts';
import { type Lit, litOf, translate } from '../../model/aig/aig.ts';
import { InputError } from '../../model/errors.ts';
import { decodeText } from '../text-file.ts';
import type { ParsedAiger, SymbolKind } from './aiger-file.ts';
import { Renumbering } from './renumbering.ts';
import { isDigit, Scanner, TRUNCATED } from './scanner.ts';

type Header = Readonly<Record<SymbolKind | 'maxVariable' | 'gates', number>>;

const isBinary = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === 'aig ';

/** Whether `bytes` begin as an AIGER file does. */
export const looksLikeAiger = (bytes: Buffer): boolean =>
  isBinary(bytes) || /^\s*aag\s+\d/.test(decodeText(bytes.subarray(0, 256)));

/** Reads a file in time linear in its size. Only a witness circuit may have `resetFunctions`. */
export function parseAiger(bytes: Buffer, file: string, options: { resetFunctions?: boolean } = {}): ParsedAiger {
  const binary = isBinary(bytes);
  const scanner = new Scanner(binary ? bytes : Buffer.from(decodeText(bytes)), file);
  const header = readHeader(scanner, binary);
  const renumbering = binary ? undefined : new Renumbering(scanner, header.maxVariable, header.gates);

  const literal = (what: string): number => {
    const value = scanner.number(what);
    if (value > 2 * header.maxVariable + 1) {
      throw scanner.error(`literal ${value} is beyond the header's largest variable, ${header.maxVariable}`);
    }
    return value;
  };
  const operand = (what: string): number => {
    const value = literal(what);
    renumbering?.use(value);
    return value;
  };
  const lines = (count: number, read: (index: number) => number): Int32Array => {
    const values = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      scanner.skipBlankLines();
      values[i] = read(i);
      scanner.endLine();
    }
    return values;
  };
  const column = (count: number, what: string): Int32Array => lines(count, () => operand(what));

  if (renumbering) lines(header.i, () => renumbering.defineLeaf(literal('an input')));
  const reset = new Int32Array(header.l);
  const next = lines(header.l, (i) => {
    const latch = renumbering?.defineLeaf(literal('a latch')) ?? litOf(1 + header.i + i);
    const value = operand("a latch's next state");
    if (!scanner.atLineEnd()) reset[i] = operand("a latch's reset value");
    if (reset[i] > 1 && reset[i] !== latch && !options.resetFunctions) {
      throw scanner.error(`a latch's reset value must be 0, 1 or, for any value, its own literal ${latch}`);
    }
    return value;
  });
  const outputs = column(header.o, 'an output');
  const bad = column(header.b, 'a bad state');
  const constraints = column(header.c, 'a constraint');
  let justiceLiterals = 0;
  const justiceSizes = lines(header.j, () => {
    const size = scanner.number('the size of a justice property');
    justiceLiterals += size;
    if (justiceLiterals > scanner.remaining) throw scanner.error('this justice property is longer than the file');
    return size;
  });
  const justice = Array.from(justiceSizes, (size) => column(size, 'a justice literal'));
  const fairness = column(header.f, 'a fairness constraint');

  let gates: Int32Array;
  let table: Int32Array | undefined;
  if (renumbering) {
    lines(header.gates, () => renumbering.defineGate(literal('a gate'), operand));
    ({ gates, table } = renumbering.finish());
  } else {
    gates = readBinaryGates(scanner, header);
  }

  const map = (value: number): Lit => (table ? translate(table, value as Lit) : (value as Lit));
  const list = (values: Int32Array): Lit[] => Array.from(values, map);
  return {
    aig: { inputCount: header.i, next: next.map(map), reset: reset.map(map), gates },
    outputs: list(outputs),
    bad: list(bad),
    constraints: list(constraints),
    justice: justice.map(list),
    fairness: list(fairness),
    symbols: readSymbols(scanner, header, binary),
    comment: readComment(scanner),
    resolve: (value) => (value <= 2 * header.maxVariable + 1 && map(value) >= 0 ? map(value) : undefined),
  };
}

function readHeader(scanner: Scanner, binary: boolean): Header {
  const { bytes, file } = scanner;
  scanner.skipBlankLines();
  const begin = scanner.offset;
  if (scanner.remaining === 0) throw new InputError('the file is empty', { place: { file } });
  if (!binary && !/^aag\s/.test(bytes.toString('latin1', begin, begin + 4))) {
    throw scanner.error('this is not an AIGER file', begin, "expected 'aag' or 'aig' and five to nine counts");
  }
  scanner.offset += 3;
  const counts: number[] = [];
  while (counts.length < 5 || (counts.length < 9 && !scanner.atLineEnd())) {
    counts.push(scanner.number("a count of the header, 'M I L O A' and optionally 'B C J F'"));
    if (counts[counts.length - 1] > MAX_NODES) {
      throw scanner.error(`the header claims more than the ${MAX_NODES} nodes that gateproof can hold`);
    }
    if (bytes[scanner.offset] === 13) {
      throw scanner.error('this binary file has Windows line ends', begin, 'it was damaged by a copy in text mode');
    }
  }
  scanner.endLine();
  const [maxVariable, i, l, o, gates, b = 0, c = 0, j = 0, f = 0] = counts;
  const variables = i + l + gates;
  if (binary ? variables !== maxVariable : variables > maxVariable) {
    const message = `the header has ${variables} inputs, latches and gates, but its largest variable is ${maxVariable}`;
    throw scanner.error(message, begin);
  }
  if ((binary ? 0 : i) + l + o + gates + b + c + j + f > scanner.remaining) {
    throw scanner.error('the file is too short for what its header claims', begin, TRUNCATED);
  }
  return { maxVariable, i, l, o, gates, b, c, j, f };
}

function readBinaryGates(scanner: Scanner, header: Header): Int32Array {
  const gates = new Int32Array(2 * header.gates);
  const first = 1 + header.i + header.l;
  for (let gate = 0; gate < header.gates; gate++) {
    const offset = scanner.offset;
    const output = litOf(first + gate);
    const left = output - scanner.delta();
    const right = left - scanner.delta();
    if (left >= output || right > left || right < 0) {
      const where = `gate ${gate + 1} of ${header.gates}, at byte ${offset}`;
      const place = { file: scanner.file };
      if (left > output || right > left) throw new InputError(`the file ends in ${where}`, { place, hint: TRUNCATED });
      const fault = left === output ? 'depends on itself' : 'has an operand below zero';
      throw new InputError(`${where}, ${fault}`, { place, hint: 'the file is damaged' });
    }
    gates[2 * gate] = left;
    gates[2 * gate + 1] = right;
  }
  return gates;
}

function readSymbols(scanner: Scanner, header: Header, binary: boolean): Map<string, string> {
  const { bytes, file } = scanner;
  const symbols = new Map<string, string>();
  // Lines mean nothing after binary data.
  const refuse = (message: string, hint?: string): InputError =>
    binary
      ? new InputError(`${message}, at byte ${scanner.offset}`, { place: { file }, hint })
      : scanner.error(message, scanner.offset, hint);
  for (scanner.skipBlankLines(); scanner.remaining > 0; scanner.skipBlankLines()) {
    // ABC puts its extensions straight after the 'c' that opens the comment.
    if (bytes[scanner.offset] === 'c'.charCodeAt(0) && !isDigit(bytes[scanner.offset + 1])) break;
    const newline = bytes.indexOf(10, scanner.offset);
    const end = newline < 0 ? bytes.length : newline;
    const match = /^([ilobcjf])(\d+)(?:[ \t](.*))?$/s.exec(bytes.toString('utf8', scanner.offset, end));
    if (!match) throw refuse('expected a symbol or a comment', 'the file holds more than its header counts');
    const [, kind, index, name = ''] = match;
    const position = `${kind}${Number(index)}`;
    if (Number(index) >= header[kind as SymbolKind]) throw refuse(`there is no ${position} for this symbol to name`);
    if (name.trim() !== '') symbols.set(position, name.trim());
    scanner.offset = end;
  }
  return symbols;
}

function readComment(scanner: Scanner): string[] {
  const lines = scanner.bytes.toString('utf8', scanner.offset).split('\n').slice(1);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}
