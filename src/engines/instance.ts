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
