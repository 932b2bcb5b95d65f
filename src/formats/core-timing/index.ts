/** How many cycles a core takes, and what its bus is called. docs/coverify.md describes the format. */
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as v from 'valibot';
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { readText } from '../text-file.ts';
import { coreSchema, type CoreTiming, type Cycles, faultOf, type Fetch } from './schema.ts';

export type { BusRole, CoreTiming, Cycles, Fetch } from './schema.ts';

const SHIPPED = new URL('../../../cores/', import.meta.url);

export interface Circumstances {
  /** The instruction that runs next, and the one that follows in the memory. */
  readonly next: Fetch;
  readonly following: Fetch;
  readonly amount: number;
}

export function countCycles(cycles: Cycles, given: Circumstances): number {
  if (typeof cycles === 'number') return cycles;
  if ('amount' in cycles) return countCycles(cycles.amount[given.amount], given);
  if ('next' in cycles) return countCycles(cycles.next[given.next] ?? cycles.next.aligned, given);
  if ('following' in cycles) return countCycles(cycles.following[given.following] ?? cycles.following.aligned, given);
  return cycles.reduce<number>((sum, each) => sum + countCycles(each, given), 0);
}

function pathOfCore(name: string): string {
  if (/[./\\]/.test(name)) return name;
  const known = readdirSync(SHIPPED).map((file) => file.replace(/\.json$/, ''));
  if (known.includes(name)) return fileURLToPath(new URL(`${name}.json`, SHIPPED));
  throw new InputError(`--core: there is no core '${name}'`, { hint: suggestion(name, known) });
}

/** `name` is that of a core that comes with gateproof, or a path. `groups` are those of the instruction set. */
export function readCoreTiming(name: string, groups: readonly string[]): CoreTiming {
  const file = pathOfCore(name);
  const text = readText(file);
  const lineAt = (position: number): number => text.slice(0, position).split('\n').length;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [, position] = /position (\d+)/.exec((error as Error).message) ?? [];
    throw new InputError(`this is not JSON: ${(error as Error).message}`, {
      place: { file, line: position ? lineAt(Number(position)) : undefined },
    });
  }
  const parsed = v.safeParse(coreSchema(groups), value);
  if (parsed.success) return parsed.output;
  const { path, problem } = faultOf(parsed.issues);
  const position = path.reduce((from, step) => Math.max(from, text.indexOf(JSON.stringify(step), from)), 0);
  throw new InputError(`${path.length > 0 ? `'${path.join('.')}'` : 'a timing description'} ${problem}`, {
    place: { file, line: lineAt(position) },
  });
}
