/**
 * A user's program, written against version 0.1.0: it uses every export, option and flag of that version. It must
 * compile and run as it is, so nothing here changes when gateproof does. It needs no types of Node's.
 */
import {
  atpg,
  type AtpgOptions,
  type AtpgReport,
  certify,
  type CertifyOptions,
  type CertifyReport,
  complete,
  type CompleteOptions,
  type CompleteReport,
  type CoverifyOptions,
  type Difference,
  equiv,
  type EquivOptions,
  type EquivReport,
  type Execution,
  type ExportOptions,
  exportSva,
  firmwareCoverify,
  firmwareEquiv,
  type FirmwareEquivOptions,
  type FirmwareOptions,
  firmwareProve,
  type FirmwareReport,
  type ImplicationOptions,
  implications,
  type Implied,
  InputError,
  type ProgressEvent,
  prove,
  type ProveOptions,
  type ProveReport,
  type Result,
  sby,
  type SbyOptions,
  type SbyReport,
  type SbyTask,
  synth,
  type SynthOptions,
  type SynthReport,
} from 'gateproof';

/** What the program needs of its surroundings. It runs in an empty folder. */
export interface Host {
  write(path: string, text: string): void;
  example(path: string): string;
  /** Runs the command line. */
  run(args: readonly string[]): Promise<{ code: number; stdout: string }>;
}

const FILES = {
  'include/limit.svh': '`define LIMIT 2',
  'files.f': 'more.sv',
  'more.sv': 'module spare; endmodule',
  'top.sv': `\`include "limit.svh"
module top #(parameter WIDTH = 1) (input clk, rst, up, output logic [WIDTH-1:0] count);
  always_ff @(posedge clk) count <= rst ? '0 : count + (up && count < \`LIMIT + \`EXTRA);
\`ifndef FORMAL
  default clocking @(posedge clk); endclocking
  bounded: assert property (disable iff (rst) count <= 3);
  small_enough: assert property (disable iff (rst) count < 3);
  empty: assert property (disable iff (rst) count == 6 |=> up);
  arrives: assert property (disable iff (rst) s_eventually count == 3);
  reached: cover property (!rst && count == 2);
  beyond: cover property (!rst && count == 7);
  left_out_0: assert property (up);
\`endif
endmodule`,
  'copy.sv': `module copy #(parameter WIDTH = 1, LAST = 3) (input clk, rst, up, output logic [WIDTH-1:0] count);
  always_ff @(posedge clk) count <= rst ? '0 : count + (up && count < LAST);
endmodule`,
  'conflict.sv': `module conflict(input clk, a);
  high: assume property (@(posedge clk) a);
  low: assume property (@(posedge clk) !a);
  anything: assert property (@(posedge clk) a);
endmodule`,
  'mixed.aag': 'aag 3 1 2 0 0 2\n2\n4 2\n6 6\n4\n6\ni0 request\nl0 seen\nb0 rises\nb1 stuck\n',
  'broken.aag': 'aag 2 1 0 1 0\n2\n4\n',
  'and.bench': 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = AND(a, b)\ny = OR(a, n)\n',
  'given.patterns': '00 0\n',
  'p.sby': `[tasks]
bounded
proof
[options]
bounded: mode bmc
bounded: depth 2
proof: mode prove
[engines]
smtbmc
[script]
read -formal c.v
prep -top c
[file c.v]
module c(input clk); reg [2:0] n = 0; always @(posedge clk) n <= n + 1; always @* low: assert (n < 5); endmodule
`,
};

const words = (text: string): string[] => text.split(' ');

