/** How many cycles a core takes, and what its bus is called. docs/coverify.md describes the format. */
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { readText } from '../text-file.ts';

const SHIPPED = new URL('../../../cores/', import.meta.url);
const MAX_CYCLES = 10_000;
const MAX_NESTING = 8;
const FETCHES = ['aligned', 'short', 'split'] as const;
const ROLES = ['valid', 'ready', 'address', 'writeData', 'writeStrobes', 'readData', 'fetch'] as const;
const FIELDS = ['bus', 'start', 'beforeAccess', 'afterAccess', 'cycles'];

/** How an instruction lies in the memory's words. */
export type Fetch = (typeof FETCHES)[number] | 'alignedBeforeLong';
export type BusRole = (typeof ROLES)[number];

type ByFetch = { readonly [Kind in (typeof FETCHES)[number]]: Cycles } & { readonly alignedBeforeLong?: Cycles };

export type Cycles =
  | number
  | readonly Cycles[]
  | { readonly next: ByFetch }
  | { readonly following: ByFetch }
  | { readonly amount: readonly Cycles[] };

export interface CoreTiming {
  readonly bus: Readonly<Record<BusRole, string>>;
  readonly start: Cycles;
  readonly beforeAccess: Cycles;
  readonly afterAccess: Cycles;
  /** By group of instructions. The core cannot run a group that is missing. */
  readonly cycles: Readonly<Record<string, Cycles | undefined>>;
}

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

type Fail = (path: readonly string[], problem: string) => never;

function fieldsOf(
  value: unknown,
  path: readonly string[],
  fail: Fail,
  required: readonly string[],
  optional?: readonly string[],
): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return fail(path, 'must be an object');
  const missing = required.find((name) => !Object.hasOwn(value, name));
  const extra = optional && Object.keys(value).find((name) => !required.includes(name) && !optional.includes(name));
  if (extra !== undefined) fail([...path, extra], 'is not a field');
  if (missing !== undefined) fail(path, `lacks '${missing}'`);
  return value as Record<string, unknown>;
}

function checkCycles(value: unknown, path: readonly string[], fail: Fail, nesting = 0): void {
  const checkAll = (each: readonly unknown[], at: readonly string[]): void =>
    each.forEach((part) => checkCycles(part, at, fail, nesting + 1));
  if (nesting > MAX_NESTING) return fail(path, `is nested more than ${MAX_NESTING} deep`);
  if (Array.isArray(value)) return checkAll(value, path);
  if (typeof value !== 'object' || value === null) {
    if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_CYCLES) return;
    return fail(path, `must be a whole number from 0 to ${MAX_CYCLES}, a list or a table`);
  }
  const [first, second] = Object.entries(fieldsOf(value, path, fail, [], ['next', 'following', 'amount']));
  if (!first || second) return fail(path, "must have one of 'next', 'following' and 'amount'");
  const [name, table] = first;
  const at = [...path, name];
  if (name !== 'amount') return checkAll(Object.values(fieldsOf(table, at, fail, FETCHES, ['alignedBeforeLong'])), at);
  return Array.isArray(table) && table.length === 32 ? checkAll(table, at) : fail(at, 'must be a list of 32');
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
  const fail: Fail = (path, problem) => {
    const position = path.reduce((from, step) => Math.max(from, text.indexOf(JSON.stringify(step), from)), 0);
    throw new InputError(`${path.length > 0 ? `'${path.join('.')}'` : 'a timing description'} ${problem}`, {
      place: { file, line: lineAt(position) },
    });
  };
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [, position] = /position (\d+)/.exec((error as Error).message) ?? [];
    throw new InputError(`this is not JSON: ${(error as Error).message}`, {
      place: { file, line: position ? lineAt(Number(position)) : undefined },
    });
  }
  const core = fieldsOf(value, [], fail, FIELDS, ['description']);
  for (const [role, port] of Object.entries(fieldsOf(core.bus, ['bus'], fail, ROLES, [])))
    if (typeof port !== 'string' || port === '') fail(['bus', role], "must be the end of a port's name");
  for (const field of ['start', 'beforeAccess', 'afterAccess']) checkCycles(core[field], [field], fail);
  for (const [group, cycles] of Object.entries(
    fieldsOf(core.cycles, ['cycles'], fail, ['branch', 'takenBranch'], groups),
  ))
    checkCycles(cycles, ['cycles', group], fail);
  return value as CoreTiming;
}
