/** What the commands have in common. */
import { type Command, InvalidArgumentError } from 'commander';
import type { ProgressEvent, Report } from '../model/result.ts';
import type { Presentation } from '../report/results.ts';
import { createView } from '../report/view.ts';

export const EXIT = { pass: 0, fail: 1, badInput: 2, unknown: 3, internal: 70 } as const;

export interface CommonFlags {
  readonly json?: boolean;
  readonly timeout?: number;
  readonly jobs?: number;
  readonly out?: string;
}

export interface Context {
  /** Aborts on Ctrl-C, and when nobody reads the output any more. */
  readonly signal: AbortSignal;
  /** Takes the command's report, for `--json` and the exit code. */
  deliver(report: Report): void;
}

/** Shows a run as it goes, and delivers its report. */
export async function runShown<Shown extends Report>(
  context: Context,
  json: boolean | undefined,
  presentation: Presentation<Shown>,
  run: (options: { signal: AbortSignal; onProgress: (event: ProgressEvent) => void }) => Promise<Shown>,
): Promise<void> {
  const view = await createView(json ? process.stderr : process.stdout, process.stderr, presentation);
  let report: Shown | undefined;
  try {
    report = await run({ signal: context.signal, onProgress: (event) => view.update(event) });
  } finally {
    view.finish(report);
  }
  context.deliver(report);
}

/** Only the spelling is checked here. The library knows the ranges. */
export function parseNumber(text: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) throw new InvalidArgumentError('It is not a number.');
  return Number(text);
}

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export const withCommonFlags = (command: Command): Command =>
  command
    .option('--json', 'print one JSON object on standard output')
    .option('--timeout <seconds>', 'stop after this long and report what is known', parseNumber)
    .option('--jobs <n>', 'threads that search at once', parseNumber)
    .option('--out <dir>', 'folder for evidence (default: gateproof-out)');
