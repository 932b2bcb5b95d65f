import type { Command } from 'commander';
import { collectParameter, type RtlFlags } from './rtl-flags.ts';

type Flags = Pick<RtlFlags, 'top' | 'parameter'> & { readonly output?: string };

export function addExport(program: Command): void {
  program
    .command('export')
    .description('write operation properties as plain SVA, for simulators and other provers')
    .argument('<files...>', '.itl files')
    .option('-o, --output <file>', 'the file to write (default: standard output)')
    .option('--top <module>', 'the top module, where there is more than one candidate')
    .option('-G, --parameter <name=value>', 'set a parameter of the top module', collectParameter)
    .action(async (files: string[], { parameter, ...flags }: Flags) => {
      const { exportSva } = await import('../checks/export/index.ts');
      const text = await exportSva(files, { ...flags, parameters: parameter });
      if (flags.output === undefined) process.stdout.write(text);
    });
}
