/** Nothing in the sources goes unmentioned: no assertion, no error, and no call of `$error` or `$fatal`. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import './in-process.ts';
import { designOf, folderWith, proveSource } from './support.ts';

const MAIN = fileURLToPath(new URL('../../../src/cli/main.ts', import.meta.url));

function gateproof(source: string, ...flags: string[]): { status: number | null; stdout: string; stderr: string } {
  const cwd = folderWith({ 'top.sv': source })('.');
  return spawnSync(process.execPath, [MAIN, 'prove', 'top.sv', '--jobs', '1', ...flags], { cwd, encoding: 'utf8' });
}

test('each assertion and cover of the source is a result or a named skip', async () => {
  const source = `(* blackbox *) module box(input a); in_box: assert property (a); endmodule
    module top(input clk, a, b);
      box sealed(a);
      function logic unused(x); uncalled: assert (x); return x; endfunction
      function logic used(x); called: assert (x || !a); return x; endfunction
      wire y = used(a);
      plain: assert property (a || !a) else in_action: assert (b);
      always @(posedge clk) if (0) dead: assert (b);
      always @(posedge clk) reached: cover (a && b);
      final begin at_end: assert (a); seen_at_end: cover (b); end
    endmodule`;
  const { results, skipped = [], warnings } = await proveSource(source);
  const written = Array.from(source.matchAll(/(\w+): (?:assert|cover)/g), ([, label]) => label);
  assert.equal(written.length, 9);
  assert.deepEqual([...results, ...skipped].map(({ name }) => name.split('.').at(-1)).sort(), written.sort());
  assert.deepEqual(
    skipped.map(({ name, kind, source = '', reason }) => `${name} ${kind} ${basename(source)}: ${reason}`).sort(),
    [
      "top.at_end assert top.sv:10: it stands under 'final'",
      'top.in_action assert top.sv:7: it stands in an action block',
      'top.sealed.in_box assert top.sv:1: it stands in a black box',
      "top.seen_at_end cover top.sv:10: it stands under 'final'",
      'top.unused.uncalled assert top.sv:4: no call reaches it',
    ],
  );
  for (const { name } of skipped) assert.ok(warnings.join().includes(`'${name}'`), name);
});

test('a design whose only assertion is skipped does not pass', async () => {
  const { status, results } = await proveSource(
    'module top(input a, output y); assign y = a; final at_end: assert (a); endmodule',
  );
  assert.deepEqual(
    [status, ...results.map((result) => `${result.name} ${result.status}`)],
    ['unknown', 'top.at_end unknown'],
  );
});

test("all of slang's errors are shown together, in the terminal and in JSON", () => {
  const source = `module top(input clk, a);
    wire x = first;
    assert property (@(posedge clk) a |=> second);
    wire y = third;
  endmodule`;
  const { status, stdout, stderr } = gateproof(source, '--json');
  assert.equal(status, 2);
  assert.match(
    stderr,
    /^error: .*'first'\n.*top\.sv:2:[^]*^error: .*'second'\n.*top\.sv:3:[^]*^error: .*'third'\n.*top\.sv:4:/m,
  );
  const { error } = JSON.parse(stdout);
  assert.deepEqual(
    [error, ...error.others].map(({ message, file, line }) => `${file}:${line} ${/'\w+'/.exec(message)?.[0]}`),
    ["top.sv:2 'first'", "top.sv:3 'second'", "top.sv:4 'third'"],
  );
});

test('so are all that the lowering finds', () =>
  assert.rejects(
    designOf(`module top(input clk, a, b);
      logic p, q; wire twice; assign twice = a; assign twice = b;
      always @(posedge clk) begin @(posedge clk) p <= a; end
      initial begin q = 0; #5 q = 1; end
      assert property (@(posedge clk) p && q && twice);
    endmodule`),
    (error) => {
      assert.deepEqual(
        [error, ...error.others].map(({ place }) => place.line),
        [2, 3, 4],
      );
      return true;
    },
  ));

const REPORTING = `module top(input clk, input [1:0] d);
  logic [1:0] n = 0;
  always @(posedge clk) n <= n == 2 ? 0 : n + 1;
  always @(posedge clk) if (n == 3) $error("out of range");
  always @(posedge clk) if (n == 2 && d == 1) $fatal(1, "reached");
  always @(posedge clk) if (d == 1 && d == 2) $error("on no path");
  holds: assert property (n < 3) else $error("only an action");
endmodule`;

test('a warning names each $error and $fatal that some path reaches', async () => {
  const { status, results, warnings } = await proveSource(REPORTING);
  assert.deepEqual([status, results.length, warnings.length], ['pass', 1, 1]);
  assert.match(warnings[0], /^\$error at [^,]*top\.sv:4, \$fatal at [^,]*top\.sv:5 may be reached, .*--check-errors/);
});

test('--check-errors checks them as assertions', () => {
  const { status, stdout } = gateproof(REPORTING, '--check-errors', '--json');
  const { results, warnings } = JSON.parse(stdout);
  assert.deepEqual(
    results.map((result) => `${result.source} ${result.status}`),
    ['top.sv:4 proved', 'top.sv:5 failed', 'top.sv:6 proved', 'top.sv:7 proved'],
  );
  assert.deepEqual([status, results[1].depth, warnings], [1, 2, []]);
});
