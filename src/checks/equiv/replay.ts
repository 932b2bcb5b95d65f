/** Runs the two designs as they were read. Nothing is called a difference unless it shows here. */
import type { ComparedBit, Comparison } from '../../analyses/register-matching/comparison.ts';
import { multiplexerAt, type Side, X_INPUT } from '../../analyses/register-matching/side.ts';
import { firstGate, firstLatch, type Lit, nodeCount, nodeOf } from '../../model/aig/aig.ts';

export const X = 2;

export interface Run {
  /** 0, 1 or X for each register. It is ignored where there is an initial value. */
  readonly powerUp: Uint8Array;
  readonly steps: readonly { readonly inputs: Uint8Array; readonly choices: Uint8Array }[];
}

/** 0, 1 or X. */
export type Valuation = (lit: Lit) => number;

export interface Step {
  readonly gold: Valuation;
  readonly gate: Valuation;
}

class Simulator {
  readonly #side: Side;
  readonly #values: Uint8Array;
  #state: Uint8Array;

  constructor(side: Side, powerUp: Uint8Array) {
    this.#side = side;
    this.#values = new Uint8Array(nodeCount(side.aig));
    this.#state = Uint8Array.from(side.aig.reset, (reset, latch) => (reset < 2 ? reset : powerUp[side.offset + latch]));
    for (const latch of side.voids) this.#state[latch] = X;
  }

  readonly value: Valuation = (lit) => {
    const value = this.#values[nodeOf(lit)];
    return value === X ? X : value ^ (lit & 1);
  };

  step(inputs: Uint8Array, choose: (input: number) => number): void {
    const { aig, sources } = this.#side;
    const [values, first, { value }] = [this.#values, firstGate(aig), this];
    sources.forEach((source, input) => (values[1 + input] = source === X_INPUT ? choose(input) : inputs[source]));
    values.set(this.#state, firstLatch(aig));
    for (let node = first, at = 0; node < values.length; node++, at += 2) {
      const left = value(aig.gates[at] as Lit);
      const right = value(aig.gates[at + 1] as Lit);
      values[node] = left === 0 || right === 0 ? 0 : Math.max(left, right);
      const multiplexer = values[node] === X && multiplexerAt(aig, node);
      if (multiplexer && value(multiplexer[1]) === 1 && value(multiplexer[2]) === 1) values[node] = 0;
    }
    this.#state = Uint8Array.from(aig.next, (lit) => value(lit as Lit));
  }
}

/** The values in each step. They are good until the next. */
export function* replay(comparison: Comparison, { powerUp, steps }: Run): Generator<Step> {
  const [gold, gate] = [new Simulator(comparison.gold, powerUp), new Simulator(comparison.gate, powerUp)];
  for (const { inputs, choices } of steps) {
    gold.step(inputs, () => X);
    gate.step(inputs, (input) => choices[input]);
    yield { gold: gold.value, gate: gate.value };
  }
}

/** `0`, `1`, `x` or `z`. */
export function digitOf(value: Valuation, { lit, floating }: ComparedBit['gold']): string {
  return value(floating) === 1 ? 'z' : '01x'[value(lit)];
}

export function differs(step: Step, { gold, gate }: ComparedBit): boolean {
  const isKnown = step.gold(gold.lit) !== X;
  if (isKnown && step.gold(gold.lit) !== step.gate(gate.lit)) return true;
  const floats = step.gold(gold.floating);
  return floats !== X && floats !== step.gate(gate.floating) && (floats === 1 || isKnown);
}
