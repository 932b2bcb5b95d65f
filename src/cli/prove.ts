import type { Command } from 'commander';
import { ENGINE_NAMES, type ProveOptions } from '../checks/options.ts';
import { prove } from '../checks/prove.ts';
import { PROPERTIES } from '../report/results.ts';
import { collect, type CommonFlags, type Context, parseNumber, runShown, withCommonFlags } from './command.ts';
import { type RtlFlags, withRtlFlags, withRtlOptions } from './rtl-flags.ts';

interface Flags extends CommonFlags, RtlFlags {
  readonly reset?: string[];
  readonly resetCycles?: number;
  readonly property?: string[];
  readonly engine?: ProveOptions['engine'];
  readonly depth?: number;
}

export function addProve(program: Command, context: Context): void {
  const command = program
    .command('prove')
    .description('prove assertions and reach covers, or show a waveform of what goes wrong')
    .argument('[files...]', 'Verilog, SystemVerilog and .itl files, or one AIGER or BTOR2 file');
  withRtlFlags(command)
    .option('--reset <signal>', "a reset to hold at the start: rst, or '!rst_n' if active low", collect)
    .option('--reset-cycles <n>', 'how many cycles to hold it (default: 1)', parseNumber)
    .option('--property <glob>', 'check only these properties; * and ? are wild', collect)
    .option('--engine <name>', `which engines to run: ${ENGINE_NAMES.join(', ')}`)
    .option('--depth <n>', 'search cycles 0 to n, and then stop', parseNumber);
  withCommonFlags(command).action(async (files: string[], { json, property, ...flags }: Flags) => {
    await runShown(context, json, PROPERTIES, (run) =>
      prove(files, { ...withRtlOptions(flags), properties: property, ...run }),
    );
  });
}
