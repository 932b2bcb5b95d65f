import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Blaster, evaluator } from '../../../src/frontends/itl/meaning.ts';
import { writeSva } from '../../../src/frontends/itl/sva-writer.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';
import { constant, constantValue } from '../../../src/model/word/gates.ts';
import { designOf } from '../systemverilog/support.ts';
import { DECLARATIONS, randomExpression, WIDTHS } from './random-expression.ts';
import { randomSource, SCALE, specFrom } from './support.ts';

function randomRun(random) {
  const values = new Map();
  return (name, cycle) => {
    const key = `${name} ${cycle}`;
    if (!values.has(key)) values.set(key, BigInt(random.below(2 ** WIDTHS[name])));
    return values.get(key);
  };
}

const termOf = (text, declarations = DECLARATIONS) =>
  specFrom(`module m; ${declarations} property p; prove at t: (${text}) != 0; endproperty endmodule`).top.clusters[0]
    .operations[0].commitments[0].term;

test('expressions have the value that whole-number arithmetic gives them, as numbers and as gates', () => {
  for (let seed = 0; seed < 1500 * SCALE; seed++) {
    const random = randomSource(seed);
    const { text, value } = randomExpression(random, 1 + random.below(3));
    const read = randomRun(random);
    const expected = value(read, 0);
    const term = termOf(`${text} + 0 == ${expected}`);
    assert.equal(evaluator(({ name }, cycle) => read(name, cycle))(term), 1n, `${text} is ${expected}`);
    const blaster = new Blaster(new AigBuilder(), ({ name, type }, cycle) => constant(read(name, cycle), type.width));
    assert.equal(constantValue(blaster.word(term)), 1n, `${text} is ${expected} as gates`);
  }
});

test('exported expressions have the same values in SystemVerilog', async () => {
  for (let batch = 0; batch < SCALE; batch++) {
    const random = randomSource(batch);
    const cases = Array.from({ length: 150 }, () => ({
      ...randomExpression(random, 1 + random.below(3)),
      bit: random.below(5),
    }));
    const assertions = cases.map(
      ({ text, bit }, i) => `property p${i}; prove at t+3: 8'(${text})[${bit}]; at t+9: c || !c; endproperty`,
    );
    const sva = writeSva(specFrom(`module m; ${DECLARATIONS} ${assertions.join('\n')} endmodule`));
    const ports = 'input clk, input [3:0] a, b, input signed [3:0] s, input [0:5] up, input c, input [2:0] mem [1:3]';
    const { aig, signals, properties } = await designOf(`module m(${ports}); endmodule\n${sva}`);
    const read = randomRun(random);
    const stepper = new Stepper(
      aig,
      Uint8Array.from(aig.reset, (reset) => Number(reset === 1)),
    );
    for (let cycle = 0; cycle < 24; cycle++) {
      const inputs = new Uint8Array(aig.inputCount);
      for (const { scope, name, bits } of signals.filter(
        (signal) => signal.scope.length === 1 && signal.name in WIDTHS,
      )) {
        bits.forEach((lit, i) => (inputs[(lit >> 1) - 1] = Number((read(name, cycle) >> BigInt(i)) & 1n)), scope);
      }
      stepper.evaluate(inputs, 0);
      cases.forEach(({ text, value, bit }, i) => {
        const fails = cycle >= 9 && ((value(read, cycle - 6) >> BigInt(bit)) & 1n) === 0n;
        const { target } = properties.find(({ name }) => name.endsWith(`.p${i}`));
        assert.equal(stepper.value(target), fails, `bit ${bit} of ${text} in cycle ${cycle}`);
      });
      stepper.advance();
    }
  }
});

test('operators bind as in SystemVerilog, and types and macros give their values', () => {
  const declarations = `
    parameter N = 2 ** 3, M = $clog2(N + 1);
    localparam signed [3:0] K = -2;
    typedef enum [1:0] {A, B = 2, C} e_t;
    typedef struct packed { logic [2:0] high; e_t kind; logic low; } s_t;
    macro factorial(n) = n <= 1 ? 1 : n * factorial(n - 1);`;
  for (const text of [
    '1 + 2 * 3 == 7',
    '(1 << 1 + 1) == 4',
    '(1 | 2 ^ 3 & 1) == 3',
    '(0 -> 0 -> 0) == 1',
    '(1 ? 2 : 0 ? 3 : 4) == 2',
    '-2 ** 2 == 4',
    '7 - 2 - 1 == 4',
    "(4'hf & ~3) == 12",
    "8'hff == '1 && '1 != 3'd6",
    'N == 8 && M == 4 && K == -2 && C == 3',
    "s_t'(6'b101_10_1).kind == B && s_t'(6'b101_10_1).high == 5 && $bits(s_t) == 6",
    'factorial(20) == 2432902008176640000',
    '(foreach (i in 0..3) exists (j in 0..3) i + j == 3) && !(exists (i in 1..0) 1)',
    "$onehot(4'b0100) && !$onehot(4'b0) && $onehot0(4'b0) && !$onehot0(4'b0110)",
  ]) {
    assert.equal(termOf(text, declarations).value, 1n, text);
  }
});
