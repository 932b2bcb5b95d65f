/** Times the examples, and the bus example beside bounded model checking of the same system with the real core. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeAiger } from '../../src/formats/aiger/writer.ts';
import { readElf } from '../../src/formats/elf/index.ts';
import { elaborate } from '../../src/frontends/systemverilog/elaborate.ts';
import type { Report } from '../../src/model/result/result.ts';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const IO = ['--io', '0x10000000-0x100000ff'];
const RATIO = 20;
/** The cycle in which the last frame ends, with some to spare. */
const DEPTH = 440;

const example = (path: string): string => join(ROOT, 'examples/firmware', path);
const pair = (name: string, a: string, b: string): string[] => [
  'firmware',
  'equiv',
  ...[a, b].map((each) => example(`${name}/${name}-${each}.elf`)),
  ...IO,
  '--poll',
  '5',
];
const race = (name: string): string[] => [
  'firmware',
  'prove',
  example(`race/${name}.elf`),
  ...IO,
  '--interrupt',
  'on_event',
];
const bus = (name: string): string[] => [
  'firmware',
  'coverify',
  example(`bus/${name}.elf`),
  example('bus/transmitter.sv'),
  ...IO,
  '--reset',
  '!resetn',
  '--no-cache',
];

const RUNS: readonly (readonly [name: string, expected: Report['status'], args: string[]])[] = [
  ...[
    ['O0', 'O2'],
    ['O0', 'Os'],
    ['O2', 'Os'],
    ['O2', 'clang'],
  ].map(([a, b]) => [`LIN ${a} and ${b}`, 'pass' as const, pair('lin', a, b)] as const),
  ['LIN with the checksum bug', 'fail', pair('lin', 'O0', 'bug')],
  ['serial O0 and O2', 'pass', pair('serial', 'O0', 'O2')],
  ['serial assertions', 'pass', ['firmware', 'prove', example('serial/serial-O2.elf'), ...IO, '--poll', '5']],
  ['race', 'fail', race('race')],
  ['race, fixed', 'pass', race('race-fixed')],
  ['bus driver', 'pass', bus('driver')],
  ['bus driver, too slow', 'fail', bus('driver-bug')],
];

function timed(args: readonly string[], folder: string, limit = 300): { report: Report; seconds: number } {
  const start = performance.now();
  const command = [join(ROOT, 'bin/gateproof.js'), ...args, '--json', '--out', folder, '--timeout', String(limit)];
  const { stdout } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1 << 28 });
  return { report: JSON.parse(stdout) as Report, seconds: (performance.now() - start) / 1000 };
}

export function timeExamples(folder: string): string[] {
  return RUNS.flatMap(([name, expected, args]) => {
    const { report, seconds } = timed(args, folder);
    console.log(`${name.padEnd(28)} ${report.status}  ${seconds.toFixed(2)} s`);
    return report.status === expected ? [] : `${name}: ${report.status}`;
  });
}

/** The driver uses no memory but its code. Its `ret` finds a loop, since the core starts with its registers at 0. */
function systemOf(elf: string): string {
  const { entry, segments } = readElf(elf);
  const [{ address, bytes }] = segments.filter(({ isExecutable }) => isExecutable);
  const padded = Buffer.concat([bytes, Buffer.alloc(8)]);
  const words = Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => index).filter(
    (index) => address + 4 * index + 3 >= entry,
  );
  return `module system(input clk, resetn, input [31:0] word, output line);
  wire valid, io_ready;
  wire [31:0] addr, wdata, io_rdata;
  wire [3:0] wstrb;
  reg [31:0] code;
  always @* case (addr[17:2])
${words.map((index) => `    ${address / 4 + index}: code = ${padded.readUInt32LE(4 * index)};`).join('\n')}
    default: code = 32'h6f;
  endcase
  picorv32 #(.COMPRESSED_ISA(1), .ENABLE_MUL(1), .ENABLE_DIV(1), .REGS_INIT_ZERO(1), .PROGADDR_RESET(${entry})) cpu(
    .clk(clk), .resetn(resetn), .mem_valid(valid), .mem_ready(addr[28] ? io_ready : valid), .mem_addr(addr), .mem_wdata(wdata),
    .mem_wstrb(wstrb), .mem_rdata(addr[28] ? io_rdata : code), .pcpi_wr(1'b0), .pcpi_rd(0), .pcpi_wait(1'b0), .pcpi_ready(1'b0), .irq(0));
  transmitter device(clk, resetn, valid && addr[28], io_ready, addr, wdata, wstrb, io_rdata, word, line);
endmodule
`;
}

/** ABC's last word on the property, whose name has `name` in it. */
async function bmcInAbc(files: readonly string[], name: string, folder: string, limit: number): Promise<string> {
  const { aig, properties, assumptions } = await elaborate(files, { top: 'system', reset: ['!resetn'] });
  const bad = properties.flatMap((each) => (each.name.endsWith(name) ? (each.target ?? []) : []));
  writeFileSync(
    join(folder, 'system.aig'),
    writeAiger({ aig, bad, constraints: assumptions.map(({ always }) => always), justice: [], fairness: [] }),
  );
  const script = `&r system.aig; &put; fold; dc2; bmc3 -F ${DEPTH} -T ${Math.ceil(limit)}`;
  return spawnSync('berkeley-abc', ['-c', script], { cwd: folder, encoding: 'utf8' })
    .stdout.trim()
    .split('\n')
    .slice(-2)
    .join(' ');
}

export async function raceWithBmc(rtl: string, folder: string): Promise<string[]> {
  const system = join(folder, 'system.sv');
  const files = [system, example('bus/transmitter.sv'), rtl];
  const withCore = (name: string, property: string, depth: number, limit: number): ReturnType<typeof timed> => {
    writeFileSync(system, systemOf(example(`bus/${name}.elf`)));

    return timed(
      [
        'prove',
        ...files,
        '--top',
        'system',
        '--reset',
        '!resetn',
        '--no-cache',
        '--property',
        property,
        '--engine',
        'bmc',
        '--depth',
        String(depth),
      ],
      folder,
      limit,
    );
  };
  const ours = timed(bus('driver'), folder);
  const { report, seconds } = withCore('driver', 'frame', DEPTH, RATIO * ours.seconds);
  const [{ status, depth }] = report.results;
  console.log(`coverify: ${ours.report.status} in ${ours.seconds.toFixed(2)} s`);
  console.log(
    `BMC with the core: ${status} at cycle ${depth} of ${DEPTH} after ${seconds.toFixed(1)} s, ${(seconds / ours.seconds).toFixed(1)} times as long`,
  );

  console.log(
    `ABC's BMC, given ${RATIO} times as long: ${await bmcInAbc(files, 'frame', folder, RATIO * ours.seconds)}`,
  );

  // The same system must show the planted bug in the same cycle, or the comparison means nothing.
  const planted = timed(bus('driver-bug'), folder).report.results.find(({ name }) => name.endsWith('no_gap'));
  const [real] = withCore('driver-bug', 'no_gap', planted?.depth ?? 0, 600).report.results;
  console.log(
    `the slow driver: ${planted?.status} in cycle ${planted?.depth}, and with the core ${real.status} in cycle ${real.depth}`,
  );
  const agree = planted?.status === 'failed' && real.status === 'failed' && planted.depth === real.depth;
  return ours.report.status === 'pass' && status !== 'failed' && agree ? [] : ['coverify and BMC disagree'];
}
