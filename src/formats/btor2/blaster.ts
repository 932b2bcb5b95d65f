import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, isConstant, type Lit, TRUE, type Word } from '../../model/aig/aig.ts';
import { InputError } from '../../model/errors.ts';
import * as words from '../../model/word/gates.ts';
import { bitCount, type Node, type Operand, type State } from './syntax.ts';

/** Turns nodes into gates. A state needs its `init` first, which may come later in the file, so this is on demand. */
export class Blaster {
  readonly #builder: AigBuilder;
  readonly #values = new Map<Node, Word>();
  /** The latches or inputs behind each input and state. */
  readonly #leaves = new Map<Node, Word>();
  #firstCycle?: Lit;

  constructor(builder: AigBuilder) {
    this.#builder = builder;
  }

  valueOf({ node, inverted }: Operand): Word {
    const value = this.#values.get(node);
    if (!value) throw new Error(`the node on line ${node.place.line} has no gates yet`);
    return inverted ? words.invert(value) : value;
  }

  leavesOf(node: Node): Word {
    return this.#leaves.get(node) ?? [];
  }

  /** Builds every node and then the transitions, yielding after each so that the caller can stop. */
  *build(nodes: readonly Node[]): Generator<void> {
    const open = new Set<Node>();
    for (const root of nodes) {
      const stack = this.#values.has(root) ? [] : [root];
      for (let node = stack.at(-1); node; node = stack.at(-1)) {
        open.add(node);
        const pending = dependencies(node).find((operand) => !this.#values.has(operand.node))?.node;
        if (pending && open.has(pending)) {
          const { place } = stack.findLast(({ kind }) => kind === 'state') ?? pending;
          throw new InputError('the initial value of this state depends on itself', { place });
        }
        if (pending) {
          stack.push(pending);
          continue;
        }
        this.#values.set(node, this.#evaluate(node));
        open.delete(node);
        stack.pop();
        yield;
      }
    }
    for (const node of nodes) {
      if (node.kind !== 'state' || !node.next) continue;
      const next = this.valueOf(node.next);
      this.leavesOf(node).forEach((latch, i) => this.#builder.setNext(latch, next[i]));
    }
  }

  #evaluate(node: Node): Word {
    if (node.kind === 'state') return this.#state(node);
    if (node.kind === 'input') return this.#createLeaves(node, () => this.#builder.input());
    const operands = node.operands.map((operand) => this.valueOf(operand));
    return node.build(this.#builder, operands);
  }

  /** A state with no `next` is an input. An initial value that a latch cannot hold is switched in for one cycle. */
  #state(state: State): Word {
    const builder = this.#builder;
    if (!state.init) return this.#createLeaves(state, () => (state.next ? builder.latch() : builder.input()));
    const init = this.valueOf(state.init);
    const initial = (i: number): Lit => init[i % init.length];
    const isReset = (i: number): boolean => state.next !== undefined && isConstant(initial(i));
    const leaves = this.#createLeaves(state, (i) =>
      state.next ? builder.latch(isReset(i) ? initial(i) : FALSE) : builder.input(),
    );
    return leaves.map((leaf, i) =>
      isReset(i) ? leaf : builder.mux((this.#firstCycle ??= builder.delay(FALSE, TRUE)), initial(i), leaf),
    );
  }

  #createLeaves(node: Node, create: (bit: number) => Lit): Word {
    const leaves = Array.from({ length: bitCount(node.sort) }, (_, i) => create(i));
    this.#leaves.set(node, leaves);
    return leaves;
  }
}

function dependencies(node: Node): readonly Operand[] {
  if (node.kind === 'operation') return node.operands;
  return node.kind === 'state' && node.init ? [node.init] : [];
}
