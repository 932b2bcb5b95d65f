import type { Command } from 'commander';
import { COMPLETENESS } from '../report/completeness.ts';
import { type ShownFlags, type Context, runShown, withShownFlags } from './command.ts';
import { type RtlFlags, withRtlFlags, withRtlOptions } from './rtl-flags.ts';

export function addComplete(program: Command, context: Context): void {
  const command = program
    .command('complete')
    .description('prove operation properties, and prove that they fix every output in every cycle')
    .argument('[files...]', '.itl files, and the RTL if there is any');
  withShownFlags(withRtlFlags(command)).action(
    async (files: string[], { json, html, junit, ...flags }: ShownFlags & RtlFlags) => {
      const { illustratedComplete } = await import('../checks/complete/index.ts');
      await runShown(context, { json, html, junit }, 'complete', COMPLETENESS, (run) =>
        illustratedComplete(files, { ...withRtlOptions(flags), ...run }),
      );
    },
  );
}
