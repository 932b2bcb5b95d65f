import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { allX, type Bits, bitsOf, formatBits } from '../../../src/model/word/bits.ts';
import { blastModel, type DesignOptions } from '../../../src/model/word/design.ts';
import { Simulator } from '../../../src/model/word/simulator.ts';
import { type Clock, EVERY_STEP, type Input, type Memory, type Term } from '../../../src/model/word/term.ts';
import { Terms } from '../../../src/model/word/terms.ts';
import { type Random, randoms, runs } from '../netlist/support.ts';
import { Expressions, leaf, modelOf, NO_MONITORS, randomBits, runner } from './support.ts';

const STEPS = 6;
/** A memory of this many words of 3 bits is modelled by a log, if the search ends at `STEPS`. */
const LOGGED_SIZE = 400;
const BOUNDED = { depth: STEPS, isBounded: true };

interface Machine {
  readonly terms: Terms;
  readonly inputs: readonly Input[];
  readonly outputs: readonly Term[];
}

/** Clock gates, enables and the addresses of writes come from the inputs alone, and so are never `x`. */
function randomMachine(random: Random, digits: string, size: number, terms = new Terms(), base = EVERY_STEP): Machine {
  const { below } = random;
  const inputs = [1, 3, 4].map((width) => terms.input(width));
  const controls = new Expressions(random, terms, inputs, { digits: '01' });
  controls.grow(4);
  const control = (width: number): Term => controls.operand(width).term;
  const clock = (): Clock => (below(3) ? base : { ...base, gate: control(1) });
  const bits = (width: number): Bits => randomBits(random, width, digits);
  const registers = [1, 2, 4].map((width) => terms.register(clock(), bits(width), 'flip-flop'));
  const initial = new Map(Array.from({ length: below(5) }, () => [below(4), bits(3)]));
  const memory: Memory = { size, width: 3, initial, fill: bits(3), writes: [] };
  const wire = terms.wire(3, terms.constant(bits(3)));
  const expressions = new Expressions(random, terms, [...inputs, ...registers, wire, terms.firstTick(base)], {
    digits,
  });
  const data = (width: number): Term => expressions.operand(width).term;
  const addressWidth = (): number => (digits === '01' ? 2 : random.pick([2, 2, 3, 10]));
  for (let round = 0; round < 3; round++) {
    expressions.grow(5);
    const past = terms.past(data(2), clock(), bits(2), below(2) ? terms.true : control(1));
    expressions.pool.push(leaf(past), leaf(terms.read(memory, data(addressWidth()))));
  }
  for (const register of registers) {
    if (below(5)) register.next = data(register.width);
    if (base === EVERY_STEP && below(4) === 0) register.shown = terms.ite(control(1), data(register.width), register);
  }
  for (let port = below(3); port > 0; port--)
    memory.writes.push({
      clock: clock(),
      address: control(addressWidth()),
      data: data(3),
      enable: control(3),
      group: 0,
    });
  return { terms, inputs, outputs: expressions.pool.map(({ term }) => term) };
}

/** Runs the gates of `shown` on random inputs. It gives their digits in each step, with the simulator's for `outputs`. */
function* runBoth(
  random: Random,
  { terms, inputs, outputs }: Machine,
  shown: readonly Term[],
  options: DesignOptions,
): Generator<{ gates: string[]; simulated: string[] }> {
  const { aig, ports = [], exactSteps } = blastModel(modelOf(terms, inputs, shown), options, NO_MONITORS);
  assert.equal(exactSteps, options.isBounded ? STEPS + 1 : undefined);
  const words = ports.map(({ bits }) => bits);
  const [step, simulator] = [runner(aig, random), new Simulator(outputs)];
  for (let cycle = 0; cycle <= STEPS; cycle++) {
    const values = inputs.map(({ width }) => randomBits(random, width));
    const given = new Map<Term, Bits>(inputs.map((input, at) => [input, values[at]]));
    const simulated = simulator.values(outputs, given).map(formatBits);
    yield { gates: step(words.slice(0, inputs.length), values, words.slice(inputs.length)), simulated };
    simulator.advance(given);
  }
}

