import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FALSE } from '../../../src/model/aig/aig.ts';
import { namesOf, read } from './support.ts';

const MACROS = ['YOSYS', 'VERIFIC', 'FORMAL', 'SYNTHESIS', 'OWN'];
const probe = (extra = ''): string => `module m(input clk, a, input [4:0] b); ${extra}
  ${MACROS.map((name, at) => `\`ifdef ${name}\nalways @* has_${name}: assert (b[${at}]);\n\`endif`).join('\n')}
endmodule`;
const SEQUENCE = 'assume property (@(posedge clk) a |=> a);';

for (const [script, extra, expected] of [
  ['read -formal m.sv', '', 'YOSYS FORMAL'],
  ['read -define OWN; read -sv m.sv', '', 'YOSYS SYNTHESIS OWN'],
  ['verilog_defaults -add -DOWN; read_verilog -sv -nosynthesis m.sv', '', 'YOSYS OWN'],
  ['verilog_defines -DOWN -UYOSYS; read_verilog -formal *.sv', '', 'FORMAL OWN'],
  ['read -verific; read -formal m.sv', '', 'YOSYS VERIFIC FORMAL'],
  ['verific -sv m.sv', '', 'YOSYS VERIFIC SYNTHESIS'],
  ['read -formal m.sv', SEQUENCE, 'YOSYS VERIFIC FORMAL'],
  ['read -formal m.sv', 'let same = a;', 'YOSYS VERIFIC FORMAL'],
  ['read -noverific; read -formal m.sv', SEQUENCE, 'YOSYS FORMAL'],
  ['plugin -i slang; read_slang -D OWN --top m m.sv', '', 'SYNTHESIS OWN'],
  ['read_slang --no-synthesis-define -f list.f', '', 'OWN'],
]) {
  test(`'${script}' defines ${expected}${extra && ` for '${extra}'`}`, async () => {
    const design = await read(`${script}\nprep -top m`, { 'm.sv': probe(extra), 'list.f': '+define+OWN\nm.sv' });
    assert.equal(design.frontEnd, 'gateproof');
    assert.equal(namesOf(design.properties).join(' ').replaceAll('m.has_', ''), expected);
  });
}

test('read_slang has the macros that it has in Yosys, and carries none to the next file outside one unit', async () => {
  const files = { 'a.sv': '`define OWN\n', 'm.sv': probe() };
  for (const ending of ['', 'select -assert-any m']) {
    const names = async (flag: string): Promise<string[]> =>
      namesOf((await read(`read_slang ${flag} a.sv m.sv\nprep -top m\n${ending}`, files)).properties);
    assert.deepEqual(await names(''), ['m.has_SYNTHESIS']);
    assert.deepEqual(await names('--single-unit'), ['m.has_SYNTHESIS', 'm.has_OWN']);
  }
});

const COPIES = `module leaf #(parameter N = 1) (input a);
  for (genvar i = 0; i < N; i++) begin : copy always @* assert (a); end
endmodule
module middle #(parameter DEEP = 0) (input a); if (DEEP) begin : g leaf deep(a); end endmodule
module m #(parameter OWN = 2) (input a); leaf plain(a); leaf #(.N(OWN)) given(a); middle u(a); endmodule`;

test('chparam replaces a default in every instance that has it, and hierarchy sets the top', async () => {
  const { properties, frontEnd, warnings } = await read(
    'read -formal m.sv; chparam -set N 2 leaf; chparam -set DEEP 1 mid*; chparam -set N 9 none\nhierarchy -top m -chparam OWN 1',
    COPIES,
  );
  assert.equal(frontEnd, 'gateproof');
  assert.deepEqual(namesOf(properties), [
    'm.given.assert_2',
    'm.plain.assert_2[0]',
    'm.plain.assert_2[1]',
    'm.u.g.deep.assert_2[0]',
    'm.u.g.deep.assert_2[1]',
  ]);
  assert.deepEqual(warnings, ["p.sby:1: there is no module 'none', so 'N' is not set"]);
  await assert.rejects(read('read -formal m.sv; chparam -set M 2 leaf; prep -top m', COPIES), /no parameter 'M'/);
});

const CHECKS = `module leaf(input a); always @* begin inner: assert (a); given: assume (a); end endmodule
module m(input a, b);
  leaf u(a);
  always @* begin outer: assert (b); assert (a); seen: cover (b); end
  soon: assert property (s_eventually b);
endmodule`;

