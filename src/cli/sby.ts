import { type Command, Option } from 'commander';
import { SBY_LISTS } from '../model/result/sby.ts';
import { formatDetails, formatRow } from '../report/results.ts';
import { colorsFor, harmless } from '../report/style.ts';
import { writeLines } from '../report/view.ts';
import { collect, type CommonFlags, type Context, parseNumber, withCommonFlags } from './command.ts';
import { type ReportFlags, withReportFlags, withReports } from './reports.ts';

/** SymbiYosys's codes for a run that cannot start, and for one that breaks down. */
export const SBY_EXIT = { badInput: 1, unwritable: 16, internal: 16 } as const;

const FAILURES_SHOWN = 3;

type Flags = CommonFlags &
  ReportFlags &
  Partial<Record<`dump${(typeof SBY_LISTS)[number]}` | 'f' | 'b' | 't', boolean>> & {
    readonly d?: string;
    readonly prefix?: string;
    readonly T?: string[];
    readonly j?: number;
  };

export function addSby(program: Command, context: Context): void {
  const command = program
    .command('sby')
    .description('run the tasks of a SymbiYosys project')
    .argument('<file>', 'an .sby file, which is a program: it can run Python')
    .argument('[tasks...]', "the tasks to run (default: the file's default ones)")
    .option('-f', 'remove the work directory if a run has left one')
    .option('-b', 'rename it instead')
    .option('-t', 'work in a temporary directory')
    .option('-d <dir>', 'the work directory, for one task')
    .option('--prefix <dir>', "name each work directory this, with '_TASK' added")
    .option('-T <task>', 'add a task', collect)
    .option('-j <n>', 'the same as --jobs', parseNumber)
    .addOption(new Option('--sequential', 'tasks always run one after another').hideHelp())
    .addOption(new Option('--testbench', 'each trace always has one').hideHelp())
    .option('--dumptasks', 'print the tasks')
    .option('--dumpdefaults', 'print the default tasks')
    .option('--dumptags', 'print the tasks and tags')
    .option('--dumpcfg', 'print the file as it is for a task')
    .option('--dumpfiles', 'print the files that a task copies');
  withReportFlags(withCommonFlags(command, "folder for the work directories (default: the file's)")).action(
    async (file: string, named: string[], flags: Flags) => {
      const tasks = [...named, ...(flags.T ?? [])];
      const stream = flags.json ? process.stderr : process.stdout;
      const { listSby, illustratedSby } = await import('../checks/sby/index.ts');
      const list = SBY_LISTS.find((name) => flags[`dump${name}`]);
      if (list) {
        const lines = await listSby(file, list, tasks);
        writeLines(stream, lines);
        return context.deliver({ schema: 1, command: 'sby', status: 'pass', results: [], lines }, 0);
      }
      const colors = colorsFor(stream);
      const paint = (line: string): string =>
        /\] DONE \(\w+, rc=0\)$/.test(line)
          ? colors.green(line)
          : /\] (?:DONE|ERROR:) /.test(line)
            ? colors.red(line)
            : line;
      const report = await withReports(flags, 'sby', () =>
        illustratedSby(file, {
          tasks,
          directory: flags.d,
          prefix: flags.prefix,
          out: flags.out,
          existing: flags.b ? 'back-up' : flags.f ? 'remove' : undefined,
          temporary: flags.t,
          jobs: flags.jobs ?? flags.j,
          timeout: flags.timeout,
          requireChecked: flags.requireChecked,
          signal: context.signal,
          onLog: (line) => writeLines(stream, [paint(harmless(line))]),
        }),
      );
      for (const result of report.results.filter(({ status }) => status === 'failed').slice(0, FAILURES_SHOWN))
        writeLines(process.stderr, [
          formatRow(result, colorsFor(process.stderr)),
          ...formatDetails(result, colorsFor(process.stderr)),
        ]);
      context.deliver(report, report.exitCode);
    },
  );
}
