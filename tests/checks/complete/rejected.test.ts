import assert from 'node:assert/strict';
import { test } from 'node:test';
import { completeSource, faultsOf, messagesOf, replaced } from './support.ts';

const START = 'constraint no_reset: !rst; given rst;';

test('a pipelined load needs an operation for the access violation', async () => {
  const load = (name, violation, result) => `
    property ${name};
      time T1 = t + 1..3 awaits !stall1;
      time T2 = T1 + 1..3 awaits !stall2;
      time T3 = T2 + 1..3 awaits !stall3;
      freeze offset = instruction @ t;
      freeze loaded = data @ T2;
      assume at t: valid; at T2: ${violation};
      prove during [t+1, T1]: address == offset; during [T2+1, T3]: result == ${result};
            during [t+1, T1]: asking && !writing; during [T1+1, T2]: !asking && !writing; during [T2+1, T3]: !asking && writing;
      ends at T3;
    endproperty`;
  const set = (extra, names) => `module core;
    input rst, valid, stall1, stall2, stall3, violation; input [1:0] instruction, data;
    output [1:0] address, result; output asking, writing;
    ${START} given valid, stall1, stall2, stall3, violation, instruction, data;
    reset property init; assume at t: rst; prove at t+1: !asking && !writing; endproperty
    property bubble; assume at t: !valid; prove at t+1: !asking && !writing; endproperty
    ${load('load', '!violation', 'loaded')} ${extra}
    graph init, ${names} -> ${names};
    require asking, writing; require address if asking; require result if writing;
  endmodule`;
  const open = await completeSource(set('', 'bubble, load'));
  assert.deepEqual(
    faultsOf(open),
    ['init', 'bubble', 'load'].map((name) => `case-split ${name} -> *`),
  );
  assert.ok(
    messagesOf(open).every((message) => /no operation covers valid=1, .*violation=1 at t\+/.test(message)),
    messagesOf(open).join('\n'),
  );
  assert.equal((await completeSource(set(load('trap', 'violation', '0'), 'bubble, load, trap'))).status, 'pass');
});

test('a hidden counter passes the case split and fails the successor test', async () => {
  const report = await completeSource(`module m; input rst; output o; internal idle; internal [1:0] cnt; ${START}
    reset property init; assume at t: rst; prove at t+1: idle && !o && cnt == 0; endproperty
    property zero; assume at t: idle && cnt == 0; prove at t+1: idle && o; endproperty
    property more; assume at t: idle && cnt > 0; prove at t+1: idle && !o && cnt == 0; endproperty
    graph init, more -> zero; graph zero -> zero, more; require o; endmodule`);
  assert.deepEqual(faultsOf(report), ['successor zero -> zero', 'successor zero -> more']);
  assert.match(messagesOf(report)[0], /depends on `cnt`/);
});

test('a circular determination is not implementable, and its repair shows the gap', async () => {
  const itl = `module peripheral; input rst, rdy_i; output own, rdy_o; ${START}
    constraint looped: own -> rdy_i == rdy_o;
    reset property init; assume at t: rst; prove at t+1: own; endproperty
    property step; prove at t+1: own; endproperty
    graph init, step -> step; given rdy_i; require own, rdy_o; endmodule`;
  const circular = await completeSource(itl);
  assert.deepEqual(faultsOf(circular), ['implementability inputs']);
  assert.match(
    messagesOf(circular)[0],
    /^no value of `rdy_i` meets `given rdy_i` and constraint `looped` when own=1, rdy_o=\d\/\d/,
  );
  const repaired = await completeSource(replaced(itl, 'given rdy_i;', 'given rdy_i if !own;'));
  assert.deepEqual(faultsOf(repaired), [
    'reset init determines',
    'determination init -> step',
    'determination step -> step',
  ]);
  assert.ok(messagesOf(repaired).includes('`step` leaves `rdy_o` open at t+1'));
});

