import { type Aig, type Lit, litOf, nodeCount } from '../../model/aig/aig.ts';
import type { Pattern } from '../../solvers/window/window-solver.ts';

/** The parts into which an exhaustive simulation is cut. */
export const CHUNKS = 1024;
const PATTERN_SLOTS = 128;
const [MERGE_COUNT, PATTERN_COUNT, NEXT_CHUNK, COUNTERS] = [0, 1, 2, 3];

/** What has become of a node's question in some round. The values rise, and so does a round's place above them. */
export const FREE = 0;
export const TAKEN = 1;
export const FAILED = 2;
export type Progress = typeof FREE | typeof TAKEN | typeof FAILED;

const lengthsFor = (aig: Aig, targets: number): number[] => {
  const nodes = nodeCount(aig);
  return [COUNTERS, CHUNKS, targets, nodes, nodes, nodes, (PATTERN_SLOTS * aig.inputCount + 3) >> 2];
};

/**
 * What the workers that sweep one system tell each other, in shared memory. There are no locks and nobody waits, so a
 * worker that is slow or dies holds up no other. Only merges and finished chunks are believed. The rest is advice.
 */
export class Exchange {
  readonly #counters: Int32Array;
  readonly #chunks: Int32Array;
  readonly #reporters: Int32Array;
  /** For each node, one more than the literal that it has been proved to equal, or 0. */
  readonly #substitutes: Int32Array;
  /** The nodes that have a substitute, in the order of their proofs. */
  readonly #log: Int32Array;
  readonly #progress: Int32Array;
  /** A ring. A pattern that is overwritten while it is read is still a pattern. */
  readonly #patterns: Uint8Array;
  readonly #inputCount: number;
  #mergesRead = 0;
  #patternsRead = 0;

  /** Memory for a system that is no larger than `aig` with so many targets. */
  static allocate(aig: Aig, targets: number): SharedArrayBuffer {
    return new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * lengthsFor(aig, targets).reduce((a, b) => a + b));
  }

  constructor(aig: Aig, targets: number, buffer = Exchange.allocate(aig, targets)) {
    let end = 0;
    const parts = lengthsFor(aig, targets).map(
      (length) => new Int32Array(buffer, 4 * ((end += length) - length), length),
    );
    [this.#counters, this.#chunks, this.#reporters, this.#substitutes, this.#log, this.#progress] = parts;
    this.#patterns = new Uint8Array(buffer, parts[6].byteOffset, parts[6].byteLength);
    this.#inputCount = aig.inputCount;
  }

  publishMerge(node: number, lit: number): void {
    if (Atomics.compareExchange(this.#substitutes, node, 0, lit + 1) !== 0) return;
    Atomics.store(this.#log, Atomics.add(this.#counters, MERGE_COUNT, 1), node);
  }

  /** Passes on the merges that this worker has not yet heard of, which may be its own. */
  readMerges(merge: (a: Lit, b: Lit) => void): void {
    // There are fewer merges than nodes, so the log ends in a zero.
    for (let node; (node = Atomics.load(this.#log, this.#mergesRead)) !== 0; this.#mergesRead++) {
      merge(litOf(node), (Atomics.load(this.#substitutes, node) - 1) as Lit);
    }
  }

  publishPattern(pattern: Pattern): void {
    const index = Atomics.add(this.#counters, PATTERN_COUNT, 1);
    this.#patterns.set(pattern, (index % PATTERN_SLOTS) * this.#inputCount);
    if (index === this.#patternsRead) this.#patternsRead++;
  }

  /** Up to `limit` of the latest patterns that this worker has not yet read. */
  readPatterns(limit: number): Pattern[] {
    const end = Atomics.load(this.#counters, PATTERN_COUNT);
    const patterns: Pattern[] = [];
    for (let index = Math.max(this.#patternsRead, end - Math.min(limit, PATTERN_SLOTS)); index < end; index++) {
      const start = (index % PATTERN_SLOTS) * this.#inputCount;
      patterns.push(this.#patterns.slice(start, start + this.#inputCount));
    }
    this.#patternsRead = end;
    return patterns;
  }

  /** A question that is taken counts as that in any round, and one that has failed, in that round and earlier ones. */
  progress(node: number, round: number): Progress {
    const entry = Atomics.load(this.#progress, node);
    return entry === TAKEN ? TAKEN : entry >= FAILED + round ? FAILED : FREE;
  }

  setProgress(node: number, round: number, progress: Progress): void {
    Atomics.store(this.#progress, node, progress === FAILED ? FAILED + round : progress);
  }

  /** A chunk that is not finished, and that nobody else has begun if there is such a one; or -1. */
  nextChunk(): number {
    const next = Atomics.add(this.#counters, NEXT_CHUNK, 1);
    if (next < CHUNKS) return next;
    for (let chunk = 0; chunk < CHUNKS; chunk++) if (Atomics.load(this.#chunks, chunk) === 0) return chunk;
    return -1;
  }

  /** Says that no input in the chunk reaches a target that is still open. */
  finishChunk(chunk: number): void {
    Atomics.store(this.#chunks, chunk, 1);
  }

  /** Whether worker number `worker` is the one to report the proof of `target`. */
  mayReport(target: number, worker: number): boolean {
    const reporter = Atomics.compareExchange(this.#reporters, target, 0, worker + 1);
    return reporter === 0 || reporter === worker + 1;
  }
}
