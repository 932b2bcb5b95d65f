import { AigBuilder } from './aig-builder.ts';
import { FALSE, type Lit, litOf, nodeOf, translate } from './aig.ts';

/** A graph in which a literal may be used before it is defined. */
export class Draft {
  readonly builder = new AigBuilder();
  readonly #definitions = new Map<number, Lit>();

  /** An input that `define` will turn into something else. */
  forward(): Lit {
    return this.builder.input();
  }

  define(forward: Lit, lit: Lit): void {
    this.#definitions.set(nodeOf(forward), lit);
  }

  definitionOf(node: number): Lit | undefined {
    return this.#definitions.get(node);
  }

  /** A flag for each node whose value depends on `source`, in the same step or a later one. */
  dependentsOf(source: number): Uint8Array {
    const { builder } = this;
    const readers = Array.from({ length: builder.size }, (): number[] => []);
    for (let node = 1; node < builder.size; node++) {
      const operands = builder.isGate(node)
        ? [builder.left(node), builder.right(node)]
        : [builder.isLatch(node) ? builder.nextOf(litOf(node)) : (this.definitionOf(node) ?? FALSE)];
      for (const operand of operands) readers[nodeOf(operand)].push(node);
    }
    const reached = new Uint8Array(builder.size);
    const pending = [source];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (reached[node]) continue;
      reached[node] = 1;
      for (const reader of readers[node]) pending.push(reader);
    }
    return reached;
  }
}

/** The nodes of a draft that define each other. */
export class Cycle extends Error {
  readonly nodes: readonly number[];

  constructor(nodes: readonly number[]) {
    super('combinational loop');
    this.nodes = nodes;
  }
}

const UNSEEN = -1;
const OPEN = -2;

/**
 * Copies what is asked for out of a draft, with each forward literal replaced by its definition. Loops are found here,
 * bit by bit, so a vector that feeds its own higher bits is none.
 */
export class Resolver {
  readonly builder = new AigBuilder();
  readonly #draft: Draft;
  readonly #images: Int32Array;
  readonly #pendingLatches: number[] = [];

  constructor(draft: Draft) {
    this.#draft = draft;
    this.#images = new Int32Array(draft.builder.size).fill(UNSEEN);
    this.#images[0] = FALSE;
  }

  /** Copies `lit` and everything that it depends on, through latches too. */
  copy(lit: Lit): Lit {
    const image = this.#copyLogic(lit);
    for (let latch = this.#pendingLatches.pop(); latch !== undefined; latch = this.#pendingLatches.pop()) {
      this.builder.setNext(this.#images[latch] as Lit, this.#copyLogic(this.#draft.builder.nextOf(litOf(latch))));
    }
    return image;
  }

  isCopied(lit: Lit): boolean {
    return this.#images[nodeOf(lit)] >= 0;
  }

  #copyLogic(root: Lit): Lit {
    const source = this.#draft.builder;
    const images = this.#images;
    const path = this.isCopied(root) ? [] : [nodeOf(root)];
    while (path.length > 0) {
      const node = path[path.length - 1];
      const left = source.isGate(node) ? source.left(node) : this.#draft.definitionOf(node);
      if (left === undefined) {
        images[node] = source.isLatch(node) ? this.#copyLatch(node) : this.builder.input();
        path.pop();
        continue;
      }
      const right = source.isGate(node) ? source.right(node) : left;
      const waiting = this.isCopied(left) ? nodeOf(right) : nodeOf(left);
      images[node] = OPEN;
      if (images[waiting] === OPEN) throw new Cycle(path.slice(path.indexOf(waiting)));
      if (images[waiting] === UNSEEN) {
        path.push(waiting);
      } else {
        images[node] = this.builder.and(translate(images, left), translate(images, right));
        path.pop();
      }
    }
    return translate(images, root);
  }

  #copyLatch(node: number): Lit {
    const reset = this.#draft.builder.resetOf(litOf(node));
    this.#pendingLatches.push(node);
    return this.builder.latch(reset === litOf(node) ? undefined : reset);
  }
}
