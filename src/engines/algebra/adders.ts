/**
 * Recovers the adder network of a circuit (Stoffel and Kunz, "Equivalence checking of arithmetic circuits on the
 * arithmetic bit level"). Each exclusive or is the sum of a half or full adder, and its carry is looked for by function.
 * So a carry that a lookahead or prefix adder computes in its own way is still found, and is read as that of a ripple
 * adder. What simulation alone suggests is marked as a guess, to be proved.
 */
import { type Aig, firstGate, nodeCount } from '../../model/aig/aig.ts';
import {
  carryFormOf,
  carryTable,
  type Cell,
  type Cuts,
  FULL_CARRY,
  FULL_SUM,
  HALF_CARRY,
  HALF_SUM,
  inverse,
} from './cuts.ts';
import { Reach } from './reach.ts';
import { isAlike, phaseOf, type Signature, type Signatures } from './signatures.ts';

export interface Definition extends Cell {
  readonly isGuess?: boolean;
}

/** Two or three nodes that are added. */
export interface Adder {
  readonly leaves: readonly number[];
  /** The nodes that are their exclusive or, or its inverse. */
  readonly sums: number[];
  /** Whether some node plainly is the majority of three. */
  hasMajority: boolean;
  /** Another with the same last leaf. */
  readonly other?: Adder;
}

const push = <Key, Value>(table: Map<Key, Value[]>, key: Key, value: Value): void =>
  void (table.get(key)?.push(value) ?? table.set(key, [value]));

export class Adders {
  readonly aig: Aig;
  readonly signatures: Signatures;
  readonly reach: Reach;
  readonly #cuts: Cuts;

  /** By their last leaf. */
  readonly #adders: (Adder | undefined)[];
  /** The carries that some node may compute in a way of its own, by the hash of their signature. */
  readonly #wanted = new Map<number, Cell[]>();
  /** The same for half adders that give a result bit, low columns first. Their carries may be too rare to tell apart. */
  readonly #ofResults = new Map<number, Cell[]>();
  /** Further readings of nodes. */
  readonly #proposed = new Map<number, Definition[]>();
  /** For each node that has been asked for, its best reading, and any others that are left, best first. */
  readonly #best: (Definition | undefined)[];
  readonly #fallbacks = new Map<number, Definition[]>();

