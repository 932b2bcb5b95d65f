/** Nets and variables, as the lowering keeps them. */
import type { InputError } from '../../../model/errors.ts';
import type { Bits } from '../../../model/word/bits.ts';
import type { Memory, Term, Wire, WritePort } from '../../../model/word/term.ts';
import type { Strength, TreeNode, TreeSymbol } from '../slang/tree.ts';
import { indexAt, isUnpackedArray, lengthOf, lowestOf, type Type } from '../slang/types.ts';
import type { Scope } from './hierarchy.ts';

/** Some neighbouring bits of a cell. */
export interface Piece {
  readonly cell: Cell;
  readonly low: number;
  readonly width: number;
}

/** Two stretches of nets that a port or an `alias` joins. */
export type Join = readonly [Piece, Piece];

export interface Driver {
  readonly low: number;
  readonly value: Term;
  readonly node: TreeNode;
  /** For 0 and for 1. A driver that names none is strong. */
  readonly strengths?: readonly [Strength, Strength];
  /** Whether it is a flip-flop or a latch. */
  readonly stores?: boolean;
  /** For a variable that several clocked procedures assign, what this one writes into the whole cell. */
  readonly port?: WritePort;
  /** For a port between two nets, which may turn out to be one net with drivers on both sides. */
  readonly join?: Join;
}

/** What a variable holds once the initialisers and the `initial` procedures have run. */
export interface FirstValue {
  readonly bits: Bits;
  /** Present if every bit was given a constant. */
  readonly constant?: Term;
}

/** A whole variable, or one element of an unpacked array. */
export class Cell {
  readonly variable: Variable;
  readonly index: number;
  /** Its value in each step. Made when something first reads it. */
  wire?: Wire;
  readonly drivers: Driver[] = [];
  first?: FirstValue;

  constructor(variable: Variable, index: number) {
    this.variable = variable;
    this.index = index;
  }

  get width(): number {
    return this.variable.leaf.width;
  }
}

export class Variable {
  readonly symbol: TreeSymbol;
  readonly type: Type;
  /** The type of a cell. */
  readonly leaf: Type;
  readonly cellCount: number;
  /** The cells that have been asked for, by their index. Each dimension counts from its lowest index. */
  readonly cells = new Map<number, Cell>();
  /** Absent for an automatic variable, which lives only while its block runs. */
  readonly scope?: Scope;
  /** Whether it is a static variable of a subroutine, and so no signal of the design. */
  readonly isHidden: boolean;
  /** Whether anything but an initialiser or an `initial` procedure gives it a value. */
  isDriven = false;
  /** Whether a read ignores the bits of its address that no word needs. */
  wrapsReads = false;
  /** Whether several clocked procedures assign it, as only `always` allows. */
  isShared = false;
  /** Present if it is modelled by ports rather than by cells. */
  memory?: Memory;
  /** Why it could not be modelled. */
  fault?: InputError;

  constructor(symbol: TreeSymbol, type: Type, scope?: Scope) {
    this.symbol = symbol;
    this.type = type;
    this.scope = scope;
    let [leaf, count] = [type, 1];
    for (; isUnpackedArray(leaf); leaf = leaf.array.element) count *= lengthOf(leaf.array);
    this.leaf = leaf;
    this.cellCount = count;
    let outer = scope;
    while (outer?.kind === 'block') outer = outer.parent;
    this.isHidden = outer?.kind === 'subroutine';
  }

  get isAutomatic(): boolean {
    return this.scope === undefined;
  }

  /** With the scopes around it. */
  get path(): string {
    return [...(this.scope?.path ?? []), this.symbol.name].join('.');
  }

  cell(index: number): Cell {
    let cell = this.cells.get(index);
    if (!cell) this.cells.set(index, (cell = new Cell(this, index)));
    return cell;
  }

  /** What follows the name of a cell, such as `[1][3]`. */
  suffixOf(index: number): string {
    let suffix = '';
    for (let type = this.type, stride = this.cellCount; isUnpackedArray(type); type = type.array.element) {
      stride /= lengthOf(type.array);
      suffix += `[${lowestOf(type.array) + (Math.floor(index / stride) % lengthOf(type.array))}]`;
    }
    return suffix;
  }
}

export const cellCountOf = (type: Type): number =>
  isUnpackedArray(type) ? lengthOf(type.array) * cellCountOf(type.array.element) : 1;

/** The cells of a value of `type`, least significant first, as distances from its first one. */
export function cellOrder(type: Type): number[] {
  if (!isUnpackedArray(type)) return [0];
  const { array } = type;
  const inner = cellOrder(array.element);
  return Array.from({ length: lengthOf(array) }, (_, position) => indexAt(array, position) - lowestOf(array))
    .reverse()
    .flatMap((offset) => inner.map((each) => offset * inner.length + each));
}
