import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { test } from 'node:test';
import colors from 'picocolors';
import { equiv, type EquivOptions, type EquivReport } from '../../../src/index.ts';
import { EQUIVALENCE } from '../../../src/report/equivalence.ts';
import '../../frontends/systemverilog/in-process.ts';
import { scratchFile, scratchFolder } from '../../support/files.ts';

/** The gate design is `source` with 0 for each `'x`. An output's name starts with what is to be said of its proof. */
async function compare(source: string, options: EquivOptions = {}): Promise<EquivReport> {
  const [gold, gate] = [scratchFile('gold.sv', source), scratchFile('gate.sv', source.replaceAll("'x", "'0"))];
  const report = await equiv(gold, gate, { out: scratchFolder(), jobs: 1, ...options });
  assert.deepEqual(
    report.results.map(({ name, status, restsOnDontCare = 'no' }) => [name, status, restsOnDontCare]),
    report.results.map(({ name }) => [name, 'proved', name.split('_')[0]]),
  );
  return report;
}

const listOf = ({ dontCares = [] }: EquivReport): string[] =>
  dontCares.map(({ source = '', outputs }) => `${basename(source)} ${outputs.join()}`);

const shown = (report: EquivReport): string => EQUIVALENCE.summary(report, colors.createColors(false)).join('\n');

test('without registers, exactly the outputs that can be x are marked', async () => {
  const report = await compare(`module m(input [1:0] s, input [3:0] a, input [31:0] key,
      output [3:0] yes_chosen, no_masked, no_plain, output yes_index, no_index, yes_rare, no_floating);
    wire [2:0] three = a[2:0]; wire [3:0] unused = 'x;
    assign yes_chosen = s == 3 ? 'x : a, no_masked = s[0] ? a : yes_chosen, no_plain = ~a;
    assign yes_index = three[s];
    assign no_index = s < 3 && three[s];
    assign yes_rare = key == 32'h12345678 ? 'x : a[0];
    assign no_floating = s[0] ? a[0] : 1'bz;
  endmodule`);
  const list = listOf(report);
  assert.equal(list[0], 'gold.sv:4 yes_chosen,no_masked');
  assert.ok(
    list.includes('gold.sv:7 yes_rare') && list.some((entry) => /^gold\.sv:5 yes_index/.test(entry)),
    list.join(' | '),
  );
  assert.match(shown(report), /^don't-care: .*gold\.sv:4: an 'x', which feeds yes_chosen, no_masked$/m);
  assert.match(shown(report), /^note: x in some run of the gold design, .*: yes_chosen, yes_index, yes_rare$/m);
  assert.match(shown(report), /^PASS: 7 proved; 3 proofs rest on a don't-care; /m);
});

test('an x is followed through registers, and one that may be out of reach says so', async () => {
  const report = await compare(`module m(input clk, go, a, output yes_stored, no_guarded, maybe_late, no_plain);
    logic first = 0, second = 0, guarded = 0, late = 0, plain = 0; logic [7:0] count = 0;
    wire open = go ? 'x : a;
    always @(posedge clk) begin
      first <= open; second <= first; guarded <= !go && open; plain <= a; count <= count + 1;
      late <= count == 200 ? 'x : a;
    end
    assign yes_stored = second, no_guarded = guarded, maybe_late = late, no_plain = plain;
  endmodule`);
  assert.deepEqual(listOf(report), ['gold.sv:3 yes_stored,no_guarded', 'gold.sv:6 maybe_late']);
  assert.match(shown(report), /^note: proved, but that may rest on a don't-care: maybe_late$/m);
  assert.match(shown(report), /^PASS: 4 proved; 1 proof rests and 1 more may rest on a don't-care; /m);
});

test('an x that the reset leaves in a register counts, and one that shows only during the reset does not', async () => {
  await compare(
    `module m(input clk, rst, a, output logic yes_kept = 0, output no_during);
      always @(posedge clk) yes_kept <= rst ? 'x : a;
      assign no_during = rst ? 'x : a;
    endmodule`,
    { reset: ['rst'] },
  );
});

test('an undriven signal, a broken claim and a free value are don’t-cares too', async () => {
  const report =
    await compare(`module m(input [1:0] s, input a, output yes_undriven, output logic yes_claim, output yes_free);
    wire nothing; assign yes_undriven = a & nothing;
    always_comb unique case (s) 0: yes_claim = a; 1: yes_claim = !a; endcase
    (* anyseq *) wire free; assign yes_free = a & free;
  endmodule`);
  assert.deepEqual([...new Set(listOf(report))], ['gold.sv:2 yes_undriven', 'gold.sv:3 yes_claim', ' yes_free']);
});

test('nothing is said of a design with no don’t-care, or of an output that differs', async () => {
  const plain = await compare('module m(input a, b, output no_sum); assign no_sum = a ^ b; endmodule');
  assert.equal('dontCares' in plain, false);
  assert.doesNotMatch(shown(plain), /don't-care/);

  const fileOf = (value: string): string =>
    scratchFile('m.sv', `module m(input a, output y); assign y = ${value}; endmodule`);
  const report = await equiv(fileOf("a ? 'x : 0"), fileOf('1'), { out: scratchFolder(), jobs: 1 });
  assert.deepEqual([report.results[0].status, report.results[0].restsOnDontCare], ['failed', undefined]);
  assert.deepEqual(listOf(report), ['m.sv:1 y']);
});
