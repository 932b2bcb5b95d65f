/** One task, from its lines to its work directory. */
import { basename, join, resolve } from 'node:path';
import { sourceFilesOf } from '../../formats/sby/files.ts';
import { junitOf } from '../../formats/sby/junit.ts';
import type { Line } from '../../formats/sby/line.ts';
import { type Sections, sectionsOf } from '../../formats/sby/sections.ts';
import { expectedOf, type Settings, settingsOf } from '../../formats/sby/settings.ts';
import type { ScriptRunner } from '../../frontends/sby/index.ts';
import { InputError } from '../../model/errors.ts';
import { type Illustrated, withoutExhibits } from '../../model/result/exhibit.ts';
import { SBY_STATUSES, type SbyStatus, type SbyTask } from '../../model/result/sby.ts';
import { aboutDesign } from '../../session/input.ts';
import { writeNeeded } from '../../session/output/write-file.ts';
import { infoOf } from '../../session/properties/property.ts';
import type { RunClock } from '../../session/run-clock.ts';
import { illustrated, type Session } from '../../session/session.ts';
import { decide } from './decide.ts';
import { errorLines, logLine } from './log.ts';
import type { SbyOptions } from './options.ts';
import { isBounded, problemOf } from './problem.ts';
import { summaryOf } from './summary.ts';
import { TraceFiles } from './traces.ts';
import { resultsOf, statusOf } from './verdicts.ts';
import { appendToLog, asWriteError, clearDirectory, CONFIG_FILE, copySources, textOf } from './work-directory.ts';

export interface TaskPlan {
  readonly file: string;
  readonly name?: string;
  readonly lines: readonly Line[];
  readonly directory: string;
  readonly scripts: ScriptRunner;
}

type Outcome = Omit<SbyTask, 'name' | 'directory' | 'exitCode' | 'seconds'>;

const WANTED = { bmc: 'assertion', prove: 'assertion', cover: 'cover', live: 'liveness assertion' } as const;

async function verify(
  { file, directory, scripts }: TaskPlan,
  sections: Sections,
  settings: Settings,
  session: Session,
  log: (text: string) => void,
  hasTimedOut: () => boolean,
): Promise<Outcome> {
  const { mode, depth, multiclock } = settings;
  const request = {
    file,
    script: sections.script,
    files: sourceFilesOf(sections),
    directory: resolve(directory),
    multiclock,
  };
  const whole = await session.read(() =>
    scripts.ask({ ...request, depth: isBounded(settings) ? depth - 1 : undefined }, session.clock.signal),
  );
  if (!whole) return { mode, status: hasTimedOut() ? 'TIMEOUT' : 'UNKNOWN', results: [] };
  whole.warnings.forEach(session.warn);
  const about = aboutDesign(whole);
  const reader = whole.frontEnd === 'yosys' ? "Yosys's reader" : 'the SystemVerilog front end';
  if (mode === 'prep') {
    log(`base: ${whole.name}, through ${reader}, is read, and mode prep checks nothing`);
    return { mode, status: 'PASS', ...about, results: [] };
  }
  if (whole.properties.length === 0 && !whole.hadTrivialProperty) {
    const hint = "FORMAL is defined only by 'read -formal' and 'read_verilog -formal'";
    throw new InputError(`'${whole.name}' has no assertion and no cover`, { place: { file }, hint });
  }
  const problem = problemOf(whole, settings);
  const { properties } = problem.design;
  log(
    `base: ${whole.name}, through ${reader}, has ${properties.length} ${WANTED[mode]}${properties.length === 1 ? '' : 's'}`,
  );
  if (properties.length === 0) session.warn(`the design has no ${WANTED[mode]}, so mode ${mode} checks nothing`);
  const endless = whole.properties.filter(({ justice }) => justice).length;
  if (endless > 0 && (mode === 'prove' || mode === 'bmc'))
    session.warn(`only mode live checks liveness, which ${endless} of the properties have`);
  session.emit({ type: 'design', ...about, properties: properties.map(infoOf) });
  const files = new TraceFiles(problem.design, settings, directory, session);
  const results = await resultsOf(problem, await decide(problem, settings, session), settings, files, session.result);
  results.slice(0, properties.length).forEach((result, index) => session.emit({ type: 'result', index, result }));
  const status = statusOf(results, hasTimedOut());
  return { mode, status, ...about, ...(mode === 'bmc' && status === 'PASS' && { depth }), results };
}