test('a ring of two clusters is rejected uncut, and its properties fail once cut', async () => {
  const rtl = `module ring(input clk, rst, enable, output o, output logic a, b);
    assign o = enable;
    always_ff @(posedge clk) if (rst) {a, b} <= 2'b01; else if (enable) {a, b} <= {b, a}; endmodule`;
  const cluster = (own, other, first, cut) => `cluster of_${own}; ${cut ? `cut ${other};` : ''}
    constraint toggles: next(${other}) != ${other};
    
    assertion guarantee: next(${own}) != ${own};
    reset property init; assume at t: rst; prove at t+1: ${own} == ${first}; endproperty
    property step; prove at t: o; at t+1: ${own} != prev(${own}); endproperty
    graph init, step -> step; require ${own}; require o offset -1; endcluster`;
  const itl = (cut) =>
    `module ring; input rst, enable; output o, a, b; ${START} ${cluster('a', 'b', 0, cut)} ${cluster('b', 'a', 1, cut)} endmodule`;
  const uncut = await completeSource(itl(false), rtl);
  assert.deepEqual(faultsOf(uncut), ['implementability inputs']);
  assert.match(messagesOf(uncut)[0], /constraint `toggles` restricts `b`, which the design drives/);
  const cut = faultsOf(await completeSource(itl(true), rtl));
  assert.ok(cut.includes('operation of_a.step') && cut.includes('operation of_b.step'), cut.join());
});

const withAssumption = (declarations, assumption) => `module m; input rst; ${declarations} ${START} ${assumption}
  reset property init; assume at t: rst; prove at t+1: 1; endproperty
  property step; prove at t+1: 1; endproperty
  graph init, step -> step; require rst; endmodule`;

test('assumptions that read the future of an output, or restrict one, are rejected', async () => {
  const declarations = 'input [1:0] in; output [1:0] out; ignore out;';
  for (const [assumption, message] of [
    ['given in if next(out) == 1;', /chooses `in` by a later value of `out`/],
    ['constraint c: in == out + 1;', /no value of `in` meets constraint `c` when out=3$/],
    ['constraint c: prev(in) == 1 -> out == 0;', /by a later value of `out`/],
    ['constraint c: in > prev(in);', /no value of `in`/],
    ['given out;', /restricts `out`/],
  ]) {
    const report = await completeSource(withAssumption(declarations, assumption));
    assert.ok(faultsOf(report).includes('implementability inputs'), assumption);
    assert.match(messagesOf(report).join('\n'), new RegExp(message, 'm'));
  }
});

test('assumptions that some circuit can always meet are accepted, however wide', async () => {
  const declarations = 'input v, w; input [63:0] in; output busy; output [63:0] out; ignore out, busy;';
  for (const assumption of [
    "constraint c: in == 64'(out + 1);",
    'constraint c: v && busy -> next(v && $stable(in)); given v; given in if v;',
    'constraint c: in[63:32] == prev(out[31:0], 2) && in[1:0] == 0; constraint d: in[9:2] >= out[7:0];',
    'constraint c: v -> w; constraint d: v -> !w;',
    'constraint c: !(prev(busy && !v, 2) && prev(busy && !v) && !v); constraint d: in != out;',
  ]) {
    assert.deepEqual(faultsOf(await completeSource(withAssumption(declarations, assumption))), [], assumption);
  }
});

test("tying a half adder's input to its sum closes a loop, but a path that only looks like one does not", async () => {
  const itl = withAssumption('input a, b; output sum; ignore sum;', 'constraint tied: a == sum;');
  const rtl = (sum) => `module m(input clk, rst, a, b, output sum); assign sum = ${sum}; endmodule`;
  const report = await completeSource(itl, rtl('a ^ b'));
  assert.deepEqual(faultsOf(report), ['structure inputs']);
  assert.match(messagesOf(report)[0], /`a` → `sum` → constraint `tied` → `a`/);
  assert.deepEqual(faultsOf(await completeSource(itl, rtl('a & b | ~a & b'))), []);
});

const COUNTER = `module m; input rst, go; output [1:0] n; ${START}
  reset property init; assume at t: rst; prove at t+1: n == 0; endproperty
  property step; prove at t+1: n == 2'(prev(n + go)); endproperty
  graph init, step -> step; given go; require n; endmodule`;

