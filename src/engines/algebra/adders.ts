/**
 * Recovers the adder network of a circuit, after Stoffel and Kunz. Each exclusive or is the sum of a half or full adder,
 * and its carry is looked for by function. So a carry that a lookahead or prefix adder computes in its own way is still
 * found, and is read as that of a ripple adder. What simulation alone suggests is marked as a guess, to be proved.
 */
import { type Aig, firstGate, nodeCount } from '../../model/aig.ts';
import { carryFormOf, carryTable, type Cell, type Cuts, inverse, isExclusiveOr } from './cuts.ts';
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
}

const push = <Key, Value>(table: Map<Key, Value[]>, key: Key, value: Value): void =>
  void (table.get(key)?.push(value) ?? table.set(key, [value]));

export class Adders {
  readonly aig: Aig;
  readonly signatures: Signatures;
  readonly reach: Reach;
  readonly #cuts: Cuts;

  /** By their last leaf. */
  readonly #adders = new Map<number, Adder[]>();
  /** The carries that some node may compute in a way of its own, by the hash of their signature. */
  readonly #wanted = new Map<number, Cell[]>();
  /** The same for half adders that give a result bit, low columns first. Their carries may be too rare to tell apart. */
  readonly #ofResults = new Map<number, Cell[]>();
  /** Further readings of nodes, and the only ones of those that are not in the graph. */
  readonly #proposed = new Map<number, Definition[]>();
  /** For each node that has been asked for, the readings that are left, best first. */
  readonly #choices = new Map<number, Definition[]>();

  constructor(aig: Aig, signatures: Signatures, cuts: Cuts) {
    this.aig = aig;
    this.signatures = signatures;
    this.#cuts = cuts;
    this.reach = new Reach(aig);

    const majorities: [number, Cell][] = [];
    for (let node = firstGate(aig); node < nodeCount(aig); node++) {
      for (const cell of this.#cuts.arithmeticOf(node)) {
        if (isExclusiveOr(cell)) this.#register(cell.leaves).sums.push(node);
        else if (cell.leaves.length === 3) majorities.push([node, cell]);
      }
    }
    for (const [node, cell] of majorities) {
      const adder = this.adderOf(cell.leaves);
      if (adder) adder.hasMajority = true;
      // A carry-skip adder computes a carry twice.
      if (adder && signatures.withHash(signatures.hash(node)).length > 1)
        push(this.#wanted, signatures.hash(node), cell);
    }
    for (const adders of this.#adders.values()) for (const adder of adders) if (!adder.hasMajority) this.#want(adder);
  }

  adderOf(leaves: readonly number[]): Adder | undefined {
    return this.#adders
      .get(leaves[leaves.length - 1])
      ?.find(
        (each) => each.leaves.length === leaves.length && each.leaves[0] === leaves[0] && each.leaves[1] === leaves[1],
      );
  }

  /** The ways in which a node of the graph is an exclusive or. */
  sumsAt(node: number): Cell[] {
    return this.#cuts.arithmeticOf(node).filter(isExclusiveOr);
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
    this.#proposed.set(node, [cell]);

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
    for (let flips = 0; flips < 4; flips++)
      push(this.#ofResults, this.signatures.carryHash(leaves, flips), { leaves, table: carryTable(2, flips) });
  }

  /** How the node is best read, or undefined for an input. */
  definitionOf(node: number): Definition | undefined {
    if (node < firstGate(this.aig)) return undefined;
    let choices = this.#choices.get(node);
    if (!choices) this.#choices.set(node, (choices = this.#rank(node)));
    return choices[0];
  }

  isCarry(node: number): boolean {
    const definition = this.definitionOf(node);
    return definition?.leaves.length === 3 && carryFormOf(definition) !== undefined;
  }

  /** Puts a proved reading before the others. */
  prefer(node: number, definition: Definition): void {
    this.definitionOf(node);
    this.#choices.get(node)?.unshift(definition);
  }

  /** The guess for `node` was wrong, or too hard to prove. */
  reject(node: number): void {
    this.#choices.get(node)?.shift();
  }

  #rank(node: number): Definition[] {
    const proposed = this.#proposed.get(node) ?? [];
    if (node >= nodeCount(this.aig)) return proposed;
    const cells = this.#cuts.arithmeticOf(node);
    const pick = (count: number, isSum: boolean, test: (adder: Adder | undefined) => boolean): Cell | undefined =>
      cells.find(
        (cell) => cell.leaves.length === count && isExclusiveOr(cell) === isSum && test(this.adderOf(cell.leaves)),
      );
    const isKnown = (adder: Adder | undefined): boolean => adder !== undefined;
    const sum = pick(2, true, isKnown) ?? pick(3, true, isKnown);
    const isFullSum = pick(3, true, (adder) => adder?.hasMajority ?? false) !== undefined;
    const plain = pick(3, false, isKnown) ?? (isFullSum ? sum : pick(2, false, isKnown));
    const rest = sum ?? pick(3, false, () => true) ?? this.gateOf(node);
    const carries = plain ? [] : this.#carriesLike(node);
    return [...(plain ? [] : proposed), ...carries, plain ?? rest];
  }

  gateOf(node: number): Cell {
    const at = 2 * (node - firstGate(this.aig));
    const [low, high] = [this.aig.gates[at], this.aig.gates[at + 1]].sort((a, b) => a - b);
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
    const adder = { leaves, sums: [], hasMajority: false };
    push(this.#adders, leaves[leaves.length - 1], adder);
    return adder;
  }

  #want(adder: Adder): void {
    for (let flips = 0; flips < 4; flips++) {
      const hash = this.signatures.carryHash(adder.leaves, flips);
      if (hash === 0 || this.signatures.withHash(hash).length === 0) continue;

      push(this.#wanted, hash, { leaves: adder.leaves, table: carryTable(adder.leaves.length, flips) });
    }
  }
}