for (const [commands, expected] of [
  ['chformal -assert -remove', 'seen soon / u.given'],
  ['chformal -remove leaf m/s*', 'outer assert_4 / '],
  ['chformal -remove m/assert_*', 'u.inner outer assert_4 seen soon / u.given'],
  ['chformal -assert2assume c:inner', 'outer assert_4 seen soon / u.inner u.given'],
  ['chformal -assume2assert -live2fair', 'u.inner u.given outer assert_4 seen / soon'],
  ['flatten; chformal -remove m/u.*', 'outer assert_4 seen soon / '],
]) {
  test(`'${commands}' leaves the properties that it does in Yosys`, async () => {
    const script = `read -formal m.sv; prep -top m; opt_clean; setattr -set keep 1 w:a; stat; ${commands}`;
    for (const [ending, frontEnd] of [
      ['', 'gateproof'],
      ['; select -assert-any m', 'yosys'],
    ]) {
      const design = await read(script + ending, CHECKS);
      const sides = [design.properties, design.assumptions].map((items) => namesOf(items).sort().join(' '));
      assert.equal(design.frontEnd, frontEnd);
      assert.deepEqual(
        sides.map((side) => side.replaceAll('m.', '')),
        expected.split(' / ').map((side) => side.split(' ').sort().join(' ')),
      );
    }
  });
}

test('a check that a parameter switches off is a named skip, and a cover gets a warning', async () => {
  const {
    properties,
    skips = [],
    warnings,
  } = await read(
    'read -formal m.sv; prep -top m',
    `module leaf(input on, a); always @* if (on) tied: cover (a); endmodule
    module m #(parameter ON = 0) (input a);
      leaf u(1'b0, a);
      always @* if (ON) begin off: assert (a); unseen: cover (a); end else kept: assert (a);
    endmodule`,
  );
  assert.deepEqual(namesOf(properties), ['m.u.tied', 'm.kept']);
  assert.deepEqual(namesOf(skips), ['m.off', 'm.unseen']);
  assert.match(warnings.join('\n'), /m.sv:4: 'm.unseen' is left out, since constants switch it off$/);
});

test("code under 'translate_off' is checked, with a warning", async () => {
  const source =
    'module m(input a);\n// synthesis translate_off\nalways @* assert (a);\n// synthesis translate_on\nendmodule';
  const { properties, warnings } = await read('read -formal m.sv; prep -top m', source);
  assert.equal(properties.length, 1);
  assert.match(warnings.join('\n'), /m.sv:2: the code after 'translate_off' is read/);
});

test('a missing source, and a pass that Verific would need, are errors in the script', async () => {
  await assert.rejects(read('read -formal other.sv', ''), { message: "there is no file 'other.sv'" });
  await assert.rejects(read('verific -sv m.sv\nfmcombine m a b', CHECKS), /'fmcombine' needs Yosys/);
});

test('a parameter that chparam sets loses a default that is x or calls a function', async () => {
  const { properties } = await read(
    'read -formal m.sv; chparam -set A 2 -set B 3 leaf; prep -top m',
    `module leaf(input a);
      function integer next(input integer n); next = n + 1; endfunction
      parameter [39:0] A = 'bx; parameter B = next(4);
      always @* assert (A == 2 && B == 3);
    endmodule
    module m(input a); for (genvar i = 0; i < 2; i++) leaf u [1:0] (a); endmodule`,
  );
  assert.deepEqual(
    properties.map(({ target }) => target),
    [FALSE, FALSE, FALSE, FALSE],
  );
});

test("a read at a wide address wraps round, with a warning, only after Yosys's prep without -memx", async () => {
  const source = `module m(input clk, a, input [2:0] at); reg ram [0:3];
    always @(posedge clk) ram[at[1:0]] <= a;
    always @* assert (ram[at] == ram[at[1:0]]);
  endmodule`;
  for (const [script, wraps] of [
    ['read -formal m.sv; prep -top m', true],
    ['read -formal m.sv; prep -memx -top m', false],
    ['verific -formal m.sv; prep -top m', false],
  ] as const) {
    const { properties, warnings } = await read(script, source);
    assert.equal(properties[0].target === FALSE, wraps, script);
    assert.equal(/m.sv:3: this read of 'ram' takes only the low 2 bits/.test(warnings.join()), wraps, script);
  }
});
