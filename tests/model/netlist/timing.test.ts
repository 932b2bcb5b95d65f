import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readBlif } from '../../../src/formats/blif/index.ts';
import { designOfNetlist } from '../../../src/model/netlist/design.ts';

function reasonFor(body: string, eventReason?: string): string | undefined {
  const text = `.model m\n.inputs a b d\n.outputs p q\n${body}\n.end\n`;
  const { timing } = designOfNetlist(readBlif(text, 'm.blif', new Map()), eventReason);
  return timing?.model === 'event' ? timing.reason : undefined;
}

const CASES: [second: string, reason: string | undefined][] = [
  ['.latch d q re a 0', undefined],
  ['.latch d q re b 0', "'a' and 'b' are both clocks"],
  ['.latch d q fe a 0', "both edges of 'a' are used"],
  ['.latch d q re p 0', "the clock 'p' is gated or derived"],
  ['.latch a q re a 0', "the clock 'a' is also read as data"],
  ['.latch d q ah b 0', "'q' is a latch"],
];

for (const [second, reason] of CASES) {
  test(`beside a flip-flop on a, '${second}' ${reason ? `needs events: ${reason}` : 'keeps a step a cycle'}`, () => {
    const body = `.latch d p re a 0\n${second}`;
    assert.equal(reasonFor(body), reason);
    assert.equal(reasonFor(body, 'the other design does'), reason ?? 'the other design does');
  });
}
