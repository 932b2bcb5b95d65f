import type { Command } from 'commander';
import { PROPERTIES } from '../report/results.ts';
import { ENGINE_NAMES, type ProveOptions } from '../session/options.ts';
import { collect, type ShownFlags, type Context, parseNumber, runShown, withShownFlags } from './command.ts';
import { type RtlFlags, withResetFlags, withRtlFlags, withRtlOptions } from './rtl-flags.ts';

interface Flags extends ShownFlags, RtlFlags {
  readonly reset?: string[];
  readonly resetCycles?: number;
  readonly property?: string[];
  readonly engine?: ProveOptions['engine'];
  readonly depth?: number;
  readonly checkErrors?: boolean;
}

export function addProve(program: Command, context: Context): void {
  const command = program
    .command('prove')
    .description('prove assertions and reach covers, or show a waveform of what goes wrong')
    .argument('[files...]', 'Verilog, SystemVerilog and .itl files, or one AIGER or BTOR2 file');
  withResetFlags(withRtlFlags(command))
    .option('--property <glob>', 'check only these properties; * and ? are wild', collect)
    .option('--check-errors', 'check that no call of $error or $fatal is reached')
    .option('--engine <name>', `which engines to run: ${ENGINE_NAMES.join(', ')}`)
    .option('--depth <n>', 'search cycles 0 to n, and then stop', parseNumber);
  withShownFlags(command).action(async (files: string[], { json, html, junit, property, ...flags }: Flags) => {
    const { illustratedProve } = await import('../checks/prove/index.ts');
    await runShown(context, { json, html, junit }, 'prove', PROPERTIES, (run) =>
      illustratedProve(files, { ...withRtlOptions(flags), properties: property, ...run }),
    );
  });
}
