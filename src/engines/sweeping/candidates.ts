import { type Lit, litOf } from '../../model/aig/aig.ts';
import { NO_LIT } from '../../model/aig/cone.ts';
import type { Random } from '../../solvers/simulator/random.ts';
import { WORDS } from '../../solvers/simulator/word-simulator.ts';
import { arraysIn, type Core, instantiate } from '../../solvers/wasm/instance.ts';
import type { MergedGraph } from '../../solvers/window/graph.ts';
import type { Pattern } from '../../solvers/window/window-solver.ts';
import { Stimuli } from './stimuli.ts';

/**
 * Classes of nodes that no simulated input has told apart, up to negation. They are only guesses, so nothing here can
 * make a proof wrong. Members are kept in the order of the sweep, so that a node's partners are ones that it has passed.
 */
export class Candidates {
  readonly stimuli: Stimuli;
  readonly #core: Core = instantiate();
  readonly #graph: MergedGraph;
  readonly #values: Int32Array;
  /** The gates to simulate, each as its node and its operands when they were listed. */
  readonly #gates: Int32Array;
  #gateCount = 0;
  /** Literals that are false on the first input, so that those of a class are equal and not opposite. */
  readonly #members: Int32Array;
  #memberCount = 0;
  readonly #phases: Uint8Array;
  /** For each node, the first member of its class and the one before it. The first has NO_LIT before it. */
  readonly #leaders: Int32Array;
  readonly #previous: Int32Array;
  /** The lanes that meet the constraints, and then those that split a class. */
  readonly #masks: Int32Array;
  readonly #scratch: Int32Array;

  /** `first` meets the constraints. */
  constructor(graph: MergedGraph, first: Pattern, random: Random) {
    const { size } = graph;
    this.#graph = graph;
    const lengths = [WORDS * size, 3 * size, size, size, size, 2 * WORDS, 2 * slotsFor(size)];
    [this.#values, this.#gates, this.#members, this.#leaders, this.#previous, this.#masks, this.#scratch] = arraysIn(
      this.#core,
      lengths,
    );
    this.stimuli = new Stimuli(this.#values, graph.aig.inputCount, random);
    this.restrictTo(new Int32Array(size - graph.firstGate).map((_, i) => graph.firstGate + i));
    this.stimuli.around([first]);
    this.#evaluate();
    this.#phases = new Uint8Array(size);
    for (let node = 0; node < size; node++) {
      this.#phases[node] = this.#values[node * WORDS] & 1;
      this.#members[node] = litOf(node) + this.#phases[node];
    }
    this.#memberCount = size;
    this.#link();
  }

  /** What `simulate` costs, in the solver's ticks. */
  get cost(): number {
    return 2000 + 20 * this.#graph.firstGate + (this.#gateCount + this.#memberCount) / 2;
  }

  /** From now on only `gates` are simulated, which are in ascending order. `arrange` must follow. */
  restrictTo(gates: Int32Array): void {
    const graph = this.#graph;
    for (let i = 0; i < gates.length; i++) {
      this.#gates[3 * i] = gates[i];
      this.#gates[3 * i + 1] = graph.left(gates[i]);
      this.#gates[3 * i + 2] = graph.right(gates[i]);
    }
    this.#gateCount = gates.length;
  }

  /** Keeps the constant, the inputs and `gates` as members, in that order. */
  arrange(gates: Int32Array): void {
    const { firstGate, size } = this.#graph;
    const [members, leaders] = [this.#members, this.#leaders];
    const isMember = new Uint8Array(size);
    for (let i = 0; i < this.#memberCount; i++) isMember[members[i] >> 1] = 1;
    const successors = this.#scratch.fill(NO_LIT, 0, size);
    let count = 0;
    for (let i = 0; i < firstGate + gates.length; i++) {
      const node = i < firstGate ? i : gates[i - firstGate];
      if (isMember[node] === 0) continue;
      const old = leaders[node] >> 1;
      members[count++] = litOf(node) + this.#phases[node];
      if (successors[old] === NO_LIT) successors[old] = members[count - 1];
      leaders[node] = successors[old];
    }
    this.#memberCount = count;
    this.#previous.fill(NO_LIT);
    this.#link();
  }

  /** Simulates what the stimuli have set, and returns the number of new classes. */
  simulate(): number {
    this.#evaluate();
    const splits = this.#core.refineClasses(
      this.#members.byteOffset,
      this.#memberCount,
      this.#leaders.byteOffset,
      this.#values.byteOffset,
      this.#masks.byteOffset,
      this.#scratch.byteOffset,
      slotsFor(this.#memberCount),
    );
    if (splits === 0) return 0;
    this.#link();
    this.stimuli.keep(this.#masks.subarray(WORDS));
    return splits;
  }

  /** A lane of the last simulation in which `lit` is true and the constraints hold, or -1. */
  laneWith(lit: Lit): number {
    for (let word = 0; word < WORDS; word++) {
      const lanes = this.#word(lit, word) & this.#masks[word];
      if (lanes !== 0) return 32 * word + 31 - Math.clz32(lanes & -lanes);
    }
    return -1;
  }

  /** The literal of the first member of its class that `node` may equal, or NO_LIT if it is that member. */
  leaderOf(node: number): number {
    return this.#previous[node] === NO_LIT ? NO_LIT : this.#leaders[node] ^ this.#phases[node];
  }

  /** The same for the member before the node of `lit`, as a partner of `lit`. */
  before(lit: number): number {
    const member = this.#previous[lit >> 1];
    return member === NO_LIT ? NO_LIT : member ^ this.#phases[lit >> 1] ^ (lit & 1);
  }

  #word(lit: Lit, word: number): number {
    return this.#values[(lit >> 1) * WORDS + word] ^ -(lit & 1);
  }

  #evaluate(): void {
    this.#core.evaluateListed(this.#gates.byteOffset, this.#gateCount, this.#values.byteOffset);
    this.#masks.fill(-1);
    for (const lit of this.#graph.constraints) {
      for (let word = 0; word < WORDS; word++) this.#masks[word] &= this.#word(lit, word);
    }
  }

  #link(): void {
    this.#memberCount = this.#core.linkClasses(
      this.#members.byteOffset,
      this.#memberCount,
      this.#leaders.byteOffset,
      this.#previous.byteOffset,
      this.#scratch.byteOffset,
    );
  }
}

const slotsFor = (members: number): number => 2 ** Math.ceil(Math.log2(1.3 * members + 1));
