import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstLatch } from '../../../src/model/aig/aig.ts';
import { Stepper } from '../../../src/model/aig/stepper.ts';

/**
 * Runs a design in Icarus Verilog and in our model, on the same `stimulus`: for each cycle, a BigInt for each input.
 * Whatever our model leaves open is filled from `randomBit`. Every bit that Icarus knows must be the same in ours.
 */
export function cosimulate({ design, files, clock, stimulus, watched, folder, randomBit }) {
  const pathOf = ({ scope, name }) => [...scope.slice(1), name].join('.');
  const signals = new Map(design.signals.map((signal) => [pathOf(signal), signal.bits]));
  const inputs = Object.keys(stimulus[0]);
  const widthOf = (name) => signals.get(name).length;
  const packed = stimulus.map((row) =>
    inputs.map((name) => row[name].toString(2).padStart(widthOf(name), '0')).join(''),
  );
  writeFileSync(join(folder, 'stimulus.txt'), `${packed.join('\n')}\n`);
  writeFileSync(
    join(folder, 'bench.v'),
    `module bench;
      reg ${clock} = 0;
      ${inputs.map((name) => `reg [${widthOf(name) - 1}:0] ${name};`).join('\n')}
      reg [${packed[0].length - 1}:0] stimulus [0:${packed.length - 1}];
      integer cycle;
      ${design.name} dut(${[clock, ...inputs].map((name) => `.${name}(${name})`)});
      initial begin
        $readmemb("stimulus.txt", stimulus);
        for (cycle = 0; cycle < ${packed.length}; cycle = cycle + 1) begin
          #1 {${inputs}} = stimulus[cycle];
          #1 $display("${watched.map(() => '%b').join(' ')}", ${watched.map((name) => `dut.${name}`)});
          #1 ${clock} = 1;
          #1 ${clock} = 0;
        end
      end
    endmodule`,
  );
  execFileSync('iverilog', ['-g2012', '-gstrict-expr-width', '-s', 'bench', '-o', 'bench.vvp', 'bench.v', ...files], {
    cwd: folder,
    stdio: 'pipe',
  });
  const lines = execFileSync('vvp', ['-n', 'bench.vvp'], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 29 })
    .trim()
    .split('\n');
  if (lines.length !== stimulus.length) throw new Error(`Icarus printed ${lines.length} lines: ${lines[0]}`);

  const { aig } = design;
  const stepper = new Stepper(
    aig,
    Uint8Array.from(aig.reset, (lit) => (lit < firstLatch(aig) * 2 ? lit : randomBit())),
  );
  const differences = [];
  let compared = 0;
  stimulus.forEach((row, cycle) => {
    const values = Uint8Array.from({ length: aig.inputCount }, randomBit);
    for (const name of inputs)
      signals.get(name).forEach((lit, bit) => (values[(lit >> 1) - 1] = Number((row[name] >> BigInt(bit)) & 1n)));
    stepper.evaluate(values, 0);
    lines[cycle].split(' ').forEach((theirs, index) => {
      const ours = signals
        .get(watched[index])
        .map((lit) => Number(stepper.value(lit)))
        .reverse()
        .join('');
      compared += theirs.replaceAll(/[xz]/g, '').length;
      if (ours.length !== theirs.length || [...theirs].some((bit, at) => /[01]/.test(bit) && bit !== ours[at])) {
        differences.push({ cycle, signal: watched[index], ours, theirs });
      }
    });
    stepper.advance();
  });
  return { differences, compared };
}