export function scenarios(host: Host): Record<string, () => Promise<unknown>> {
  for (const [path, text] of Object.entries(FILES)) host.write(path, text);
  const { example } = host;
  const events: Partial<Record<ProgressEvent['type'], ProgressEvent>> = {};
  const limits: CertifyOptions = { timeout: 600, signal: new AbortController().signal };
  const common = {
    ...limits,
    jobs: 1,
    out: 'out',
    onProgress: (event: ProgressEvent): void => void (events[event.type] = event),
  };
  const sources = {
    defines: { EXTRA: '1' },
    undefines: ['FORMAL'],
    includeDirs: ['include'],
    cache: true,
    testbench: true,
  };
  const design = { ...sources, fileLists: ['files.f'], parameters: { WIDTH: '3' }, reset: ['rst'], resetCycles: 2 };
  const program = {
    ...common,
    entry: 'main',
    io: ['0x10000000-0x100000ff'],
    ram: ['0x20000000+4096'],
    stack: '4K',
    poll: 3,
    unroll: 100,
    instructions: 100_000,
  };
  const COMMON = '--json --timeout 600 --jobs 1 --out out';
  const SHOWN = `${COMMON} --html report.html --junit report.xml`;
  const SOURCES = '-D EXTRA=1 -U FORMAL -I include --testbench';
  const DESIGN = `${SOURCES} -f files.f -G WIDTH=3 --reset rst --reset-cycles 2`;
  const PROGRAM = `${SHOWN} --entry main --io 0x10000000-0x100000ff --ram 0x20000000+4096 --stack 4K --poll 3 --unroll 100 --instructions 100000`;
  const [timer, operations] = [example('tutorial/timer.sv'), example('tutorial/step6.itl')];
  const [race, fixed] = [example('firmware/race/race.elf'), example('firmware/race/race-fixed.elf')];
  const [driver, transmitter] = [example('firmware/bus/driver-bug.elf'), example('firmware/bus/transmitter.sv')];
  const [netlist, cells] = [example('equiv/counter_netlist.v'), example('equiv/cells.lib')];

  /** `paths` are arguments that may have spaces. */
  const command =
    (text: string, ...paths: string[]) =>
    async (): Promise<unknown> => {
      const { code, stdout } = await host.run(words(text).map((word) => (word === '%' ? (paths.shift() ?? '') : word)));
      return {
        code,
        ...(text.includes('--json') ? { report: JSON.parse(stdout) as unknown } : { lines: stdout.split('\n') }),
      };
    };

  return {
    async prove(): Promise<{ report: ProveReport; event?: ProgressEvent }> {
      const options: ProveOptions = {
        ...common,
        ...design,
        top: 'top',
        engine: 'auto',
        properties: words('bounded small* empty arrives reached beyon?'),
      };
      return { report: await prove(['top.sv'], options), event: events.design };
    },
    async 'prove to a depth'(): Promise<unknown> {
      const report = await prove(['mixed.aag'], { ...common, engine: 'bmc', depth: 0 });
      return { report, bound: events.bound, result: events.result };
    },
    'prove with assumptions that conflict': () => prove(['conflict.sv'], { ...common, cache: false }),
    'prove, stopped': () => prove(['mixed.aag'], { out: 'out', signal: AbortSignal.abort() }),
    'prove, refused': () =>
      prove(['broken.aag']).catch(
        (error: unknown) => error instanceof InputError && { name: error.name, place: error.place },
      ),
    async certify(): Promise<CertifyReport[]> {
      const [failed, proved]: readonly Result[] = (await prove(['mixed.aag'], common)).results;
      return [
        await certify('mixed.aag', failed.witness ?? '', limits),
        await certify(proved.model ?? '', proved.certificate ?? '', limits),
        await certify(proved.model ?? '', failed.witness ?? ''),
      ];
    },
    async complete(): Promise<CompleteReport[]> {
      const options: CompleteOptions = { ...common, ...sources, top: 'timer', parameters: {}, fileLists: [] };
      const steps = ['step4', 'step6'].map((step) => example(`tutorial/${step}.itl`));
      const reports: CompleteReport[] = [];
      for (const step of steps) reports.push(await complete([timer, step], options));
      return reports;
    },
    async equiv(): Promise<{ report: EquivReport; first?: Difference }> {
      const options: EquivOptions = {
        ...common,
        ...design,
        match: 'name',
        goldTop: 'top',
        gateTop: 'copy',
        gateParameters: { LAST: '2' },
      };
      const report = await equiv(['top.sv'], 'copy.sv', options);
      return { report, first: report.results[0].difference };
    },
    'equiv with a netlist': () =>
      equiv(example('equiv/counter.sv'), netlist, { ...common, liberty: [cells], top: 'counter' }),
    async sby(): Promise<{ reports: SbyReport[]; task: SbyTask; hasLog: boolean }> {
      const lines: string[] = [];
      const options: SbyOptions = { ...common, existing: 'remove', onLog: (line) => lines.push(line) };
      const reports = [
        await sby('p.sby', options),
        await sby('p.sby', { tasks: ['bounded'], directory: 'out/p_bounded', existing: 'back-up' }),
        await sby('p.sby', { tasks: ['bounded'], prefix: 'unused', temporary: true }),
      ];
      return { reports, task: reports[0].tasks[0], hasLog: lines.some((line) => line.endsWith('DONE (PASS, rc=0)')) };
    },
    async firmwareProve(): Promise<{ report: FirmwareReport; runs: Execution[] }> {
      const options: FirmwareOptions = {
        ...program,
        any: ['pending'],
        bounds: { main: 8 },
        interrupts: ['on_event'],
        interruptBound: 1,
        interruptsOff: true,
      };
      const report = await firmwareProve(race, options);
      return { report, runs: report.results.flatMap(({ executions = [] }) => executions) };
    },
    firmwareEquiv(): Promise<FirmwareReport> {
      const options: FirmwareEquivOptions = {
        ...program,
        compare: ['pending'],
        compareResult: true,
        compareReads: true,
      };
      return firmwareEquiv(race, fixed, options);
    },
    firmwareCoverify(): Promise<FirmwareReport> {
      const options: CoverifyOptions = {
        ...program,
        ...sources,
        undefines: [],
        top: 'transmitter',
        reset: ['!resetn'],
        resetCycles: 1,
        core: 'picorv32',
        bus: 'mem_',
        cycles: 130,
      };
      return firmwareCoverify(driver, [transmitter], options);
    },
    synth(): Promise<SynthReport> {
      const options: SynthOptions = {
        ...common,
        output: 'timer.sv',
        control: 'deterministic',
        anchored: true,
        proof: true,
      };
      return synth([operations], options);
    },
    async atpg(): Promise<AtpgReport[]> {
      const options: AtpgOptions = {
        ...common,
        output: 'a.patterns',
        report: 'a.faults',
        removeRedundant: 'a.bench',
        testbench: true,
        engine: 'learning',
      };
      return [
        await atpg('and.bench', options),
        await atpg('and.bench', { grade: 'given.patterns', engine: 'sat' }),
        await atpg(netlist, { liberty: [cells], top: 'counter' }),
      ];
    },
    implications(): Promise<Implied> {
      const options: ImplicationOptions = { ...limits, depth: 1, liberty: [], top: undefined };
      return implications('and.bench', { y: 1 }, options);
    },
    async exportSva(): Promise<{ hasBind: boolean }> {
      const options: ExportOptions = { top: 'timer', parameters: {}, output: 'properties.sv' };
      return { hasBind: (await exportSva([operations], options)).includes('bind timer') };
    },

    'gateproof prove': command(
      `prove top.sv ${SHOWN} ${DESIGN} --top top --property bounded --property small* --engine ic3 --depth 9`,
    ),
    'gateproof prove, refused': command('prove broken.aag --json'),
    'gateproof prove, undecided': command('prove mixed.aag --json --engine bmc --depth 0'),
    'gateproof complete': command(
      `complete % % ${SHOWN} --define EXTRA=1 --undefine FORMAL --include include --file-list files.f --top timer --no-cache`,
      timer,
      operations,
    ),
    'gateproof equiv': command(
      `equiv --gold top.sv --gate copy.sv ${SHOWN} ${DESIGN} --match position --gold-top top --gate-top copy --gate-parameter LAST=3 --liberty %`,
      cells,
    ),
    'gateproof sby': command(`sby -f -j 1 -T proof p.sby ${SHOWN}`),
    'gateproof sby --dumptasks': command('sby --dumptasks p.sby'),
    'gateproof firmware prove': command(
      `firmware prove % ${PROGRAM} --any pending --bound main=8 --interrupt on_event --interrupt-bound 1 --interrupts-off`,
      race,
    ),
    'gateproof firmware equiv': command(
      `firmware equiv % % ${PROGRAM} --compare pending --compare-result --compare-reads`,
      race,
      race,
    ),
    'gateproof firmware coverify': command(
      `firmware coverify % % ${PROGRAM} --reset !resetn --core picorv32-wait1 --bus mem_ --cycles 5`,
      driver,
      transmitter,
    ),
    'gateproof synth': command(
      `synth % -o unproved.sv ${SHOWN} --control multiple-hot --anchored --no-proof`,
      operations,
    ),
    'gateproof atpg': command(
      `atpg and.bench ${SHOWN} --output b.patterns --report b.faults --remove-redundant b.bench --testbench --engine auto`,
    ),
    'gateproof export': command('export % -o exported.sv --top timer', operations),
    'gateproof certify': command(`certify mixed.aag missing.aiw ${COMMON}`),
  };
}
