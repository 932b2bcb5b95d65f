import { FALSE, type Lit, litOf, nodeOf, not, notIf, TRUE } from '../../model/aig/aig.ts';
import { Agenda, type Fault, type FaultCircuit, type Pattern, type Structure } from './circuit.ts';
import { Implications } from './learning/implications.ts';
import { Learner, type Outcome } from './learning/learning.ts';
import { justifyAs, justifyBySolver } from './learning/solving.ts';

export type TestEngine = 'auto' | 'learning' | 'sat';

/** With both engines, the solver takes over after learning at this depth. */
const DEPTH_BEFORE_SOLVER = 1;
/** What a fault may cost that is only tried for a place in another's pattern. */
const BRIEF = { backtracks: 3, conflicts: 30 };
const NONE = -1 as Lit;

/**
 * Builds a test cube, one fault after another.
 *
 * For each fault, the gates that it can reach get a faulty twin, and a signal that says "the fault is seen through this one":
 * the two differ, and it is seen through one of their fanouts. To justify that signal is to propagate the fault, so learning
 * from it is the paper's learning for propagation.
 */
export class Tester {
  readonly #values: Implications;
  readonly #learner: Learner;
  readonly #circuit: FaultCircuit;
  readonly #structure: Structure;
  readonly #engine: TestEngine;
  readonly #isInterrupted: () => boolean;
  readonly #agenda: Agenda;
  readonly #twins: Int32Array;
  readonly #seen: Int32Array;
  #constants: number;

  constructor(circuit: FaultCircuit, structure: Structure, engine: TestEngine, isInterrupted: () => boolean) {
    this.#values = new Implications(circuit.gates);
    this.#learner = new Learner(this.#values, isInterrupted);
    this.#circuit = circuit;
    this.#structure = structure;
    this.#engine = engine;
    this.#isInterrupted = isInterrupted;
    const { size } = this.#values;
    this.#agenda = new Agenda(size);
    this.#twins = new Int32Array(size).fill(NONE);
    this.#seen = new Int32Array(size + 1);
    this.#constants = this.#values.trail.length;
  }

  /** The cube's value for an input, if it has one. */
  valueOf(input: number): boolean | undefined {
    return this.#values.isOpen(litOf(input + 1)) ? undefined : this.#values.isTrue(litOf(input + 1));
  }

