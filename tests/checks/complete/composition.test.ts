import assert from 'node:assert/strict';
import { test } from 'node:test';
import { completeSource, faultsOf, messagesOf, replaced } from './support.ts';

const PORTS = 'input rst, i; output o; constraint no_reset: !rst; given rst, i;';
const REGISTER = `module stage; ${PORTS}
  reset property init; assume at t: rst; prove at t+1: !o; endproperty
  property step; prove at t+1: o == prev(i); endproperty
  graph init, step -> step; require o; endmodule`;
const REGISTER_RTL =
  '\nmodule stage(input clk, rst, i, output logic o); always_ff @(posedge clk) o <= !rst && i; endmodule';

const RING = `module top; input rst, x; output y; internal z; constraint no_reset: !rst; given rst, x; require y;
  instance stage a (.rst, .i(x ^ y), .o(z)); instance stage b (.rst, .i(z), .o(y)); endmodule`;
const RING_RTL = `module top(input clk, rst, x, output y); logic z;
  stage a (.clk, .rst, .i(x ^ y), .o(z)); stage b (.clk, .rst, .i(z), .o(y)); endmodule`;

test('blocks that determine each other through registers compose, but only the RTL can show it', async () => {
  const report = await completeSource(RING + '\n' + REGISTER, RING_RTL + REGISTER_RTL);
  assert.deepEqual([report.status, report.claim.given, report.claim.constraints.length], ['pass', ['rst', 'x'], 1]);
  assert.equal((await completeSource(`${RING}\n${REGISTER}`)).status, 'unknown');
  assert.equal((await completeSource(`${replaced(RING, 'x ^ y', 'x')}\n${REGISTER}`)).status, 'pass');
});

test('the claim names the reset of each instance as it is connected', async () => {
  const top = `module top; input one, two_n, x; output y, z; constraint no_reset: !one && two_n; given x; require y, z;
    instance stage a (.rst(one), .i(x), .o(y)); instance stage b (.rst(!two_n), .i(x), .o(z)); endmodule`;
  const { status, claim } = await completeSource(`${top}\n${REGISTER}`);
  assert.deepEqual([status, claim.reset], ['pass', ['one in cycle -1', '!two_n in cycle -1']]);
});

test('each link of the argument is checked', async () => {
  for (const [old, replacement, fault, message] of [
    [
      'given rst, x;',
      'given rst;',
      'composition a assumptions',
      /`top.a` assumes `given i`, and nothing guarantees that/,
    ],
    [
      'constraint no_reset: !rst; given rst, x;',
      'given rst, x;',
      'composition b assumptions',
      /constraint `no_reset`, and nothing/,
    ],
    ['.i(x ^ y)', '.i(x)', 'composition a connections', /connects the port `i` of `top.a` to something else/],
    ['require y;', 'internal q = b.i; require y, q;', 'composition q', /no cluster or instance determines `q`/],
  ]) {
    const report = await completeSource(`${replaced(RING, old, replacement)}\n${REGISTER}`, RING_RTL + REGISTER_RTL);
    assert.ok(faultsOf(report).includes(fault), `${replacement}: ${faultsOf(report)}`);
    assert.match(messagesOf(report).join('\n'), message);
  }
});

test('a guarantee that only repeats an assumption discharges nothing', async () => {
  // Each block assumes that the shared input is low, and so can assert it. Nothing makes it so.
  const stage = replaced(REGISTER, 'given rst, i;', 'given rst, i; constraint low: !i; assertion still_low: !i;');
  const top = replaced(replaced(RING, 'x ^ y', 'x'), '.i(z)', '.i(x)');
  const report = await completeSource(
    `${top}\n${stage}`,
    replaced(replaced(RING_RTL, 'x ^ y', 'x'), '.i(z)', '.i(x)') + REGISTER_RTL,
  );
  assert.deepEqual(faultsOf(report), ['composition a assumptions', 'composition b assumptions']);
});

test('clusters that determine each other within a cycle do not compose', async () => {
  const cluster = (own, other) => `cluster of_${own}; cut ${other}; given ${other};
    reset property init; assume at t: rst; prove at t+1: 1; endproperty
    property step; prove at t: ${own} == ${other}; ends at t+1; endproperty
    graph init, step -> step; require ${own} offset -1; endcluster`;
  const itl = `module top; input rst, free; output p, q; constraint no_reset: !rst; given rst; ${cluster('p', 'q')} ${cluster('q', 'p')} endmodule`;
  assert.notEqual((await completeSource(itl)).status, 'pass');
  const report = await completeSource(
    itl,
    'module top(input clk, rst, free, output p, q); assign p = free; assign q = p; endmodule',
  );
  assert.equal(report.status, 'fail');
});

test('a cluster may rely on what another asserts of a signal that it cuts', async () => {
  const rtl = `module top(input clk, rst, x, output logic pulse, output logic [1:0] n);
    always_ff @(posedge clk) begin pulse <= !rst && x && !pulse; n <= rst ? 0 : {n[0], pulse}; end endmodule`;
  const itl = `module top; input rst, x; output pulse; output [1:0] n; constraint no_reset: !rst; given rst, x;
    cluster source;
      assertion apart: pulse -> next(!pulse);
      reset property init; assume at t: rst; prove at t+1: !pulse; endproperty
      property step; prove at t+1: pulse == prev(x && !pulse); endproperty
      graph init, step -> step; require pulse;
    endcluster
    cluster sink; cut pulse; given pulse;
      constraint spaced: pulse -> next(!pulse);
      reset property init; assume at t: rst; prove at t+1: n == 0; endproperty
      property quiet; assume at t: !pulse; prove at t+1: n == {prev(n[0]), 1'b0}; endproperty
      property hit; assume at t: pulse; prove at t+1: n == {prev(n[0]), 1'b1}; at t+2: n == 2; endproperty
      graph init, quiet, hit -> quiet, hit; require n;
    endcluster endmodule`;
  const report = await completeSource(itl, rtl);
  assert.deepEqual([faultsOf(report), report.claim.constraints.map(({ name }) => name)], [[], ['no_reset']]);
  assert.deepEqual(faultsOf(await completeSource(replaced(itl, 'assertion apart: pulse -> next(!pulse);', ''), rtl)), [
    'composition sink assumptions',
  ]);
});
