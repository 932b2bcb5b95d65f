/** What the commands have in common. */
import { type Command, InvalidArgumentError } from 'commander';
import type { Report } from '../model/result.ts';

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
