import type { Command } from 'commander';
import type { SynthOptions } from '../checks/synth/options.ts';
import { SYNTHESIS } from '../report/synthesis.ts';
import { type Context, runShown, type ShownFlags, withShownFlags } from './command.ts';
import { type RtlFlags, withRtlFlags, withRtlOptions } from './rtl-flags.ts';

type Flags = ShownFlags & RtlFlags & Pick<SynthOptions, 'output' | 'control' | 'anchored' | 'proof'>;

export function addSynth(program: Command, context: Context): void {
  const command = program
    .command('synth')
    .description('generate RTL from complete operation properties, and prove them on it')
    .argument('[files...]', '.itl files, and the RTL of any hand-written submodules')
    .requiredOption('-o, --output <file>', 'the SystemVerilog file to write')
    .option('--control <style>', 'multiple-hot or deterministic (default: whichever seems smaller)')
    .option('--anchored', 'prove each operation only where the graph starts it')
    .option('--no-proof', 'write the file without testing the set or proving the result, and exit with 3');
  withShownFlags(withRtlFlags(command)).action(async (files: string[], { json, html, junit, ...flags }: Flags) => {
    const { illustratedSynth } = await import('../checks/synth/index.ts');
    await runShown(context, { json, html, junit }, 'synth', SYNTHESIS, (run) =>
      illustratedSynth(files, { ...withRtlOptions(flags), ...run }),
    );
  });
}
