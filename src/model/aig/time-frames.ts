import type { AigBuilder } from './aig-builder.ts';
import { type Aig, firstGate, firstLatch, latchCount, type Lit, nodeCount, nodeOf, translate } from './aig.ts';
import { NO_LIT } from './cone.ts';
import type { Trace } from './trace.ts';

/** Cycles of a graph from any state, copied into a combinational one as far as they are read. */
export class TimeFrames {
  readonly #aig: Aig;
  readonly #builder: AigBuilder;
  readonly #leaf: (node: number) => Lit;
  readonly #simplify: (lit: Lit) => Lit;
  /** For each cycle, the copy of each node, or NO_LIT. */
  readonly #frames: Int32Array[] = [];

  /** `leaf` gives the values of the inputs, and of the latches in the first cycle. `simplify` sees each operand of a gate. */
  constructor(
    aig: Aig,
    builder: AigBuilder,
    leaf: (node: number) => Lit = () => builder.input(),
    simplify = (lit: Lit): Lit => lit,
  ) {
    this.#simplify = simplify;
    this.#leaf = leaf;
    this.#aig = aig;
    this.#builder = builder;
  }

  at(lit: Lit, cycle: number): Lit {
    while (this.#frames.length <= cycle) this.#frames.push(new Int32Array(nodeCount(this.#aig)).fill(NO_LIT, 1));
    for (const stack = [cycle, nodeOf(lit)]; stack.length > 0;) {
      if (this.#copy(stack[stack.length - 2], stack[stack.length - 1], stack)) stack.length -= 2;
    }
    return translate(this.#frames[cycle], lit);
  }

  /** The input that stands for each latch of the first cycle, by the latch's node, where it has been read. */
  get start(): Map<number, Lit> {
    const first = firstLatch(this.#aig);
    const copies = [...(this.#frames.at(0)?.subarray(first, firstGate(this.#aig)) ?? [])];
    return new Map(copies.flatMap((lit, latch) => (lit === NO_LIT ? [] : [[first + latch, lit as Lit]])));
  }

  /** The run that `value` describes. What was never read is 0. */
  trace(length: number, value: (lit: Lit) => boolean): Trace {
    const { inputCount } = this.#aig;
    const bit = (cycle: number, node: number): number => {
      const lit = this.#frames.at(cycle)?.[node] ?? NO_LIT;
      return Number(lit !== NO_LIT && value(lit as Lit));
    };
    return {
      state: new Uint8Array(latchCount(this.#aig)).map((_, latch) => bit(0, 1 + inputCount + latch)),
      inputs: new Uint8Array(length * inputCount).map((_, at) =>
        bit(Math.floor(at / inputCount), 1 + (at % inputCount)),
      ),
      length,
    };
  }

  /** Copies `node` in `cycle`, or pushes something that it needs first and returns false. */
  #copy(cycle: number, node: number, stack: number[]): boolean {
    const aig = this.#aig;
    const frame = this.#frames[cycle];
    if (frame[node] !== NO_LIT) return true;
    if (node >= firstGate(aig)) {
      const left = aig.gates[2 * (node - firstGate(aig))] as Lit;
      const right = aig.gates[2 * (node - firstGate(aig)) + 1] as Lit;
      if (frame[nodeOf(left)] === NO_LIT) stack.push(cycle, nodeOf(left));
      else if (frame[nodeOf(right)] === NO_LIT) stack.push(cycle, nodeOf(right));
      else
        frame[node] = this.#builder.and(
          this.#simplify(translate(frame, left)),
          this.#simplify(translate(frame, right)),
        );
    } else if (node < firstLatch(aig) || cycle === 0) {
      frame[node] = this.#leaf(node);
    } else {
      const next = aig.next[node - firstLatch(aig)] as Lit;
      const before = this.#frames[cycle - 1];
      if (before[nodeOf(next)] === NO_LIT) stack.push(cycle - 1, nodeOf(next));
      else frame[node] = translate(before, next);
    }
    return frame[node] !== NO_LIT;
  }
}
