/** Designs and traces as bytes that deflate well, and back. Both Node and the page run this. */
import type { Aig, Lit } from '../../model/aig/aig.ts';
import type { PageSignal } from './contents.ts';

export interface PageDesign {
  readonly aig: Aig;
  readonly signals: readonly PageSignal[];
}

interface Header {
  readonly inputCount: number;
  readonly latchCount: number;
  readonly operandCount: number;
  readonly signals: readonly (Omit<PageSignal, 'bits'> & { readonly width: number })[];
}

const NEWLINE = 10;
const MAX_NUMBER_BYTES = 5;

export function packBits(values: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 8));
  for (let at = 0; at < values.length; at++) bytes[at >> 3] |= values[at] << (at & 7);
  return bytes;
}

export function unpackBits(bytes: Uint8Array, count: number): Uint8Array {
  const values = new Uint8Array(count);
  for (let at = 0; at < count; at++) values[at] = (bytes[at >> 3] >> (at & 7)) & 1;
  return values;
}

/**
 * A line of JSON, and then all literals. Each is stored as its distance from the last but one, which for a gate's operand
 * is the same operand of the gate before, in as many groups of seven bits as that needs.
 */
export function packDesign({ aig, signals }: PageDesign, stringify: (header: Header) => string): Uint8Array {
  const header = new TextEncoder().encode(
    `${stringify({
      inputCount: aig.inputCount,
      latchCount: aig.next.length,
      operandCount: aig.gates.length,
      signals: signals.map(({ bits, ...rest }) => ({ ...rest, width: bits.length })),
    })}\n`,
  );
  const lists = [aig.next, aig.reset, aig.gates, ...signals.map(({ bits }) => bits)];
  const bytes = new Uint8Array(lists.reduce((sum, { length }) => sum + MAX_NUMBER_BYTES * length, header.length));
  bytes.set(header);
  let [at, older, newer] = [header.length, 0, 0];
  for (const list of lists) {
    for (const lit of list) {
      let rest = lit >= older ? 2 * (lit - older) : 2 * (older - lit) - 1;
      for (; rest > 127; rest >>>= 7) bytes[at++] = (rest & 127) | 128;
      bytes[at++] = rest;
      older = newer;
      newer = lit;
    }
  }
  return bytes.subarray(0, at);
}

export function unpackDesign(bytes: Uint8Array): PageDesign {
  let [at, older, newer] = [bytes.indexOf(NEWLINE) + 1, 0, 0];
  const { inputCount, latchCount, operandCount, signals } = JSON.parse(
    new TextDecoder().decode(bytes.subarray(0, at)),
  ) as Header;
  const read = (): Lit => {
    let code = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) code |= ((byte = bytes[at++]) & 127) << shift;
    const lit = older + ((code >>> 1) ^ -(code & 1));
    older = newer;
    newer = lit;
    return lit as Lit;
  };
  const [next, reset, gates] = [latchCount, latchCount, operandCount].map((count) => new Int32Array(count).map(read));
  return {
    aig: { inputCount, next, reset, gates },
    signals: signals.map(({ width, ...rest }) => ({ ...rest, bits: Array.from({ length: width }, read) })),
  };
}
