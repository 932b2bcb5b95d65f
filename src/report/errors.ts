import { InputError, type Place } from '../model/errors.ts';
import { type Colors, harmless, harmlessLines } from './style.ts';

const EXCERPT_WIDTH = 100;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** An error as the user sees it: what is wrong, the line where, and what to do. Never a stack trace. */
export function formatError(error: unknown, colors: Colors): string {
  const heading = (label: string): string => `${colors.bold(colors.red(label))} ${harmlessLines(messageOf(error))}`;
  if (!(error instanceof InputError)) {
    const advice = 'this is a fault in gateproof; GATEPROOF_DEBUG=1 shows where it happened';
    return `${heading('internal error:')}\n  ${advice}\n`;
  }
  const { place } = error;
  const hint = error.hint === undefined ? undefined : colors.cyan(harmlessLines(error.hint));
  const lines = [heading('error:')];
  const margin = ' '.repeat(2 + String(place?.line ?? '').length);
  if (place) {
    const position = [place.file, place.line, place.line && place.column].filter((part) => part !== undefined);
    lines.push(`${margin}${colors.dim('┌─')} ${harmless(position.join(':'))}`);
  }
  const quoted = place?.line !== undefined && place.text !== undefined ? excerpt(place, place.text) : undefined;
  if (quoted) lines.push(`${colors.dim(`  ${place?.line}│`)} ${quoted.text}`.trimEnd());
  if (quoted?.marker) {
    lines.push(`${margin}${colors.dim('│')} ${colors.red(quoted.marker)}${hint ? ` ${hint}` : ''}`);
  } else if (hint) {
    lines.push(`${margin}${colors.dim('hint:')} ${hint}`);
  }
  return [`${lines.join('\n')}\n`, ...error.others.map((other) => formatError(other, colors))].join('');
}

/** The part of a line that surrounds the fault, and the carets that go under it. */
function excerpt({ column, length = 1 }: Place, line: string): { text: string; marker?: string } {
  const show = (part: string): string => harmless(part.replaceAll('\t', '    '));
  const start = Math.max(0, (column ?? 1) - 1);
  const from = start > EXCERPT_WIDTH - 20 ? start - EXCERPT_WIDTH / 2 : 0;
  const to = from + EXCERPT_WIDTH;
  const before = (from > 0 ? '…' : '') + show(line.slice(from, start));
  const text = before + show(line.slice(start, to)) + (line.length > to ? '…' : '');
  if (column === undefined) return { text };
  const width = show(line.slice(start, Math.min(to, start + length))).length;
  return { text, marker: ' '.repeat(before.length) + '^'.repeat(Math.max(1, width)) };
}

export const formatWarning = (message: string, colors: Colors): string =>
  `${colors.bold(colors.yellow('warning:'))} ${harmlessLines(message)}\n`;
