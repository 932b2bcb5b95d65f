import type { Command } from 'commander';
import type { AtpgOptions } from '../checks/atpg/options.ts';
import { withoutExhibits } from '../model/result/exhibit.ts';
import { TEST_GENERATION } from '../report/atpg.ts';
import { collect, type Context, runShown, type ShownFlags, withCommonFlags } from './command.ts';
import { withReportFlags } from './reports.ts';

export function addAtpg(program: Command, context: Context): void {
  const command = program
    .command('atpg')
    .description('make patterns for every stuck-at fault that can be detected, and prove the rest redundant')
    .argument('<netlist>', 'a .bench, BLIF or gate-level Verilog file')
    .option('-o, --output <file>', 'write the patterns')
    .option('--report <file>', 'write what became of each fault')
    .option('--testbench', 'write a Verilog testbench that applies the patterns')
    .option('--grade <file>', 'measure these patterns instead of making any')
    .option('--remove-redundant <file>', 'write the netlist without its redundancy, once that is proved equivalent')
    .option('--engine <name>', 'auto (the default), learning or sat')
    .option('--liberty <file>', 'a Liberty library that defines the cells', collect)
    .option('--top <module>', 'the top module, where there is more than one candidate');
  withReportFlags(withCommonFlags(command)).action(
    async (file: string, { json, html, junit, ...flags }: ShownFlags & AtpgOptions) => {
      const { atpg } = await import('../checks/atpg/index.ts');
      await runShown(context, { json, html, junit }, 'atpg', TEST_GENERATION, async (run) =>
        withoutExhibits(await atpg(file, { ...flags, ...run })),
      );
    },
  );
}
