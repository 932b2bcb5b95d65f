/** Code that the standard forbids, that Yosys reads, and whose meaning is not in doubt. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { designOf, expectLabels } from './support.ts';

const reversedUnder = (condition: string): string => `module top(input [3:0] a);
  for (genvar g = 2; g < 4; g++) always @* if (a[g]) begin
    if (${condition}) assume (a[3:g + 1] == 0);
    assume (a[0]);
  end
  always @* begin ok_upper: assert (a[3:2] != 3); ok_lower: assert (!a[3] || a[0]); bad_free: assert (a[0]); end
endmodule`;

test('a reversed range is an error only where a constant does not rule it out', async () => {
  await expectLabels(reversedUnder('g < 3'));
  await assert.rejects(designOf(reversedUnder('a[1]')), { name: 'InputError', message: /range/ });
});

test('two like declarations of a name are one, with the attributes of both', async () => {
  const source = (second: string): string => `module top(input clk);
    wire [3:0] chosen; reg [3:0] last; reg started = 0;
    always @(posedge clk) begin last <= chosen; started <= 1; end
    ${second}
    always @* begin ok_constant: assert (!started || last == chosen); bad_free: assert (chosen != 9); end
  endmodule`;
  const like = source('(* anyconst *) wire [3:0] chosen;');
  await expectLabels(like);
  assert.match((await designOf(like)).warnings.join('\n'), /:4: redefinition of 'chosen'; both declarations/);
  for (const second of ['wire [4:0] chosen;', 'reg [3:0] chosen;', 'wire [3:0] chosen = 1;'])
    await assert.rejects(designOf(source(second)), /redefinition of 'chosen'/);
});

test('two drivers of a variable may give the same bits one constant', async () => {
  const source = (value: number): string => `module top(input [1:0] a);
    reg [5:0] word;
    always @* begin word = 0; word[5:4] = a; word[0] = 1; end
    assign word[3:2] = ${value};
    always @* begin ok_joined: assert (word == {a, 4'd1}); bad_free: assert (word == 1); end
  endmodule`;
  await expectLabels(source(0));
  await assert.rejects(designOf(source(1)), /more than one driver/);
});
