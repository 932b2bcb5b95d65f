import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, nodeOf, TRUE } from '../../model/aig/aig.ts';
import { Solver } from '../../solvers/cdcl/solver.ts';
import { Random } from '../../solvers/simulator/random.ts';

/** Words of 32 patterns. */
const WORDS = 8;
const CONFLICTS = 20_000;

/** The value of a literal in one pattern. It is good until the next question. */
export type Example = (lit: Lit) => boolean;

/**
 * Says whether literals of a growing graph without latches can be true. Simulation answers first, and a solver second.
 *
 * A model from the solver is copied into a whole word of patterns, which stay random in the inputs that the question did
 * not involve. So the next questions, which mostly add a condition on a newer input, are answered by simulation again.
 */
export class Oracle {
  readonly #builder: AigBuilder;
  readonly #interrupted: () => boolean;
  readonly #solver = new Solver({ eliminate: false });
  readonly #random = new Random(1);
  #patterns = new Int32Array(0);
  /** The value of `#epoch` when each node was last simulated, or 0. */
  #simulated = new Int32Array(0);
  /** One more than each node's variable, or 0. */
  #variables = new Int32Array(0);
  #epoch = 1;
  readonly #refuted = new Set<Lit>([FALSE]);

  constructor(builder: AigBuilder, interrupted: () => boolean = () => false) {
    this.#builder = builder;
    this.#interrupted = interrupted;
  }

  exampleOf(lit: Lit, conflicts = CONFLICTS): Example | 'impossible' | 'unknown' {
    if (this.#refuted.has(lit)) return 'impossible';
    const known = this.simulatedExampleOf(lit);
    if (known) return known;
    const answer = this.#solver.solve([this.#encode(lit)], { conflicts, interrupted: this.#interrupted });
    if (answer === 'unknown') return answer;
    if (answer === 'unsat') {
      this.#solver.addClause([this.#encode(lit) ^ 1]);
      this.#refuted.add(lit);
      return 'impossible';
    }
    this.#keepModel(lit);
    return this.simulatedExampleOf(lit) ?? 'unknown';
  }

  simulatedExampleOf(lit: Lit): Example | undefined {
    for (let word = 0; word < WORDS; word++) {
      const matches = this.#wordOf(lit, word);
      const first = matches & -matches;
      if (first !== 0) return (other) => (this.#wordOf(other, word) & first) !== 0;
    }
    return undefined;
  }

  #wordOf(lit: Lit, word: number): number {
    if (lit === FALSE || lit === TRUE) return -lit;
    this.#grow();
    if (this.#simulated[nodeOf(lit)] !== this.#epoch) this.#simulate(nodeOf(lit));
    return this.#patterns[WORDS * nodeOf(lit) + word] ^ -(lit & 1);
  }

  #simulate(root: number): void {
    const [builder, patterns, simulated, epoch] = [this.#builder, this.#patterns, this.#simulated, this.#epoch];
    this.#visit(root, simulated, epoch, (node) => {
      if (builder.isGate(node)) {
        const left = builder.left(node);
        const right = builder.right(node);
        for (let word = 0; word < WORDS; word++) {
          patterns[WORDS * node + word] =
            (patterns[WORDS * (left >> 1) + word] ^ -(left & 1)) &
            (patterns[WORDS * (right >> 1) + word] ^ -(right & 1));
        }
      } else if (simulated[node] === 0) {
        for (let word = 0; word < WORDS; word++) patterns[WORDS * node + word] = this.#random.word();
      }
      simulated[node] = epoch;
    });
  }

  #encode(lit: Lit): number {
    const [builder, solver, variables] = [this.#builder, this.#solver, this.#variables];
    const literalOf = (each: Lit): number => 2 * (variables[nodeOf(each)] - 1) + (each & 1);
    this.#visit(nodeOf(lit), variables, 1, (node) => {
      variables[node] = solver.newVariable() + 1;
      if (!builder.isGate(node)) return;
      const [gate, left, right] = [
        2 * (variables[node] - 1),
        literalOf(builder.left(node)),
        literalOf(builder.right(node)),
      ];
      solver.addClause([gate ^ 1, left]);
      solver.addClause([gate ^ 1, right]);
      solver.addClause([gate, left ^ 1, right ^ 1]);
    });
    return literalOf(lit);
  }

  /** Only the inputs that justify `lit` are taken, so that the others stay as varied as they were. */
  #keepModel(lit: Lit): void {
    const builder = this.#builder;
    const isTrue = (each: Lit): boolean => this.#solver.value(2 * (this.#variables[nodeOf(each)] - 1) + (each & 1));
    // The first word stays random.
    const word = 1 + (this.#epoch++ % (WORDS - 1));
    const needed = new Set([nodeOf(lit)]);
    for (const node of needed) {
      if (!builder.isGate(node)) {
        this.#patterns[WORDS * node + word] = isTrue((2 * node) as Lit) ? -1 : 0;
        continue;
      }
      const operands = [builder.left(node), builder.right(node)];
      const culprit = operands.find((operand) => !isTrue(operand));
      for (const operand of culprit === undefined ? operands : [culprit]) needed.add(nodeOf(operand));
    }
  }

  /** Calls `finish`, operands first, on the nodes under `root` whose mark is below `done`. It must raise the mark. */
  #visit(root: number, marks: Int32Array, done: number, finish: (node: number) => void): void {
    const builder = this.#builder;
    for (const stack = [root]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      const isOpenGate = marks[node] < done && builder.isGate(node);
      if (isOpenGate && marks[builder.left(node) >> 1] < done) stack.push(builder.left(node) >> 1);
      else if (isOpenGate && marks[builder.right(node) >> 1] < done) stack.push(builder.right(node) >> 1);
      else if (marks[stack.pop() as number] < done) finish(node);
    }
  }

  #grow(): void {
    if (this.#builder.size <= this.#simulated.length) return;
    const size = Math.ceil(1.5 * this.#builder.size) + 1024;
    const grown = (array: Int32Array, length: number): Int32Array<ArrayBuffer> => {
      const copy = new Int32Array(length);
      copy.set(array);
      return copy;
    };
    this.#patterns = grown(this.#patterns, WORDS * size);
    this.#simulated = grown(this.#simulated, size);
    this.#variables = grown(this.#variables, size);
  }
}
