import { elaborateTask } from '../../../src/frontends/sby/elaborate.ts';
import type { TaskDesign } from '../../../src/frontends/sby/request.ts';
import { folderWith } from '../systemverilog/support.ts';

/** Reads a task whose `src` folder holds `files`. A text stands for one file `m.sv`. */
export function read(script: string, files: string | Record<string, string>): Promise<TaskDesign> {
  const entries = Object.entries(typeof files === 'string' ? { 'm.sv': files } : files);
  const path = folderWith(Object.fromEntries(entries.map(([name, text]) => [`src/${name}`, text])));
  const lines = script.split('\n').map((text, at) => ({ text, place: { file: 'p.sby', line: at + 1, text } }));
  return elaborateTask({ file: 'p.sby', script: lines, files: [], directory: path(''), multiclock: false });
}

export const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);
