import assert from 'node:assert/strict';
import { test } from 'node:test';
import { picturesOf } from '../../../src/checks/complete/picture.ts';
import { specOf } from '../../../src/frontends/itl/index.ts';
import { SourceFile } from '../../../src/frontends/systemverilog/source/token.ts';

/** Each row as `name: from..to part value, …`. */
function diagramOf(property: string): string[] {
  const text = `module m;
    typedef enum [1:0] {IDLE, BUSY} state_t;
    input go, ack; input [3:0] data; output valid; output [3:0] out; internal state_t state;
    property p; ${property} endproperty
  endmodule`;
  const [{ operations }] = picturesOf(specOf([new SourceFile('m.itl', text)]));
  return operations[0].rows.map(
    ({ name, spans }) =>
      `${name}: ${spans.map(({ from, to, part, value }) => `${from}..${to} ${part} ${value}`).join(', ')}`,
  );
}

test('statements become values of signals, and like cycles are joined', () => {
  assert.deepEqual(
    diagramOf(`freeze d = data @ t;
      assume at t: state == IDLE && go;
      prove during [t+1, t+30]: valid && out == d && state != IDLE; at t+31: !valid && out < 3;`),
    [
      'go: 0..0 assumed true',
      'state: 0..0 assumed IDLE, 1..30 proved ≠ IDLE',
      'valid: 1..30 proved true, 31..31 proved false',
      'out: 1..30 proved data @ t',
      'out < 3: 31..31 proved holds',
    ],
  );
});

test('a wait is drawn at its longest', () => {
  assert.deepEqual(diagramOf('time T = t + 1..4 awaits ack; prove during [t+1, T]: valid; at T+1: !valid;'), [
    'ack: 1..3 assumed false',
    'valid: 1..4 proved true, 5..5 proved false',
  ]);
});

test('a choice gives no signal a value', () => {
  assert.deepEqual(diagramOf('prove within [t+1, t+3]: valid; at t+4: go -> valid;'), [
    'within [t+1, t+3]: valid: 1..3 proved holds',
    'go -> valid: 4..4 proved holds',
  ]);
});