for (const [kind, size, options] of [
  ['flip-flops', 5, {}],
  ['a log', LOGGED_SIZE, BOUNDED],
] as const) {
  test(`the gates follow the simulator in two states, with a memory of ${kind}`, () => {
    const property = fc.property(randoms, (random) => {
      const machine = randomMachine(random, '01', size);
      for (const { gates, simulated } of runBoth(random, machine, machine.outputs, options))
        assert.deepEqual(gates, simulated);
    });
    fc.assert(property, runs(60));
  });

  test(`the rails follow the simulator in four states, with a memory of ${kind}`, () => {
    const property = fc.property(randoms, (random) => {
      const machine = randomMachine(random, '0000011111xz', size);
      const { terms, outputs } = machine;
      for (const { gates, simulated } of runBoth(
        random,
        machine,
        outputs.flatMap((term) => withRails(terms, term)),
        options,
      ))
        simulated.forEach((digits, at) => assertRails(gates.slice(4 * at, 4 * at + 4), digits, outputs[at]));
    });
    fc.assert(property, runs(40));
  });
}

test('where a step is any change, state moves only at the edge of its clock, with the values from before it', () => {
  const property = fc.property(randoms, (random) => {
    const terms = new Terms();
    const [clock, isInverted, isRising] = [terms.input(1), random.below(2), random.below(2)];
    const signal = terms.wire(1, isInverted ? terms.not(clock) : clock);
    const base: Clock = { edges: [{ signal, edge: isRising ? 'posedge' : 'negedge' }] };
    const { inputs, outputs } = randomMachine(random, '01', 5, terms, base);
    const model = modelOf(terms, [clock, ...inputs], outputs);
    const { aig, ports = [] } = blastModel(model, { eventReason: 'it is asked for' }, NO_MONITORS);
    const words = ports.map(({ bits }) => bits);
    const [step, simulator] = [runner(aig, random), new Simulator(outputs)];
    let before: { level: number; given: Map<Term, Bits> } | undefined;
    for (let count = 0; count < 3 * STEPS; count++) {
      const level = random.below(2);
      if (before && level !== before.level && (level ^ isInverted) === isRising) simulator.advance(before.given);
      const values = inputs.map(({ width }) => randomBits(random, width));
      const given = new Map<Term, Bits>(inputs.map((input, at) => [input, values[at]]));
      const gates = step(words.slice(0, -outputs.length), [bitsOf(level, 1), ...values], words.slice(-outputs.length));
      assert.deepEqual(gates, simulator.values(outputs, given).map(formatBits));
      before = { level, given };
    }
  });
  fc.assert(property, runs(40));
});

function withRails(terms: Terms, term: Term): Term[] {
  const floating = terms.rail('floating', term);
  return [term, terms.rail('unknown', term), floating, terms.rail('unknown', floating)];
}

/** Under a choice on an `x` it is open whether a bit is `x` or `z`, and the last rail says so. */
function assertRails([value, unknown, floating, isOpen]: readonly string[], expected: string, { op }: Term): void {
  const found = Array.from(value, (digit, at) => {
    if (unknown[at] === '0') return floating[at] === '0' ? digit : '?';
    return isOpen[at] === '0' && floating[at] === '1' ? 'z' : 'x';
  });
  assert.equal(found.join(''), expected, `the rails of '${op}'`);
}

test('the rails of logic are the same for every choice of the values that are x or z', () => {
  const property = fc.property(randoms, (random) => {
    const terms = new Terms();
    const inputs = [terms.input(3)];
    const wires = [1, 2, 2].map((width) => terms.wire(width, terms.constant(randomBits(random, width, '01xz'))));
    const expressions = new Expressions(random, terms, [...inputs, ...wires], { digits: '01' });
    expressions.grow(20);
    const outputs = expressions.pool.map(({ term }) => term);
    const shown = outputs.flatMap((term) => withRails(terms, term));
    const { aig, ports = [] } = blastModel(modelOf(terms, inputs, shown), {}, NO_MONITORS);
    const [input, ...words] = ports.map(({ bits }) => bits);
    const value = randomBits(random, 3);
    const expected = new Simulator(outputs).values(outputs, new Map([[inputs[0], value]])).map(formatBits);
    for (let choice = 0; choice < 2 ** aig.inputCount; choice += 2 ** input.length) {
      const bits = (count: number): number[] => Array.from({ length: count }, (_, bit) => (choice >> bit) & 1);
      const gates = runner(aig, { ...random, bits })([input], [value], words);
      expected.forEach((digits, at) => assertRails(gates.slice(4 * at, 4 * at + 4), digits, outputs[at]));
    }
  });
  fc.assert(property, runs(150));
});

