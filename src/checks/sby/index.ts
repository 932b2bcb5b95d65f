import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { sourceFilesOf } from '../../formats/sby/files.ts';
import { sectionsOf } from '../../formats/sby/sections.ts';
import { expand } from '../../formats/sby/tasks.ts';
import { readText } from '../../formats/text-file.ts';
import { scriptRunner } from '../../frontends/sby/index.ts';
import { InputError } from '../../model/errors.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { SBY_LISTS, SbyReport, SbyStatus, SbyTask } from '../../model/result/sby.ts';
import { RunClock } from '../../session/run-clock.ts';
import { logLine } from './log.ts';
import { type SbyOptions, validateSby } from './options.ts';
import { runTask, type TaskPlan } from './task.ts';
import { checkDirectory } from './work-directory.ts';

const WORST_FIRST = [
  ['ERROR', 'error'],
  ['FAIL', 'fail'],
  ['UNKNOWN', 'unknown'],
  ['TIMEOUT', 'unknown'],
] as const satisfies readonly (readonly [SbyStatus, SbyReport['status']])[];

async function plan(file: string, options: SbyOptions, signal: AbortSignal): Promise<Omit<TaskPlan, 'scripts'>[]> {
  const text = readText(file);
  const named = options.tasks?.length ? options.tasks : (await expand(file, text, undefined, signal)).defaults;
  const names = named.length > 0 ? [...new Set(named)] : [undefined];
  if (options.directory !== undefined && names.length > 1)
    throw new InputError('-d needs exactly one task', { hint: 'name the task, or use --prefix' });
  const stem = file.slice(0, -'.sby'.length);
  const prefix = options.prefix ?? (options.out === undefined ? stem : join(options.out, basename(stem)));
  const plans: Omit<TaskPlan, 'scripts'>[] = [];
  for (const name of names) {
    const { lines } = await expand(file, text, name, signal);
    plans.push({
      file,
      name,
      lines,
      directory: options.directory ?? (name === undefined ? prefix : `${prefix}_${name}`),
    });
  }
  return plans;
}

/**
 * Runs the tasks of a SymbiYosys file, one after another, each in its work directory. Rejects with an `InputError` if none
 * can start; a fault in a task's own options, script or sources gives that task the status `ERROR`.
 */
export async function sby(file: string, options: SbyOptions = {}): Promise<SbyReport> {
  return (await illustratedSby(file, options)).report;
}

export async function illustratedSby(file: string, options: SbyOptions): Promise<Illustrated<SbyReport>> {
  validateSby(file, options);
  const clock = new RunClock(options);
  const scripts = scriptRunner();
  const [runs, warnings] = [new Array<Illustrated<SbyTask>>(), new Set<string>()];
  const temporary = options.temporary ? mkdtempSync(join(tmpdir(), 'gateproof-sby-')) : undefined;
  try {
    const places = temporary ? { directory: undefined, prefix: join(temporary, basename(file, '.sby')) } : {};
    const plans = await plan(file, { ...options, ...places }, clock.signal).catch((error: unknown) => {
      throw clock.stopped ? new InputError(`the run was stopped while it read '${file}'`) : error;
    });
    for (const each of plans) checkDirectory(each.directory, options.existing);
    for (const each of plans) {
      if (clock.stopped === 'interrupt' && runs.length > 0) break;
      runs.push(await runTask({ ...each, scripts }, options, clock, (message) => warnings.add(message)));
    }
  } finally {
    clock.close();
    scripts.close();
    if (temporary) rmSync(temporary, { recursive: true, force: true });
  }
  const tasks = runs.map(({ report }) => report);
  const failed = tasks.flatMap(({ name, exitCode }) => (exitCode !== 0 && name !== undefined ? [`'${name}'`] : []));
  if (failed.length > 0) options.onLog?.(logLine(`The following tasks failed: [${failed.join(', ')}]`));
  const report: SbyReport = {
    schema: 1,
    command: 'sby',
    status: WORST_FIRST.find(([status]) => tasks.some((task) => task.status === status))?.[1] ?? 'pass',
    exitCode: tasks.reduce((code, task) => code | task.exitCode, clock.stopped === 'interrupt' ? 1 : 0),
    results: tasks.flatMap((task) => task.results),
    tasks,
    warnings: [...warnings],
    ...(clock.stopped && { stopped: clock.stopped }),
    seconds: clock.seconds,
  };
  return { report, gallery: () => ({ exhibits: runs.flatMap((run) => run.gallery().exhibits), graphs: [] }) };
}

/** The lines that SymbiYosys prints for `--dumptasks` and its kin. */
export async function listSby(
  file: string,
  list: (typeof SBY_LISTS)[number],
  tasks: readonly string[],
): Promise<readonly string[]> {
  validateSby(file, { tasks });
  const text = readText(file);
  if (list !== 'cfg' && list !== 'files') return (await expand(file, text))[list];
  const expansions = await Promise.all(
    (tasks.length > 0 ? tasks : [undefined]).map((task) => expand(file, text, task)),
  );
  if (list === 'cfg') return expansions.flatMap(({ lines }) => lines.map((line) => line.text));
  return [
    ...new Set(expansions.flatMap(({ lines }) => sourceFilesOf(sectionsOf(lines)).flatMap(({ path }) => path ?? []))),
  ];
}
