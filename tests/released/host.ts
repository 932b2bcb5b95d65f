/** Runs program.ts against some version of gateproof, and reduces what it gets to what a script may rely on. */
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Result } from '../../src/index.ts';
import type { Host, scenarios } from './program.ts';

export interface Version {
  /** The modules of the library and of the command line. */
  readonly library: string;
  readonly main: string;
}

export const runCommand = (main: string, args: readonly string[]): ReturnType<Host['run']> =>
  new Promise((resolve) =>
    execFile(process.execPath, [main, ...args], (error, stdout) => resolve({ code: Number(error?.code ?? 0), stdout })),
  );

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Makes the empty `folder` a project that depends on `version`, and the working directory. */
export async function scenariosIn(folder: string, { library, main }: Version): Promise<ReturnType<typeof scenarios>> {
  process.chdir(folder);
  write('package.json', '{ "type": "module" }');
  write('node_modules/gateproof/package.json', '{ "type": "module", "exports": "./index.js" }');
  write('node_modules/gateproof/index.js', `export * from '${pathToFileURL(library).href}';`);
  copyFileSync(join(import.meta.dirname, 'program.ts'), 'program.ts');
  const program: { scenarios: typeof scenarios } = await import(pathToFileURL('program.ts').href);
  const example = (path: string): string => join(import.meta.dirname, '../../examples', path);
  return program.scenarios({ write, example, run: (args) => runCommand(main, args) });
}

/** Fields whose values are part of the answer. Any other, such as a time or a trace, keeps only its type. */
const EXACT = new Set(
  'schema command status code exitCode kind name design vacuous checked stopped type model edge clock mode match reachability lines hasLog hasBind total collapsed detected redundant undetected style'.split(
    ' ',
  ),
);

/** One run may show other signals or instructions than another, so these lists count as a whole. */
const UNORDERED = new Set(['signals', 'instructions', 'accesses', 'inputs', 'executions', 'runs']);

/** Whether these are there depends on which trace is found, or on the time that it takes. */
const INCIDENTAL = new Set(['alsoForcing', 'forcing', 'vacuityUndecided']);

/** It is enough that some result has the field. */
const typeFact = (path: string, type: string): string =>
  `${path.replace(/results\[.*?\](?=\.)/g, 'results[]')}: ${type}`;

/** Each field as a line, such as `results[fifo.full].status = "proved"` or `seconds: number`. */
export function factsOf(value: unknown, path = '', key = '', isLoose = false): string[] {
  if (value === undefined || INCIDENTAL.has(key)) return [];
  if (Array.isArray(value)) {
    const isUnordered = isLoose || UNORDERED.has(key);
    const labelOf = (item: Partial<Result>, index: number): string =>
      isUnordered || typeof item !== 'object' ? '' : key === 'results' ? `${item.name}` : `${index}`;
    const items = value.flatMap((item, index) => factsOf(item, `${path}[${labelOf(item, index)}]`, key, isUnordered));
    return [...new Set([typeFact(path, 'array'), ...items])];
  }
  if (typeof value === 'object' && value !== null)
    return Object.entries(value).flatMap(([name, field]) => factsOf(field, `${path}.${name}`, name, isLoose));
  const isPath = key === 'model' && !path.endsWith('timing.model');
  if (EXACT.has(key) && !isLoose && !isPath) return [`${path} = ${JSON.stringify(value)}`];
  return [typeFact(path, typeof value)];
}

/** The flags in a command's help. */
export async function flagsOf(main: string, command: string): Promise<string[]> {
  const { stdout } = await runCommand(main, [...command.split(' '), '--help']);
  return Array.from(stdout.matchAll(/^ {2}(-.*?)(?: {2}|$)/gm)).flatMap(([, spec]) => {
    const takes = spec.includes('<') ? ' VALUE' : '';
    return Array.from(spec.replace(/<.*/, '').matchAll(/-[\w-]+/g), ([flag]) => flag + takes);
  });
}
