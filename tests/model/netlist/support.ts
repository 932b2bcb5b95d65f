import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { Design } from '../../../src/model/aig/design.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { InputError } from '../../../src/model/errors.ts';

export interface Random {
  below(bound: number): number;
  pick<Item>(items: readonly Item[]): Item;
  bits(count: number): number[];
  shuffled<Item>(items: readonly Item[]): Item[];
}

export const randoms: fc.Arbitrary<Random> = fc.infiniteStream(fc.noBias(fc.nat())).map((stream) => {
  const below = (bound: number): number => stream.next().value % bound;
  return {
    below,
    pick: (items) => items[below(items.length)],
    bits: (count) => Array.from({ length: count }, () => below(2)),
    shuffled: (items) =>
      items
        .map((item) => ({ item, key: below(1 << 30) }))
        .sort((a, b) => a.key - b.key)
        .map(({ item }) => item),
  };
});

export const runs = (numRuns: number) => ({ seed: 1, numRuns: numRuns * Number(process.env.TEST_SCALE ?? 1) });

export const namesOf = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${prefix}${index}`);

/** The output bits in each step, for the input bits in each. `open` is the value of every `x` and missing first value. */
export function run({ aig, ports = [] }: Design, steps: readonly (readonly number[])[], open = 0): number[][] {
  const bitsOf = (direction: string) => ports.flatMap((port) => (port.direction === direction ? port.bits : []));
  const stepper = new Stepper(
    aig,
    Uint8Array.from(aig.reset, (lit) => (lit < 2 ? lit : open)),
  );
  return steps.map((values) => {
    const inputs = new Uint8Array(aig.inputCount).fill(open);
    bitsOf('input').forEach((lit, at) => lit > 1 && (inputs[(lit >> 1) - 1] = values[at]));
    stepper.evaluate(inputs, 0);
    const outputs = bitsOf('output').map((lit) => Number(stepper.value(lit)));
    stepper.advance();
    return outputs;
  });
}

export const isRefusal = (line: number | undefined, message: RegExp) => (error: unknown) => {
  assert.ok(error instanceof InputError, String(error));
  assert.match(error.message, message);
  assert.equal(error.place?.line, line, error.message);
  return true;
};

/** Whatever is cut out of a file or put into it, reading it ends well or with an input error. */
export function survivesDamage(text: string, read: (damaged: string) => unknown): void {
  const property = fc.property(randoms, ({ below }) => {
    const [at, from] = [below(text.length), below(text.length)];
    try {
      read(text.slice(0, at) + text.slice(from, from + below(12)) + text.slice(at + below(12)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, runs(400));
}
