/** Where an obligation stands. SHORTENING means that it has a trace, and that BMC may still look for a shorter one. */
export const OPEN = 0;
export const SHORTENING = 1;
export const CLOSED = 2;
export const PROVED = 3;
export type Standing = typeof OPEN | typeof SHORTENING | typeof CLOSED | typeof PROVED;

/** The standing and the bound of each obligation of a job, in memory that all threads share. Both only ever rise. */
export class Ledger {
  readonly buffer: SharedArrayBuffer;
  readonly #cells: Int32Array;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.#cells = new Int32Array(buffer);
  }

  static create(obligations: number): Ledger {
    return new Ledger(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT * (obligations + 1)));
  }

  standing(index: number): Standing {
    return Atomics.load(this.#cells, 2 * index) as Standing;
  }

  raiseStanding(index: number, standing: Standing): void {
    this.#raise(2 * index, standing);
  }

  bound(index: number): number {
    return Atomics.load(this.#cells, 2 * index + 1) - 1;
  }

  raiseBound(index: number, depth: number): void {
    this.#raise(2 * index + 1, depth + 1);
  }

  /** The milliseconds that have gone into checks which were given up. The last cell holds them. */
  get wasted(): number {
    return Atomics.load(this.#cells, this.#cells.length - 1);
  }

  waste(milliseconds: number): void {
    Atomics.add(this.#cells, this.#cells.length - 1, Math.ceil(milliseconds));
  }

  /** Whether some search has asked the others to make way. The last cell but one says so. */
  get isLed(): boolean {
    return Atomics.load(this.#cells, this.#cells.length - 2) === 1;
  }

  set isLed(isLed: boolean) {
    Atomics.store(this.#cells, this.#cells.length - 2, Number(isLed));
  }

  #raise(cell: number, value: number): void {
    for (let old = Atomics.load(this.#cells, cell); old < value; old = Atomics.load(this.#cells, cell)) {
      Atomics.compareExchange(this.#cells, cell, old, value);
    }
  }
}
