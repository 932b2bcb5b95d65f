import type { Circuit, Lit } from '../model/aig/aig.ts';
import type { Design } from '../model/aig/design.ts';
import type { Trace } from '../model/aig/trace.ts';

/** A file in one of the model checking competition's formats, which have witnesses of their own. */
export interface ModelFile {
  readonly format: 'aiger' | 'btor2';
  /** Its properties are the circuit's bad states and then its justice properties, in order. */
  readonly design: Design;
  readonly circuit: Circuit;
  readonly witnessExtension: string;
  /** The literal that a certificate means by this number, if there is one. */
  resolve(fileLiteral: number): Lit | undefined;
  writeWitness(property: number, trace: Trace): string;
  /** The runs that a witness file holds. A run that cannot be one of this model is given as the reason why. */
  readWitnesses(text: string, file: string): (Witness | string)[];
}

export interface Witness {
  /** The properties that the run is said to fail, such as `b0` or `j2`. */
  readonly labels: readonly string[];
  /** It has no `loop`: neither format marks one. */
  readonly trace: Trace;
}

/** What witnesses call the property with this index in the design. */
export const labelOf = (circuit: Circuit, property: number): string =>
  property < circuit.bad.length ? `b${property}` : `j${property - circuit.bad.length}`;

/** The inverse of `labelOf`. */
export function propertyOf(circuit: Circuit, label: string): number | undefined {
  const index = Number(label.slice(1));
  if (label.startsWith('b')) return index < circuit.bad.length ? index : undefined;
  return index < circuit.justice.length ? circuit.bad.length + index : undefined;
}

/** The labels on the second line of a witness, or undefined if the line is something else. */
export const parseLabels = (line: string): string[] | undefined =>
  /^([bj]\d+\s*)+$/.test(line) ? (line.match(/[bj]\d+/g) ?? []) : undefined;
