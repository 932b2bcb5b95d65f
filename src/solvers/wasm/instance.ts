import { readFileSync } from 'node:fs';

/** The exports of core/index.ts. */
export interface Core {
  readonly memory: { readonly buffer: ArrayBuffer };
  allocate(count: number, size: number): number;
  evaluateGates(gates: number, count: number, values: number, first: number): void;
  pushLiteral(literal: number): void;
  pushClauseLiteral(literal: number): void;
  initialize(cells: number, firstCell: number, size: number, defaults: number): number;
  addLemma(frame: number): number;
  removeLemma(clause: number): void;
  clearDomain(): void;
  addToDomain(literal: number): void;
  solve(frame: number, hasClause: boolean, conflicts: number): number;
  failed(literal: number): number;
  positionOf(variable: number): number;

  evaluateListed(gates: number, count: number, values: number): void;
  refineClasses(
    members: number,
    count: number,
    leaders: number,
    values: number,
    masks: number,
    table: number,
    slots: number,
  ): number;
  linkClasses(members: number, count: number, leaders: number, previous: number, last: number): number;
  exhaustBlock(gates: number, count: number, rows: number, leaves: number, root: number, block: number): number;
  initializeQueries(nodeCount: number): void;
  setSample(input: number, value: number): void;
  defineGate(node: number, left: number, right: number, fanouts: number): void;
  substitute(node: number, literal: number): void;
  constrain(literal: number): void;
  beginQuery(a: number, b: number): void;
  continueQuery(ticks: number): number;
  inputValue(input: number): number;
  queryTicks(): number;
}

/** TypeScript declares this only along with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Core };
};

let compiled: object | undefined;

/** A new core, with a memory of its own. */
export function instantiate(): Core {
  compiled ??= new WebAssembly.Module(readFileSync(new URL('core.wasm', import.meta.url)));
  return new WebAssembly.Instance(compiled).exports;
}

/** Copies `array` into the core's memory, and returns its address there. */
export function copyInto(core: Core, array: Int32Array | Uint8Array): number {
  const address = core.allocate(array.length, array.BYTES_PER_ELEMENT);
  new Uint8Array(core.memory.buffer).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
  return address;
}

/** Zeroed arrays of the given lengths in the core's memory. They stay valid only if it allocates nothing more. */
export function arraysIn(core: Core, lengths: readonly number[]): Int32Array[] {
  const addresses = lengths.map((length) => core.allocate(length, Int32Array.BYTES_PER_ELEMENT) >>> 0);
  return addresses.map((address, i) => new Int32Array(core.memory.buffer, address, lengths[i]));
}
