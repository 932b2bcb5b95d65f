import { type Aig, firstGate, firstLatch, type Lit, nodeCount, nodeOf } from './aig.ts';
import { Stepper } from './stepper.ts';
import type { Trace } from './trace.ts';

/** A literal in one cycle of a run. */
export interface Point {
  readonly lit: Lit;
  readonly cycle: number;
}

/** Says of each node on the way whether to look for its causes too. */
export type Visitor = (node: number, cycle: number) => boolean;

/** A run that can be read in any cycle, and asked why a value is what it is. It keeps only the states. */
export class Recording {
  readonly aig: Aig;
  readonly trace: Trace;
  readonly #states: Uint8Array;
  readonly #stepper: Stepper;
  #cycle = -1;
  #readers?: Int32Array;

  /** `onCycle` sees each cycle as the run is played, which is cheaper than going back to it. */
  constructor(aig: Aig, trace: Trace, onCycle?: (value: (lit: Lit) => boolean, cycle: number) => void) {
    this.aig = aig;
    this.trace = trace;
    const stepper = (this.#stepper = new Stepper(aig, trace.state));
    this.#states = new Uint8Array(trace.length * aig.next.length);
    for (let cycle = 0; cycle < trace.length; cycle++) {
      this.#states.set(stepper.state, cycle * aig.next.length);
      stepper.evaluate(trace.inputs, cycle);
      onCycle?.(stepper.value, cycle);
      stepper.advance();
    }
  }

  /** A change of cycle costs a pass over the graph. */
  value(lit: Lit, cycle: number): boolean {
    if (cycle !== this.#cycle) {
      const { length } = this.aig.next;
      this.#stepper.state.set(this.#states.subarray(cycle * length, (cycle + 1) * length));
      this.#stepper.evaluate(this.trace.inputs, (this.#cycle = cycle));
    }
    return this.#stepper.value(lit);
  }

  /**
   * Visits, latest first, nodes whose values force those of `points`: a true gate needs both its operands, and a false one
   * only one that is false. So if every node is followed, the inputs and first values that are visited force the points.
   */
  justify(points: readonly Point[], visit: Visitor): void {
    const { aig } = this;
    const [latches, gates] = [firstLatch(aig), firstGate(aig)];
    const waiting = points.toSorted((a, b) => a.cycle - b.cycle);
    const isNeeded = new Uint8Array(nodeCount(aig));
    let carried: number[] = [];
    for (let cycle = Infinity; cycle > 0 && (carried.length > 0 || waiting.length > 0);) {
      cycle = carried.length > 0 ? cycle - 1 : waiting[waiting.length - 1].cycle;
      for (const node of carried) isNeeded[node] = 1;
      for (; waiting.at(-1)?.cycle === cycle; waiting.pop()) isNeeded[nodeOf(waiting[waiting.length - 1].lit)] = 1;
      carried = [];
      for (let node = isNeeded.lastIndexOf(1); node > 0; node = isNeeded.lastIndexOf(1, node)) {
        isNeeded[node] = 0;
        if (!visit(node, cycle) || node < latches) continue;
        if (node < gates) carried.push(aig.next[node - latches] >> 1);
        else
          this.#need(aig.gates[2 * (node - gates)] as Lit, aig.gates[2 * (node - gates) + 1] as Lit, cycle, isNeeded);
      }
    }
  }

  /** Of two false operands, one that is needed anyway costs nothing, and one that many read is likely a select. */
  #need(left: Lit, right: Lit, cycle: number, isNeeded: Uint8Array): void {
    const [a, b] = [nodeOf(left), nodeOf(right)];
    const [isLeftTrue, isRightTrue] = [this.value(left, cycle), this.value(right, cycle)];
    if (isLeftTrue && isRightTrue) isNeeded[a] = isNeeded[b] = 1;
    else if (isLeftTrue || isRightTrue) isNeeded[isLeftTrue ? b : a] = 1;
    else if (!isNeeded[a] && !isNeeded[b]) {
      const readers = (this.#readers ??= readersOf(this.aig));
      isNeeded[readers[b] > readers[a] ? b : a] = 1;
    }
  }
}

function readersOf(aig: Aig): Int32Array {
  const readers = new Int32Array(nodeCount(aig));
  for (const lit of aig.gates) readers[lit >> 1]++;
  return readers;
}
