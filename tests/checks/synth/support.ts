import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { synth } from '../../../src/index.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';

export function run(command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8' });
  assert.equal(status, 0, `${command}: ${error ?? stderr}${stdout}`);
  return stdout;
}

export async function generated(source, options = {}, others = {}) {
  const at = folderWith({ 'm.itl': source, ...others });
  const output = at(`${/^module (\w+)/m.exec(source)[1]}.sv`);
  const files = ['m.itl', ...Object.keys(others)].map((name) => at(name));
  const report = await synth(files, { output, out: at('out'), jobs: 1, ...options });
  return { report, output, at, text: existsSync(output) ? readFileSync(output, 'utf8') : undefined };
}

export const HEAD = `module m;
  clock clk;
  input rst, a;
  input [1:0] d;
  output [1:0] y;
  constraint no_reset: !rst;
  given rst, a, d;
`;

/** `y` in each cycle after one of reset, by Icarus Verilog. */
export function simulated({ output, at }, inputs) {
  const cycles = inputs.map(({ a, d }) => `a = ${a}; d = ${d}; #1 $display("%0d", y); clk = 1; #1 clk = 0;`);
  writeFileSync(
    at('tb.sv'),
    `module tb; reg clk = 0, rst = 1, a = 0; reg [1:0] d = 0; wire [1:0] y; m dut(.*);
    initial begin #1 clk = 1; #1 clk = 0; rst = 0; ${cycles.join('\n')} end endmodule`,
  );
  run('iverilog', '-g2012', '-o', at('tb'), at('tb.sv'), output);
  return run('vvp', '-n', at('tb')).trim().split('\n').map(Number);
}

/**
 * An operation is `{ name, length, tests, values, next }`. A test is `[cycle, 'a' or 'd', bit]`, on the lowest bit. `values`
 * are those of `y` from cycle `1 + offset` on, each a constant and the cycles whose `d` is xored into it.
 */
export function textOf({ offset, first, operations }) {
  const properties = operations.map(({ name, length, tests, values, next }) => {
    const frozen = [...new Set(values.flatMap(([, ...cycles]) => cycles))];
    const assumed = tests.map(
      ([cycle, input, bit]) => `at t+${cycle}: ${bit ? '' : '!'}${input === 'a' ? 'a' : 'd[0]'};`,
    );
    const proved = values.map(
      ([constant, ...cycles], at) =>
        `at t+${1 + offset + at}: y == (${[`2'd${constant}`, ...cycles.map((cycle) => `d${cycle}`)].join(' ^ ')});`,
    );
    return `property ${name}; ${frozen.map((cycle) => `freeze d${cycle} = d @ t+${cycle};`).join(' ')}
      ${assumed.length > 0 ? 'assume' : ''} ${assumed.join(' ')} prove ${proved.join(' ')} ends at t+${length};
    endproperty graph ${name} -> ${next.join(', ')};`;
  });
  return `${HEAD} require y offset ${offset};
    reset property init; assume at t: rst; prove during [t+1, t+${1 + offset}]: y == 0; ends at t+1; endproperty
    graph init -> ${first.join(', ')};
    ${properties.join('\n')}
  endmodule`;
}

/** What the operations say, read with all of the inputs in view. */
export function interpreted({ offset, first, operations }, inputs, count) {
  const outputs = new Array(1 + offset).fill(0);
  for (let [t, next] = [0, first]; outputs.length < count;) {
    const applies = ({ name, tests }) =>
      next.includes(name) && tests.every(([cycle, input, bit]) => (inputs[t + cycle][input] & 1) === bit);
    const operation = operations.find(applies);
    for (const [constant, ...cycles] of operation.values)
      outputs.push(cycles.reduce((sum, cycle) => sum ^ inputs[t + cycle].d, constant));
    [t, next] = [t + operation.length, operation.next];
  }
  return outputs.slice(0, count);
}

export function assertFollows(set, result, random) {
  const inputs = Array.from({ length: 330 }, () => ({ a: random.below(2), d: random.below(4) }));
  assert.deepEqual(simulated(result, inputs).slice(0, 300), interpreted(set, inputs, 300), textOf(set));
}

/** Verilator cannot take a path with a space. */
export function lint(file) {
  const { status, stderr, error } = spawnSync('verilator', ['--lint-only', '-Wall', basename(file)], {
    cwd: dirname(file),
    encoding: 'utf8',
  });
  assert.equal(status, 0, `${error ?? stderr}\n${readFileSync(file, 'utf8')}`);
}