for (const [size, options] of [
  [8, {}],
  [LOGGED_SIZE, BOUNDED],
] as const) {
  const blank = (): Memory => ({ size, width: 3, initial: new Map(), fill: allX(3), writes: [] });

  test(`a word with no first value reads the same until it is written, among ${size}`, () => {
    const property = fc.property(randoms, (random) => {
      const terms = new Terms();
      const inputs = [3, 3, 3, 3].map((width) => terms.input(width));
      const [from, address, data, enable] = inputs;
      const memory = blank();
      memory.writes.push({ clock: EVERY_STEP, address, data, enable, group: 0 });
      const pointer = terms.read(memory, from);
      const outputs = [terms.read(memory, pointer), pointer, ...inputs];
      const known = new Map<string, string[]>();
      for (const { gates } of runBoth(random, { terms, inputs, outputs }, outputs, options)) {
        const [second, first, start, target, written, mask] = gates;
        for (const [at, value] of [
          [start, first],
          [first, second],
        ]) {
          assert.match(value, new RegExp(known.get(at)?.join('') ?? ''));
          known.set(at, [...value]);
        }
        known.set(
          target,
          Array.from(mask, (on, bit) => (on === '1' ? written[bit] : (known.get(target)?.[bit] ?? '.'))),
        );
      }
    });
    fc.assert(property, runs(30));
  });

  test(`the later of two writes wins within a group, and either between groups, among ${size}`, () => {
    const outcomes = (groups: readonly number[]): string[] => {
      const seen = new Set<string>();
      const property = fc.property(randoms, (random) => {
        const terms = new Terms();
        const [memory, address, enable] = [blank(), terms.number(2, 3), terms.number(7, 3)];
        for (const [at, group] of groups.entries())
          memory.writes.push({ clock: EVERY_STEP, address, data: terms.number(at ? 6 : 1, 3), enable, group });
        const outputs = [terms.read(memory, address)];
        const [, ...later] = runBoth(random, { terms, inputs: [], outputs }, outputs, options);
        for (const { gates } of later) seen.add(gates[0]);
      });
      fc.assert(property, runs(5));
      return [...seen].sort();
    };
    assert.deepEqual(outcomes([0, 0]), ['110']);
    assert.deepEqual(outcomes([0, 1]), ['001', '110']);
  });
}

test('a property that reads a log is exact only up to its horizon, whatever the memory starts with', () => {
  for (const fill of [allX(3), bitsOf(0, 3)]) {
    const terms = new Terms();
    const [address, data] = [terms.input(9), terms.input(3)];
    const writes = [{ clock: EVERY_STEP, address, data, enable: terms.number(7, 3), group: 0 }];
    const outputs = [terms.read({ size: LOGGED_SIZE, width: 3, initial: new Map(), fill, writes }, address), data];
    const { properties } = blastModel(modelOf(terms, [address, data], outputs), BOUNDED, (circuit) => ({
      ...NO_MONITORS(),
      properties: outputs.map((term) => ({ name: 'p', kind: 'assert', target: circuit.bit(term) })),
    }));
    assert.deepEqual(
      properties.map(({ horizon }) => horizon?.steps),
      [STEPS + 1, undefined],
    );
  }
});

test('a vector may feed its own higher bits, but a bit may not feed itself', () => {
  const blast = (distance: number) => {
    const terms = new Terms();
    const [input, wire] = [terms.input(4), terms.wire(4)];
    wire.definition = terms.xor(input, terms.shift('shl', wire, terms.number(distance, 1)));
    return blastModel(modelOf(terms, [input], [wire]), {}, NO_MONITORS);
  };
  const { aig, ports = [] } = blast(1);
  const [random] = fc.sample(randoms, runs(1));
  assert.deepEqual(runner(aig, random)([ports[0].bits], [bitsOf(0b1001, 4)], [ports[1].bits]), ['0111']);
  assert.throws(() => blast(0), /combinational loop/);
});
