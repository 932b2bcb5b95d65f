import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { atpg, prove } from '../../src/index.ts';
import { scratchFile, scratchFolder } from '../support/files.ts';
import { needs } from '../support/tools.ts';

function simulate(...files: (string | undefined)[]): string {
  const compiled = join(scratchFolder(), 'compiled');
  execFileSync('iverilog', ['-g2012', '-o', compiled, ...files.map(String)], { stdio: 'pipe' });
  return execFileSync('vvp', ['-n', compiled], { encoding: 'utf8' });
}

const ESCAPED = String.raw`
module stage(input clk, input [1:0] d, output reg [1:0] \q,r );
  always @(posedge clk) \q,r <= d;
endmodule
module top(input \edge , input [1:0] \reg , \a,b , \x[0] , input \2nd , output [1:0] \o) );
  reg [1:0] \wire , \r(1 , \%d , \m[1] , \3r ;
  wire [1:0] first, second, third;
  stage \u[0] (\edge , \reg , first);
  stage \g[1].v (\edge , \x[0] , second);
  for (genvar i = 0; i < 1; i++) begin : lane stage \begin (\edge , \a,b , third); end
  always @(posedge \edge ) {\wire , \r(1 , \%d , \m[1] , \3r } <= {first, second, third, \wire , \2nd , \m[1] [0]};
  assign \o) = \wire ^ \r(1 ^ \%d ^ \m[1] ^ \3r ^ first ^ second ^ third;
${'`'}ifdef FORMAL
  always @(posedge \edge ) assert (\o) != 3 || first != 1 || \3r != 2);
${'`'}endif
endmodule
`;

test('the testbench of a trace compiles and replays when names are escaped', needs('icarus'), async () => {
  const file = scratchFile('top.sv', ESCAPED);
  const { results } = await prove([file], { testbench: true, out: dirname(file) });
  assert.match(simulate(results[0].testbench, file), /^gateproof: replayed cycles 0 to \d+, with 0 differences\n/);
});

test('the testbench of test patterns compiles and passes when names are escaped', needs('icarus'), async () => {
  const file = scratchFile(
    'odd.v',
    String.raw`module \top-1 (input \reg , \a,b , \x[0] , output \o) );
      wire \n[1] ;
      nand \u[0] (\n[1] , \reg , \a,b );
      xor \g.1 (\o) , \n[1] , \x[0] );
    endmodule`,
  );
  const { testbench } = await atpg(file, { testbench: true, out: dirname(file) });
  assert.match(simulate(testbench, file), /^PASS/);
});
