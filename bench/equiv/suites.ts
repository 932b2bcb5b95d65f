/** The pairs of circuits. Those of each pair are equal. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { asBlif, byAbc, LIBRARY, synthesised, written } from './generated.ts';

export interface Files {
  readonly gold: string;
  readonly gate: string;
  /** Options of `gateproof equiv`. */
  readonly flags: readonly string[];
  /** The files for ABC, where they are others. */
  readonly forAbc?: () => readonly [string, string];
}

export interface Pair {
  readonly name: string;
  /** Seconds. */
  readonly limit: number;
  readonly isSequential?: boolean;
  /** The pairs of one group get a median time. */
  readonly group?: string;
  /** Generates what is not there yet. */
  readonly files: () => Files;
}

export interface Sources {
  readonly folder: string;
  readonly rtl?: { readonly file: string; readonly top?: string };
}

const BY_POSITION = ['--match', 'position'];

export const stem = (path: string): string => basename(path, extname(path));

export const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(folder)
    .filter((file) => file.endsWith(ending))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((file) => join(folder, file));

export const optimised = (path: string): string => byAbc(`${stem(path)}.dc2.aig`, path, 'strash; dc2');
export const retimed = (path: string): string =>
  byAbc(`${stem(path)}.retimed.aig`, path, 'strash; dretime; strash; dc2; scorr');

/** The simple array multiplier of the same width. */
export const referenceFor = (multiplier: string): string => multiplier.replace(/bit-[A-Z-]+\.aig$/, 'bit-SP-AR-RC.aig');
export const widthOf = (multiplier: string): number => Number.parseInt(basename(multiplier));

const positional = (name: string, limit: number, gold: string, gate: () => string): Pair => ({
  name,
  limit,
  files: () => ({ gold, gate: gate(), flags: BY_POSITION }),
});

const epfl = ({ folder }: Sources): Pair[] =>
  filesIn(join(folder, 'epfl'), '.best.blif').map((best) =>
    positional(stem(stem(best)), 20, best.replace(/\.best\.blif$/, '.aig'), () => best),
  );

const epflOptimised = ({ folder }: Sources): Pair[] =>
  filesIn(join(folder, 'epfl'), '.aig').flatMap((gold) => [
    positional(`${stem(gold)} dc2`, 60, gold, () => optimised(gold)),
    positional(`${stem(gold)} if`, 60, gold, () => byAbc(`${stem(gold)}.if.blif`, gold, 'if -K 6')),
  ]);

const product = (width: number): string =>
  `module product(input [${width - 1}:0] a, b, output [${2 * width - 1}:0] p);\n  assign p = a * b;\nendmodule\n`;

const multipliers = ({ folder }: Sources): Pair[] =>
  filesIn(join(folder, 'multipliers'), '.aig').flatMap((gate) => {
    const [width, reference] = [widthOf(gate), referenceFor(gate)];
    const limit = width > 64 ? 120 : 10;
    const pairs: Pair[] = [];
    if (gate !== reference)
      pairs.push({ ...positional(stem(gate), limit, reference, () => gate), group: `${width} bits` });
    if (width > 64) return pairs;
    const files = (): Files => {
      const gold = written(`product${width}.v`, product(width));
      return { gold, gate, flags: BY_POSITION, forAbc: () => [asBlif(`product${width}.blif`, gold, 'product'), gate] };
    };
    return [...pairs, { name: `${stem(gate)} a*b`, limit, group: `${width} bits against a * b`, files }];
  });

function againstNetlist(gold: string, top: string | undefined): Files {
  const name = stem(gold);
  const gate = synthesised(`${name}_netlist.v`, gold, top);
  return {
    gold,
    gate,
    flags: ['--liberty', LIBRARY, ...(top === undefined ? [] : ['--top', top])],
    forAbc: () => [asBlif(`${name}.blif`, gold, top), asBlif(`${name}_netlist.blif`, gate, top)],
  };
}

/** The ports and the body of each module. */
const DATAPATHS: Readonly<Record<string, readonly [string, string]>> = {
  multiply_add: ['input [31:0] a, b, input [63:0] c, output [63:0] y', 'assign y = a * b + c;'],
  multiply_add_truncated: ['input [31:0] a, b, c, output [31:0] y', 'assign y = a * b + c;'],
  signed16: ['input signed [15:0] a, b, output signed [31:0] y', 'assign y = a * b;'],
  signed32: ['input signed [31:0] a, b, output signed [63:0] y', 'assign y = a * b;'],
  truncated16: ['input [15:0] a, b, output [15:0] y', 'assign y = a * b;'],
  truncated32: ['input [31:0] a, b, output [31:0] y', 'assign y = a * b;'],
  upper_half: ['input [31:0] a, b, output [31:0] y', 'wire [63:0] p = a * b;\n  assign y = p[63:32];'],
  multiplexed: [
    'input s, t, input [31:0] a, b, c, d, output [63:0] y',
    'wire [63:0] p = (s ? a : b) * (s ? c : d);\n  assign y = t ? p : {a, d};',
  ],
  registered: [
    'input clk, load, s, input [31:0] a, b, c, output reg [63:0] y',
    'reg [31:0] p, q;\n  always @(posedge clk) if (load) begin p <= s ? a : c; q <= b; end else y <= p * q;',
  ],
};

function withOperandsSwapped(bench: string): string {
  const lines = readFileSync(bench, 'utf8').split('\n');
  const inputs = lines.filter((line) => line.startsWith('INPUT'));
  const swapped = [...inputs.slice(inputs.length / 2), ...inputs.slice(0, inputs.length / 2)];
  return written(
    `${stem(bench)}.swapped.bench`,
    [...swapped, ...lines.filter((line) => !inputs.includes(line))].join('\n'),
  );
}

function arithmetic({ folder }: Sources): Pair[] {
  const c6288 = join(folder, 'iscas85', 'c6288.bench');
  return [
    positional('c6288 swapped', 60, c6288, () => withOperandsSwapped(c6288)),
    positional('c6288 dc2', 60, c6288, () => optimised(c6288)),
    positional('c6288 swapped dc2', 60, c6288, () => optimised(withOperandsSwapped(c6288))),
    ...Object.entries(DATAPATHS).map(([name, [ports, body]]) => ({
      name,
      limit: 60,
      isSequential: ports.includes('clk'),
      files: () => againstNetlist(written(`${name}.v`, `module ${name}(${ports});\n  ${body}\nendmodule\n`), name),
    })),
  ];
}

const iscas89 = ({ folder }: Sources): Pair[] =>
  filesIn(join(folder, 'iscas89'), '.blif').map((gold) => ({
    ...positional(stem(gold), 60, gold, () => retimed(gold)),
    isSequential: true,
  }));

const rtl = ({ rtl }: Sources): Pair[] =>
  rtl
    ? [
        {
          name: rtl.top ?? stem(rtl.file),
          limit: 120,
          isSequential: true,
          files: () => againstNetlist(rtl.file, rtl.top),
        },
      ]
    : [];

export const SUITES = new Map(
  Object.entries({ epfl, 'epfl-opt': epflOptimised, multipliers, arithmetic, iscas89, rtl }),
);
