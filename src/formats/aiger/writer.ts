import {
  type Aig,
  FALSE,
  firstGate,
  firstLatch,
  gateCount,
  latchCount,
  litOf,
  nodeCount,
} from '../../model/aig/aig.ts';
import type { AigerFile } from './aiger-file.ts';

const text = (lines: readonly (string | number)[]): Buffer => Buffer.from(lines.map((line) => `${line}\n`).join(''));

export function writeAiger(file: AigerFile, format: 'binary' | 'ascii' = 'binary'): Buffer {
  const { aig, outputs = [], bad, constraints, justice, fairness, symbols = [], comment = [] } = file;
  const ascii = format === 'ascii';
  const counts = [nodeCount(aig) - 1, aig.inputCount, latchCount(aig), outputs.length, gateCount(aig)];
  const extras = [bad.length, constraints.length, justice.length, fairness.length];
  while (extras.at(-1) === 0) extras.pop();
  const latches = Array.from(aig.next, (next, i) => {
    const own = ascii ? `${litOf(firstLatch(aig) + i)} ` : '';
    return aig.reset[i] === FALSE ? `${own}${next}` : `${own}${next} ${aig.reset[i]}`;
  });
  return Buffer.concat([
    text([[ascii ? 'aag' : 'aig', ...counts, ...extras].join(' ')]),
    text(Array.from({ length: ascii ? aig.inputCount : 0 }, (_, i) => litOf(1 + i))),
    text(latches),
    text([outputs, bad, constraints, justice.map((set) => set.length), ...justice, fairness].flat()),
    ascii ? asciiGates(aig) : binaryGates(aig),
    text(Array.from(symbols, ([position, name]) => `${position} ${name.replace(/[\r\n]/g, ' ')}`)),
    text(comment.length > 0 ? ['c', ...comment] : []),
  ]);
}

function asciiGates(aig: Aig): Buffer {
  const { gates } = aig;
  const bytes = Buffer.allocUnsafe(3 * gateCount(aig) * (String(2 * nodeCount(aig)).length + 1));
  let length = 0;
  const put = (lit: number, separator: string): void => {
    const digits = `${lit}${separator}`;
    for (let i = 0; i < digits.length; i++) bytes[length++] = digits.charCodeAt(i);
  };
  for (let gate = 0; gate < gateCount(aig); gate++) {
    put(litOf(firstGate(aig) + gate), ' ');
    put(gates[2 * gate], ' ');
    put(gates[2 * gate + 1], '\n');
  }
  return bytes.subarray(0, length);
}

function binaryGates(aig: Aig): Buffer {
  const { gates } = aig;
  const bytes = Buffer.allocUnsafe(5 * gates.length);
  let length = 0;
  const put = (delta: number): void => {
    for (; delta >= 128; delta >>>= 7) bytes[length++] = 128 | (delta & 127);
    bytes[length++] = delta;
  };
  for (let i = 0, output = litOf(firstGate(aig)) as number; i < gates.length; i += 2, output += 2) {
    put(output - Math.max(gates[i], gates[i + 1]));
    put(Math.abs(gates[i] - gates[i + 1]));
  }
  return bytes.subarray(0, length);
}
