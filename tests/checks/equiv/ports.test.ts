import assert from 'node:assert/strict';
import { test } from 'node:test';
import { matchPorts } from '../../../src/analyses/register-matching/ports.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { FALSE, type Lit } from '../../../src/model/aig/aig.ts';
import type { Design, Port } from '../../../src/model/aig/design.ts';

/** Inputs as `name` or `name high:low`, and the output `y`. `clk` is the clock of the cycles. */
function designOf(...inputs: string[]): Design {
  const builder = new AigBuilder();
  const ports = inputs.map((text): Port => {
    const [, name, high, low] = /^(.*?)(?: (\d+):(\d+))?$/.exec(text) ?? [];
    const range = high ? ([Number(high), Number(low)] as const) : undefined;
    const length = range ? Math.abs(range[0] - range[1]) + 1 : 1;
    return {
      name,
      direction: 'input',
      range,
      bits: Array.from({ length }, (): Lit => (name === 'clk' ? FALSE : builder.input())),
    };
  });
  ports.push({ name: 'y', direction: 'output', bits: [FALSE] });
  return { name: 'm', aig: builder.finish().aig, ports, signals: [], assumptions: [], properties: [], warnings: [] };
}

/** For each bit of the gold design's inputs, the position of its partner. */
const partners = (gold: Design, gate: Design, match?: 'position'): (number | undefined)[] =>
  matchPorts(gold, gate, match).inputs.flatMap(({ bits }) => bits.map((bit) => bit.gate?.position));

test('a vector matches its bits in any spelling and order', () => {
  for (const spell of [
    (i: number) => `\\a[${i}] `,
    (i: number) => `a_${i}_`,
    (i: number) => `a<${i}>`,
    (i: number) => `a${i}`,
  ])
    assert.deepEqual(partners(designOf('a 2:0'), designOf(spell(1), spell(2), spell(0))), [2, 0, 1]);
  assert.deepEqual(partners(designOf('a 0:1'), designOf('a[0]', 'a[1]')), [1, 0]);
  assert.deepEqual(partners(designOf('a', 'a_'), designOf('a_', 'a')), [1, 0]);
});

test('two vectors connect as in an instance', () => {
  assert.deepEqual(partners(designOf('a 2:1'), designOf('a 0:1')), [0, 1]);
});

test('a clock may be missing where the other format has none', () => {
  assert.deepEqual(partners(designOf('clk', 'a'), designOf('a')), [undefined, 0]);
  assert.deepEqual(partners(designOf('clk', 'a'), designOf('b'), 'position'), [undefined, 0]);
});

test('what is left over is listed', () => {
  assert.throws(() => partners(designOf('a 2:0', 'b'), designOf('a 1:0', 'c 1:0')), {
    name: 'InputError',
    message:
      'the ports do not match by name: inputs only in the gold design: a[2], b; inputs only in the gate design: c',
  });
  assert.throws(() => partners(designOf('a'), designOf('b', 'c'), 'position'), /by position: .*gate design: c$/);
});
