import { readFileSync } from 'node:fs';

/** The exports of core/index.ts. Its variable 0 is the constant, so its literals are the caller's plus 2. */
export interface Core {
  initialize(eliminate: boolean, eager: boolean, trace: boolean, seed: number): void;
  addVariable(): void;
  pushLiteral(literal: number): void;
  addClause(): void;
  addFreezes(variable: number, change: number): void;
  beginSolving(conflicts: number): void;
  /** An index into `STATUSES`. */
  continueSolving(): number;
  value(literal: number): number;
  coreSize(): number;
  coreLiteral(index: number): number;
  rootValue(literal: number): number;
  counter(index: number): number;
}

/** In the order of `Status` in core/search.ts. */
export const STATUSES = ['paused', 'sat', 'unsat', 'unknown'] as const;

/** The imports of core/proof.ts. */
export interface ProofListener {
  derivedLiteral(literal: number): void;
  derivedClause(): void;
}

/** The part of the standard API that is used here. TypeScript declares it only along with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: { proof: ProofListener }) => { exports: Core };
};

let compiled: object | undefined;

function compile(): object {
  try {
    return new WebAssembly.Module(readFileSync(new URL('core.wasm', import.meta.url)));
  } catch (cause) {
    throw new Error("cannot load the SAT solver's core: run `npm run build`", { cause });
  }
}

/** A new core with a memory of its own. The code is compiled once a thread. */
export function instantiate(proof: ProofListener): Core {
  compiled ??= compile();
  return new WebAssembly.Instance(compiled, { proof }).exports;
}