test('each side condition has a set that only it rejects', async () => {
  assert.deepEqual(faultsOf(await completeSource(COUNTER)), []);
  for (const [old, replacement, fault, message] of [
    ['given go;', '', 'determination init -> step', /leaves `n` open/],
    ['given rst;', '', 'reset init applies', /reads `rst`, which no `given` names/],
    ['prove at t+1: n == 0;', 'prove at t+1: n == 0 && n == 1;', 'reset init determines', /contradicts itself/],
    ['property step; prove', 'property step; prove at t+1: rst;', 'case-split step -> *', /contradicts itself/],
    ['graph init, step', 'graph init', 'case-split step -> *', /no operation can start/],
    ['require n;', 'require n[0];', 'determination outputs', /all of the output `n`/],
    ['require n;', 'require n if rst;', 'determination outputs', /all of the output `n`/],
    // Nothing answers for the cycle between two windows.
    [
      "prove at t+1: n == 2'(prev(n + go));",
      'prove at t+2: n == 0; window [t+2, t+2]: n;',
      'determination step -> step',
      /open at t\+1/,
    ],
    // One run may call its value valid and the other not.
    [
      "prove at t+1: n == 2'(prev(n + go)); endproperty",
      'prove at t+1: n[1] -> n[0]; endproperty require n[0] if n[1];',
      'determination step -> step',
      /open/,
    ],
    // The commitments of an operation do not help to show that it starts.
    [
      'property step; prove',
      'property step; assume at t+1: n == 0; prove at t+1: n == 0;',
      'case-split init -> *',
      /n != 0 at t\+1/,
    ],
  ]) {
    const report = await completeSource(replaced(COUNTER, old, replacement));
    assert.ok(faultsOf(report).includes(fault), `${replacement}: ${faultsOf(report)}`);
    assert.match(messagesOf(report).join('\n'), message);
  }
});

test('the claim lists the constraints that only an assertion uses, and no others', async () => {
  const itl = replaced(
    COUNTER,
    'property step;',
    'constraint slow: go -> next(!go); constraint unused: !go; assertion calm depends slow: 1; depends no_reset; property step; depends calm;',
  );
  const { claim } = await completeSource(replaced(itl, 'property init;', 'property init; depends no_reset;'));
  assert.deepEqual(claim.constraints.map(({ name }) => name).sort(), ['no_reset', 'slow']);
});

test('what only the properties read is checked like the rest of the RTL', async () => {
  const counter = 'logic [1:0] r; always_ff @(posedge clk) r <= rst ? 0 : r + go;';
  for (const [body, message] of [
    [`${counter} assign n = r; assign n = other;`, /more than one driver/],
    [`${counter} always_ff @(posedge clk) r <= other; assign n = r;`, /more than one driver/],
    [`${counter} assign n = r | clk & other;`, /also read as data/],
    [`${counter} logic [1:0] held; always_latch if (other) held = r; assign n = held;`, /is a latch/],
  ]) {
    await assert.rejects(
      completeSource(COUNTER, `module m(input clk, rst, go, other, output [1:0] n); ${body} endmodule`),
      message,
    );
  }
});

test('the claim says what else it rests on', async () => {
  const rtl = `module m #(STEP = 0) (input clk, rst, go, output logic [1:0] n); logic stuck = 0;
    always_ff @(posedge clk) begin stuck <= stuck; n <= rst ? 0 : n + STEP * go + stuck; end endmodule`;
  const itl = replaced(COUNTER, 'property step; prove', 'property step; prove at t-3: go || !go;');
  const { status, claim } = await completeSource(itl, rtl, { parameters: { STEP: '1' } });
  assert.deepEqual([status, claim.parameters, claim.usesInitialValues, claim.warmUp], ['pass', { STEP: '1' }, true, 2]);
});

test('an output of the RTL that the properties forget is a gap', async () => {
  const rtl = `module m(input clk, rst, go, output logic [1:0] n, output undriven);
    always_ff @(posedge clk) n <= rst ? 0 : n + go; endmodule`;
  assert.deepEqual(messagesOf(await completeSource(COUNTER, rtl)), [
    'no `require` covers all of the output `undriven`',
  ]);
  const report = await completeSource(
    replaced(COUNTER, 'require n;', 'require n; output undriven; ignore undriven;'),
    rtl,
  );
  assert.deepEqual([report.status, report.claim.ignored], ['pass', ['undriven']]);
});
