import { firstLatch, isConstant, isNegated, type Lit, nodeOf, type Word } from '../../src/model/aig/aig.ts';
import type { Design, Signal } from '../../src/model/aig/design.ts';
import { Stepper } from '../../src/model/aig/stepper.ts';

/** The path of a signal from below the top module. */
export const pathOf = ({ scope, name }: Signal): string => [...scope.slice(1), name].join('.');

/** The top module's inputs. A clock whose cycles are the steps has no bits. */
export function inputsOf({ signals, timing }: Design): Map<string, Word> {
  const inputs = new Map(signals.filter(({ role }) => role === 'input').map(({ name, bits }) => [name, bits]));
  if (timing?.model === 'cycle' && !inputs.has(timing.clock)) inputs.set(timing.clock, []);
  return inputs;
}

/** Runs a design one step at a time, with its inputs given by name. */
export class Simulation {
  readonly #stepper: Stepper;
  readonly #inputs: ReadonlyMap<string, Word>;
  readonly #values: Uint8Array;
  readonly #openBit: () => number;
  #hasStarted = false;

  /** `openBit` fills in whatever the model leaves open. */
  constructor(design: Design, openBit: () => number = () => 0) {
    const { aig } = design;
    const start = Uint8Array.from(aig.reset, (lit) => (nodeOf(lit as Lit) < firstLatch(aig) ? lit : openBit()));
    this.#stepper = new Stepper(aig, start);
    this.#inputs = inputsOf(design);
    this.#values = new Uint8Array(aig.inputCount);
    this.#openBit = openBit;
  }

  /** Moves on to the next step. A clock whose cycles are the steps is constant, so its value is not used. */
  step(inputs: Readonly<Record<string, bigint>>): void {
    if (this.#hasStarted) this.#stepper.advance();
    this.#hasStarted = true;
    const values = this.#values;
    for (let index = 0; index < values.length; index++) values[index] = this.#openBit();
    for (const [name, value] of Object.entries(inputs)) {
      const bits = this.#inputs.get(name);
      if (!bits) throw new Error(`the model has no input '${name}'`);
      bits.forEach((lit, bit) => {
        if (!isConstant(lit)) values[nodeOf(lit) - 1] = Number((value >> BigInt(bit)) & 1n) ^ Number(isNegated(lit));
      });
    }
    this.#stepper.evaluate(values, 0);
  }

  holds(lit: Lit): boolean {
    return this.#stepper.value(lit);
  }

  /** A word's value in binary, with the most significant bit first. */
  digits(bits: Word): string {
    let text = '';
    for (let bit = bits.length - 1; bit >= 0; bit--) text += this.#stepper.value(bits[bit]) ? '1' : '0';
    return text;
  }
}
