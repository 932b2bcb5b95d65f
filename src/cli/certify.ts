import type { Command } from 'commander';
import { formatWarning } from '../report/errors.ts';
import { formatCertify } from '../report/results.ts';
import { colorsFor } from '../report/style.ts';
import { writeLines } from '../report/view.ts';
import { type CommonFlags, type Context, EXIT, withCommonFlags } from './command.ts';

export function addCertify(program: Command, context: Context): void {
  const command = program
    .command('certify')
    .description('check a witness or a certificate, from gateproof or another tool')
    .argument('<model>', 'an AIGER or BTOR2 file')
    .argument('<evidence>', 'a witness, or a witness circuit');
  withCommonFlags(command).action(async (model: string, evidence: string, { json, timeout }: CommonFlags) => {
    const { certify } = await import('../checks/certify/index.ts');
    const report = await certify(model, evidence, { timeout, signal: context.signal });
    const stream = json ? process.stderr : process.stdout;
    writeLines(stream, formatCertify(report, colorsFor(stream)));
    for (const warning of report.warnings) process.stderr.write(formatWarning(warning, colorsFor(process.stderr)));
    context.deliver(report, EXIT[report.status]);
  });
}