  get openInputs(): number {
    let count = 0;
    for (let node = 1; node <= this.#circuit.inputCount; node++) count += Number(this.#values.isOpen(litOf(node)));
    return count;
  }

  isActivatable(fault: Fault): boolean {
    return !this.#values.isTrue(fault);
  }

  /** Starts a new cube. */
  clear(): void {
    this.#values.undo(this.#constants);
  }

  /** Builds a fault into the circuit. */
  inject(fault: Fault): void {
    this.#values.tie(nodeOf(fault), (fault & 1) === 0);
    this.#constants = this.#values.trail.length;
  }

  /** Extends the cube so that it detects the fault, or else leaves it as it is. If the search fails, the values come from `witness`. */
  add(fault: Fault, effort: 'brief' | 'full', witness?: Pattern): Outcome {
    const values = this.#values;
    if (!this.isActivatable(fault)) return 'impossible';
    const [size, mark] = [values.size, values.trail.length];
    const goal = this.#goalOf(fault);
    const built = values.trail.length;
    let outcome = this.#search(goal, effort);
    if (witness && outcome !== 'found') {
      values.undo(built);
      outcome = this.#copy(goal, witness);
    }
    const inputs =
      outcome === 'found' ? values.trail.slice(mark).filter((lit) => nodeOf(lit) <= this.#circuit.inputCount) : [];
    values.undo(mark);
    values.truncate(size);
    for (const lit of inputs) values.assume(lit);
    values.propagate();
    return outcome;
  }

  /** The cube must be empty. */
  #copy(goal: Lit, pattern: Pattern): Outcome {
    const values = this.#values;
    const bits = new Uint8Array(values.size);
    bits.set(pattern, 1);
    const isTrue = (lit: Lit): boolean => bits[lit >> 1] !== (lit & 1);
    for (let node = pattern.length + 1; node < bits.length; node++) {
      const operands = values.operands[node];
      bits[node] = Number(
        values.kindOf(node) === 'and' ? operands.every(isTrue) : isTrue(operands[0]) !== isTrue(operands[1]),
      );
    }
    if (!isTrue(goal)) return 'unknown';
    justifyAs(values, goal, isTrue);
    return 'found';
  }

  #search(goal: Lit, effort: 'brief' | 'full'): Outcome {
    const values = this.#values;
    const mark = values.trail.length;
    if (goal === FALSE) return 'impossible';
    if (this.#engine === 'sat')
      return justifyBySolver(values, goal, effort === 'brief' ? BRIEF.conflicts : Infinity, this.#isInterrupted);
    values.assume(goal);
    if (effort === 'brief') return this.#learner.justify(mark, { depth: 0, backtracks: BRIEF.backtracks });
    const outcome = this.#learner.decide(mark, this.#engine === 'learning' ? Infinity : DEPTH_BEFORE_SOLVER);
    if (outcome !== 'unknown' || this.#engine === 'learning') return outcome;
    values.undo(mark);
    return justifyBySolver(values, goal, Infinity, this.#isInterrupted);
  }

  /** True if the fault is detected. */
  #goalOf(fault: Fault): Lit {
    const [values, twins, seen] = [this.#values, this.#twins, this.#seen];
    const { fanouts, isOutput, dominators } = this.#structure;
    const reached = this.#addTwins(fault);
    for (let index = reached.length - 1; index >= 0; index--) {
      const node = reached[index];
      const further = isOutput[node] ? TRUE : not(values.and(fanouts[node].map((fanout) => not(seen[fanout] as Lit))));
      if (further === FALSE) continue;
      // These follow from the rest, but only by learning.
      const sides =
        index > 0 && values.kindOf(node) === 'and'
          ? values.operands[node].filter((lit) => twins[nodeOf(lit)] === NONE)
          : [];
      const dominator =
        dominators[node] === twins.length || fanouts[node].length === 1 ? TRUE : (seen[dominators[node]] as Lit);
      seen[node] = values.and([values.xor(litOf(node), twins[node] as Lit), further, dominator, ...sides]);
    }
    const goal = seen[nodeOf(fault)] as Lit;
    for (const node of reached) {
      twins[node] = NONE;
      seen[node] = FALSE;
    }
    return goal;
  }

  /** Returns the nodes that have one, in order. Where the cube blocks the fault, there is none. */
  #addTwins(fault: Fault): number[] {
    const [values, twins, agenda] = [this.#values, this.#twins, this.#agenda];
    const { fanouts, dominators } = this.#structure;
    const reached: number[] = [];
    const twinOf = (lit: Lit): Lit =>
      twins[nodeOf(lit)] === NONE ? lit : notIf(twins[nodeOf(lit)] as Lit, (lit & 1) === 1);
    for (let node = nodeOf(fault); node !== 0; node = agenda.take()) {
      const own = values.operands[node];
      let twin = notIf(TRUE, (fault & 1) === 1);
      if (reached.length > 0) {
        // A node that was tied no longer reads what the structure says.
        if (own.every((lit) => twins[nodeOf(lit)] === NONE)) continue;
        twin = values.kindOf(node) === 'and' ? values.and(own.map(twinOf)) : values.xor(twinOf(own[0]), twinOf(own[1]));
      }
      if (twin <= TRUE && values.isTrue(notIf(litOf(node), twin === FALSE))) continue;
      twins[node] = twin;
      reached.push(node);
      for (const fanout of fanouts[node]) if (dominators[fanout] !== 0) agenda.add(fanout);
    }
    return reached;
  }
}