function outcomeOfError(error: unknown): Outcome {
  const { place, hint } = error instanceof InputError ? error : { place: undefined, hint: undefined };
  const message = error instanceof Error ? error.message : String(error);
  return { status: 'ERROR', results: [], error: { message, file: place?.file, line: place?.line, hint } };
}

/** The paths that a task copies. If its lines are faulty, it copies none, but those words that may be paths count. */
const pathsIn = (lines: readonly Line[]): string[] => {
  try {
    return sourceFilesOf(sectionsOf(lines)).flatMap(({ path }) => path ?? []);
  } catch {
    return lines.flatMap(({ text }) => text.split(/\s+/));
  }
};

export async function runTask(
  plan: TaskPlan,
  options: SbyOptions,
  clock: RunClock,
  onWarning: (message: string) => void,
): Promise<Illustrated<SbyTask>> {
  const { file, name, lines, directory } = plan;
  const started = clock.seconds;
  const note = clearDirectory(directory, options.existing, [file, ...pathsIn(lines)]);
  await writeNeeded(join(directory, CONFIG_FILE), textOf(lines));
  let logged = '';
  const log = (text: string): void => {
    const line = logLine(text, directory);
    logged += `${line}\n`;
    appendToLog(directory, line);
    options.onLog?.(line);
  };
  if (note) log(note);

  let expected: SbyStatus[] = ['PASS'];
  let ended: Illustrated<Outcome>;
  try {
    const sections = sectionsOf(lines);
    expected = expectedOf(sections);
    const settings = settingsOf(sections, file);
    copySources(directory, sourceFilesOf(sections));
    const onProgress: SbyOptions['onProgress'] = (event) => {
      if (event.type === 'warning') {
        onWarning(event.message);
        log(`warning: ${event.message}`);
      }
      options.onProgress?.(event);
    };
    // The model itself limits the steps. Without a limit on the search too, the engines go on until they have a proof.
    const { requireChecked } = options;
    const depth = isBounded(settings) && !requireChecked ? settings.depth - 1 : undefined;
    ended = await illustrated(
      {
        jobs: options.jobs,
        testbench: true,
        timeout: settings.timeout,
        signal: clock.signal,
        depth,
        requireChecked,
        onProgress,
      },
      (session) =>
        verify(plan, sections, settings, session, log, () =>
          [clock, session.clock].some(({ stopped }) => stopped === 'timeout'),
        ),
    );
  } catch (error) {
    // A full disk says nothing about the task, and stops the others too.
    const unwritable = asWriteError(error, directory);
    if (unwritable) throw unwritable;
    // A fault of ours is never what a task expects.
    if (!(error instanceof InputError)) expected = expected.filter((status) => status !== 'ERROR');
    if (process.env.GATEPROOF_DEBUG) console.error(error);
    errorLines(error).forEach(log);
    ended = withoutExhibits(outcomeOfError(error));
  }

  const { report: outcome, gallery } = ended;
  const { status, mode } = outcome;
  // Such a task expects that k-induction is too weak, which a proof does not contradict.
  const isBetter = mode === 'prove' && status === 'PASS' && !expected.includes('PASS') && expected.includes('UNKNOWN');
  const exitCode = expected.includes(status) || isBetter ? 0 : 1 << SBY_STATUSES.indexOf(status);
  const task = { name, ...outcome, exitCode, directory, seconds: Math.round(1000 * (clock.seconds - started)) / 1000 };
  const summary = summaryOf(task, isBetter);
  for (const line of summary) log(`summary: ${line}`);
  log(`DONE (${status}, rc=${exitCode})`);
  const project = basename(file, '.sby');
  await writeNeeded(join(directory, status), summary.map((line) => `${line}\n`).join(''));
  await writeNeeded(
    join(directory, `${project}${name === undefined ? '' : `_${name}`}.xml`),
    junitOf(task, project, expected, logged),
  );
  await writeNeeded(join(directory, 'status'), `${status} ${exitCode} ${Math.floor(task.seconds)}\n`);
  return { report: task, gallery };
}
