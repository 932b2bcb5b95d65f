/** The end of a program's run, for the terminal. */
import { accessLines, type Execution, instructionLines } from '../model/result/execution.ts';
import { type Colors, countOf, harmless } from './style.ts';

const ACCESSES_SHOWN = 12;
const INSTRUCTIONS_SHOWN = 16;
/** An interrupt is what one looks for first, so a few instructions around each are shown too. */
const AROUND_INTERRUPT = 3;

const lastOf = (shown: number, count: number, what: string): string =>
  shown < count ? `the last ${shown} of ${count} ${what}s` : countOf(count, what);

export function formatExecutions(executions: readonly Execution[], colors: Colors): string[] {
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${harmless(line)}`);
  return executions.flatMap(({ program, length, inputs, instructions, accesses, accessCount }) => {
    const label = (text: string): string =>
      colors.dim(harmless(executions.length > 1 ? `${program}, ${text}:` : `${text}:`));
    const given = Object.entries(inputs).map(([name, value]) => `${name} = ${value}`);
    const io = accesses.slice(-ACCESSES_SHOWN);
    const from = Math.max(0, instructions.length - INSTRUCTIONS_SHOWN / executions.length);
    const interrupts = instructions
      .slice(0, from)
      .flatMap(({ interrupt }, at) =>
        interrupt === undefined
          ? []
          : [
              label('earlier'),
              ...indented(instructionLines(instructions.slice(Math.max(0, at - AROUND_INTERRUPT), at + 1))),
            ],
      );
    return [
      ...(given.length > 0 ? [`${label('at the start')} ${harmless(given.join(', '))}`] : []),
      ...(io.length > 0 ? [label(lastOf(io.length, accessCount, 'I/O operation')), ...indented(accessLines(io))] : []),
      ...interrupts,
      label(lastOf(instructions.length - from, length, 'instruction')),
      ...indented(instructionLines(instructions.slice(from))),
    ];
  });
}
