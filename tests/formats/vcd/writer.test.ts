import assert from 'node:assert/strict';
import { test } from 'node:test';
import { writeVcd } from '../../../src/formats/vcd/writer.ts';
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import type { Design } from '../../../src/model/aig/design.ts';
import { counter } from '../../support/samples.ts';

const builder = new AigBuilder();
const enable = builder.input();
const count = counter(builder, 2, enable);
const { aig, map } = builder.finish();
const design: Design = {
  name: 'top',
  aig,
  assumptions: [],
  properties: [],
  warnings: [],
  signals: [
    { scope: ['top', 'core'], name: 'count', bits: count.map(map), range: [4, 3] },
    { scope: ['top'], name: '$end me', bits: [map(enable)] },
  ],
  timing: {
    model: 'cycle',
    clock: 'clk',
    edge: 'negedge',
    clocks: [{ scope: ['top'], name: 'clk', rising: false }],
    uninitialised: [],
  },
};

test('a waveform has the hierarchy, the clock, only the changes, and the loop', () => {
  const trace = { state: Uint8Array.of(0, 0), inputs: Uint8Array.of(1, 0), length: 2, loop: 1 };
  const expected = `$version gateproof $end
$comment top.live: cycles 0 to 1, then a loop back to cycle 1 $end
$timescale 1ns $end
$scope module top $end
$var wire 1 n0 clk $end
$var wire 1 n2 \\$end_me $end
$scope module core $end
$var wire 2 n1 count [4:3] $end
$upscope $end
$upscope $end
$scope module gateproof $end
$var integer 32 n3 cycle $end
$var wire 1 n4 loop $end
$upscope $end
$enddefinitions $end
#0
$dumpvars
b0 n3
0n4
0n0
b00 n1
1n2
$end
#5
1n0
#10
b1 n3
1n4
0n0
b01 n1
0n2
#15
1n0
#20
`;
  assert.equal([...writeVcd(design, trace, 'top.live')].join(''), expected);
});

test('a long waveform loses nothing between its pieces', () => {
  const trace = { state: Uint8Array.of(0, 0), inputs: new Uint8Array(300).fill(1), length: 300 };
  const text = [...writeVcd(design, trace, 'p')].join('');
  assert.equal(text.match(/ n1\n/g)?.length, 300);
  assert.equal(text.match(/^1n2$/gm)?.length, 1);
});