  constructor(aig: Aig, signatures: Signatures, cuts: Cuts) {
    this.aig = aig;
    this.signatures = signatures;
    this.#cuts = cuts;
    this.reach = new Reach(aig);
    this.#adders = new Array<undefined>(nodeCount(aig)).fill(undefined);
    this.#best = new Array<undefined>(nodeCount(aig)).fill(undefined);

    const found: Adder[] = [];
    // V8 would compile this whole constructor anew for each plain loop in it.
    cuts.nodesOf(HALF_SUM | FULL_SUM).forEach((node) => this.#noteSums(node, found));
    cuts.nodesOf(FULL_CARRY).forEach((node) => this.#noteMajorities(node));
    found.forEach((adder) => adder.hasMajority || this.#want(adder));
  }

  #noteSums(node: number, found: Adder[]): void {
    for (const { leaves } of this.sumsAt(node)) {
      const adder = this.#register(leaves);
      if (adder.sums.push(node) === 1) found.push(adder);
    }
  }

  #noteMajorities(node: number): void {
    for (const cell of this.#cuts.cellsOf(node, FULL_CARRY)) {
      const adder = this.adderOf(cell.leaves);
      if (!adder) continue;
      adder.hasMajority = true;
      // A carry-skip adder computes a carry twice.
      if (this.signatures.hasTwin(node)) push(this.#wanted, this.signatures.hash(node), cell);
    }
  }

  adderOf(leaves: readonly number[]): Adder | undefined {
    for (let adder = this.#adders[leaves[leaves.length - 1]]; adder; adder = adder.other) {
      const own = adder.leaves;
      if (own.length === leaves.length && own[0] === leaves[0] && own[1] === leaves[1]) return adder;
    }
    return undefined;
  }

  /** The ways in which a node of the graph is an exclusive or. */
  sumsAt(node: number): readonly Cell[] {
    return this.#cuts.cellsOf(node, HALF_SUM | FULL_SUM);
  }

  /** Every carry that `leaves` could have, up to inversion. */
  carriesOf(leaves: readonly number[]): { cell: Cell; signature: Signature }[] {
    return [0, 1, 2, 3].map((flips) => {
      const cell = { leaves, table: carryTable(leaves.length, flips) };
      return { cell, signature: this.signatures.compute(leaves, cell.table) };
    });
  }

  /** A new node, which is not in the graph. */
  invent(cell: Cell, signature: Signature): number {
    const node = this.signatures.add(signature);
    this.#adders[node] = undefined;
    this.#best[node] = cell;
    return node;
  }

  /** Guesses that `node` is the sum of `leaves`. It is read as a sum of two, which is right whatever its carry is. */
  proposeSum(node: number, leaves: readonly number[]): void {
    if (leaves.length === 2)
      push(this.#proposed, node, { ...this.likeNode(node, { leaves, table: 0x6 }), isGuess: true });
    const adder = this.#register(leaves);
    if (adder.sums.push(node) === 1) this.#want(adder);
  }

  /** Says that the sum of two leaves is a bit of a result. */
  markResult(leaves: readonly number[]): void {
    this.signatures
      .carryHashes(leaves)
      .forEach((hash, flips) => push(this.#ofResults, hash, { leaves, table: carryTable(2, flips) }));
  }

  /** How the node is best read, or undefined for an input. */
  definitionOf(node: number): Definition | undefined {
    if (node < firstGate(this.aig)) return undefined;
    return (this.#best[node] ??= this.#rank(node));
  }

  isCarry(node: number): boolean {
    const definition = this.definitionOf(node);
    return definition?.leaves.length === 3 && carryFormOf(definition) !== undefined;
  }

  /** Puts a proved reading before the others. */
  prefer(node: number, definition: Definition): void {
    const best = this.definitionOf(node);
    if (best) this.#fallbacks.set(node, [best, ...(this.#fallbacks.get(node) ?? [])]);
    this.#best[node] = definition;
  }

  /** The guess for `node` was wrong, or too hard to prove. */
  reject(node: number): void {
    this.#best[node] = this.#fallbacks.get(node)?.shift();
  }

  #rank(node: number): Definition {
    const cuts = this.#cuts;
    const majorities = cuts.cellsOf(node, FULL_CARRY);
    const carry = this.#firstOfAdder(majorities);
    if (carry) return carry;
    const fullSums = cuts.cellsOf(node, FULL_SUM);
    const sum = cuts.cellsOf(node, HALF_SUM).at(0) ?? fullSums.at(0);
    let isFullSum = false;
    for (const { leaves } of fullSums) isFullSum ||= this.adderOf(leaves)?.hasMajority === true;
    const plain = isFullSum ? sum : this.#firstOfAdder(cuts.cellsOf(node, HALF_CARRY));
    if (plain) return plain;
    const rest = sum ?? majorities.at(0) ?? this.gateOf(node);
    const hash = this.signatures.hash(node);
    if (!this.#proposed.has(node) && !this.#wanted.has(hash) && !this.#ofResults.has(hash)) return rest;
    const [best, ...others] = [...(this.#proposed.get(node) ?? []), ...this.#carriesLike(node), rest];
    this.#fallbacks.set(node, others);
    return best;
  }

  #firstOfAdder(cells: readonly Cell[]): Cell | undefined {
    for (const cell of cells) if (this.adderOf(cell.leaves)) return cell;
    return undefined;
  }

  gateOf(node: number): Cell {
    const { gates } = this.aig;
    const at = 2 * (node - firstGate(this.aig));
    const low = Math.min(gates[at], gates[at + 1]);
    const high = Math.max(gates[at], gates[at + 1]);
    return { leaves: [low >> 1, high >> 1], table: carryTable(2, (low & 1) | ((high & 1) << 1)) };
  }

  #carriesLike(node: number): Definition[] {
    const { signatures } = this;
    const signature = signatures.of(node);
    const hash = signatures.hash(node);
    const fits = (cell: Cell): boolean =>
      !cell.leaves.includes(node) &&
      !this.#cuts.hasCutAmong(node, cell.leaves) &&
      isAlike(signatures.compute(cell.leaves, cell.table), signature) &&
      this.reach.readsAllButOne(node, cell.leaves);
    const isTelling = (cell: Cell): boolean => !cell.leaves.some((leaf) => isAlike(signatures.of(leaf), signature));
    const others = (this.#wanted.get(hash) ?? []).filter((cell) => isTelling(cell) && fits(cell));
    // Of the columns that a node reads, the highest is the one whose carry it can be.
    const ofResults = (this.#ofResults.get(hash) ?? []).filter(
      (cell) =>
        cell.leaves.some((leaf) => !isAlike(signatures.of(leaf), signature) && this.reach.reads(node, leaf)) &&
        fits(cell),
    );
    const cells = others.some(({ leaves }) => leaves.length === 3)
      ? others
      : [...ofResults.slice(-2).reverse(), ...others];
    return cells
      .sort((a, b) => b.leaves.length - a.leaves.length)
      .map((cell) => ({ ...this.likeNode(node, cell), isGuess: true }));
  }

  /** The cell or its inverse, whichever `node` looks like. */
  likeNode(node: number, cell: Cell): Cell {
    const isOpposite = phaseOf(this.signatures.compute(cell.leaves, cell.table)) !== phaseOf(this.signatures.of(node));
    return isOpposite ? inverse(cell) : cell;
  }

  #register(leaves: readonly number[]): Adder {
    const known = this.adderOf(leaves);
    if (known) return known;
    const last = leaves[leaves.length - 1];
    return (this.#adders[last] = { leaves, sums: [], hasMajority: false, other: this.#adders[last] });
  }

  #want({ leaves }: Adder): void {
    const hashes = this.signatures.carryHashes(leaves);
    for (let flips = 0; flips < hashes.length; flips++) {
      const node = this.signatures.lowestWithHash(hashes[flips]);
      // Mostly the only node like a carry is plainly that carry.
      if (node > 0 && (this.signatures.hasTwin(node) || !this.#cuts.hasCutAmong(node, leaves)))
        push(this.#wanted, hashes[flips], { leaves, table: carryTable(leaves.length, flips) });
    }
  }
}
