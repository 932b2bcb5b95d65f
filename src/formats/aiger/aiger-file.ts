import type { Circuit, Lit } from '../../model/aig/aig.ts';

/** The letters that the symbol table uses: inputs, latches, outputs, bad states, constraints, justice, fairness. */
export type SymbolKind = 'i' | 'l' | 'o' | 'b' | 'c' | 'j' | 'f';

/** The contents of an AIGER 1.9 file. */
export interface AigerFile extends Circuit {
  readonly outputs?: readonly Lit[];
  /** Names by position, such as `i0` or `b12`. */
  readonly symbols?: ReadonlyMap<string, string>;
  readonly comment?: readonly string[];
}

/** A file as it was read. Its graph is renumbered, but inputs and latches keep their order. */
export interface ParsedAiger extends Required<AigerFile> {
  /** What became of a literal as the file spells it, if the file defines it. */
  readonly resolve: (fileLiteral: number) => Lit | undefined;
}

/** Before version 1.9 there were no bad states, and a file's outputs stood for them. */
export const outputsAreBad = (file: AigerFile): boolean => file.bad.length === 0 && file.justice.length === 0;

/** The file as a model checker sees it. */
export function circuitOf(file: AigerFile): Circuit {
  const { aig, constraints, justice, fairness } = file;
  return { aig, constraints, justice, fairness, bad: outputsAreBad(file) ? (file.outputs ?? []) : file.bad };
}
