/** The commands of a Yosys script. */
import type { Line } from './line.ts';

export interface Command {
  readonly name: string;
  readonly args: readonly string[];
  readonly line: Line;
}

/** A line of commands, with the lines that continue it and those of its here-document. */
export interface Statement {
  readonly text: string;
  readonly commands: readonly Command[];
  readonly line: Line;
}

function commandsIn(text: string, line: Line): Command[] {
  const commands: string[][] = [[]];
  for (const [word] of text.matchAll(/"[^"]*";*(?=\s|$)|\S+/g)) {
    if (word.startsWith('#')) break;
    const bare = word.replace(/;+$/, '');
    if (bare !== '') commands[commands.length - 1].push(bare);
    if (bare !== word) commands.push([]);
  }
  return commands.filter((words) => words.length > 0).map(([name, ...args]) => ({ name, args, line }));
}

export function statementsOf(lines: readonly Line[]): Statement[] {
  const statements: Statement[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    let text = line.text.trimEnd();
    while (text.endsWith('\\') && at + 1 < lines.length) text = text.slice(0, -1) + lines[++at].text.trimEnd();
    const commands = commandsIn(text, line);
    const end = /(?:^|\s)<<\s*(\S+)$/.exec(commands.at(-1)?.args.join(' ') ?? '')?.[1];
    for (let isOpen = end !== undefined; isOpen && at + 1 < lines.length; isOpen = lines[at].text.trim() !== end)
      text += `\n${lines[++at].text}`;
    if (commands.length > 0) statements.push({ text, commands, line });
  }
  return statements;
}

export const unquoted = (word: string): string => word.replace(/^"(.*)"$/s, '$1');
