/** A linked program, as its file gives it. */
import type { Place } from '../errors.ts';

export interface Segment {
  readonly address: number;
  /** Where a loader puts `bytes`, for start-up code to copy. */
  readonly loadAddress: number;
  /** Past `bytes` it is filled with zeros. */
  readonly size: number;
  readonly bytes: Uint8Array;
  readonly isWritable: boolean;
  readonly isExecutable: boolean;
}

export interface ProgramSymbol {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly kind: 'function' | 'object' | 'label';
  readonly isGlobal: boolean;
}

export interface Program {
  readonly file: string;
  /** `e_machine`. */
  readonly machine: number;
  readonly entry: number;
  readonly segments: readonly Segment[];
  readonly symbols: readonly ProgramSymbol[];
  /** The line that an instruction was compiled from. */
  placeOf(address: number): Place | undefined;
  /** The function around an address, or else the label before it. */
  functionOf(address: number): string | undefined;
  readonly warnings: readonly string[];
}
