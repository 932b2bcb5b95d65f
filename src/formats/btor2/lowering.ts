import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, isConstant, type Lit, TRUE, type Word } from '../../model/aig/aig.ts';
import { InputError } from '../../model/errors.ts';
import { Blaster } from '../../model/word/blaster.ts';
import { invert } from '../../model/word/gates.ts';
import type { Term } from '../../model/word/term.ts';
import { Terms } from '../../model/word/terms.ts';
import { bitCount, type Node, type Operand, type State } from './syntax.ts';

/**
 * Turns nodes into terms, and blasts each at once. A state needs its `init` first, which may come later in the file, so
 * this is on demand. Certificates name inputs and latches by number, so the order in which they are made is fixed.
 */
export class Lowering {
  readonly #builder: AigBuilder;
  readonly #blaster: Blaster;
  readonly #terms = new Terms();
  readonly #values = new Map<Node, Term>();
  /** The bits of the term of each input and state. */
  readonly #given = new Map<Term, Word>();
  /** The latches or inputs behind each input and state. */
  readonly #leaves = new Map<Node, Word>();
  #firstCycle?: Lit;

  constructor(builder: AigBuilder) {
    this.#builder = builder;
    this.#blaster = new Blaster(builder, { given: (term) => this.#given.get(term) });
  }

  valueOf({ node, inverted }: Operand): Word {
    const word = this.#blaster.word(this.#termOf(node));
    return inverted ? invert(word) : word;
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
        const term = this.#lower(node);
        this.#values.set(node, term);
        this.#blaster.word(term);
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

  #termOf(node: Node): Term {
    const term = this.#values.get(node);
    if (!term) throw new Error(`the node on line ${node.place.line} has no term yet`);
    return term;
  }

  #lower(node: Node): Term {
    const terms = this.#terms;
    if (node.kind === 'operation') {
      const operands = node.operands.map(({ node, inverted }) =>
        inverted ? terms.not(this.#termOf(node)) : this.#termOf(node),
      );
      return node.lower(terms, operands);
    }
    const term = terms.input(bitCount(node.sort));
    this.#given.set(
      term,
      node.kind === 'state' ? this.#state(node) : this.#createLeaves(node, () => this.#builder.input()),
    );
    return term;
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
