/** What the three firmware commands have in common. */
import { readTargets, type Target } from '../../analyses/program-netlist/target.ts';
import type { Deadline } from '../../analyses/program-netlist/unroll.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { FirmwareReport } from '../../model/result/result.ts';
import { Outbox } from '../../session/output/outbox.ts';
import { illustrated, type Session } from '../../session/session.ts';
import type { CoverifyOptions, FirmwareOptions } from './options.ts';
import { settle, type Subject } from './settle.ts';

/** The share of a time limit that unrolling may take. What it has by then is still searched for failures. */
const UNROLLING_SHARE = 0.7;

export interface Run {
  readonly command: FirmwareReport['command'];
  readonly programs: readonly string[];
  readonly rtl?: readonly string[];
  readonly options: FirmwareOptions & CoverifyOptions;
  /** Undefined if the run was stopped first. */
  build(
    targets: Target[],
    deadline: Deadline,
    session: Session,
  ): Promise<(Subject & { readonly assumptions?: readonly string[] }) | undefined>;
}

export function runFirmware({
  command,
  programs,
  rtl = [],
  options,
  build,
}: Run): Promise<Illustrated<FirmwareReport>> {
  return illustrated(options, async (session) => {
    const { clock, warn } = session;
    const targets = readTargets(programs, options);
    for (const { program } of targets) program.warnings.forEach(warn);
    const stem = [targets[0].name.replace(/\.elf$/i, ''), options.entry ?? [], command.split(' ')[1]].flat().join('_');
    const outbox = new Outbox(stem, [...programs, ...rtl], options, { signal: clock.signal, warn });
    const subject = await build(targets, { clock, seconds: UNROLLING_SHARE * (options.timeout ?? Infinity) }, session);
    if (!subject) return session.report(command, { results: [], assumptions: [] });

    for (const key of Object.keys(options.bounds ?? {}))
      if (!subject.programs.some(({ usedBounds }) => usedBounds.has(key)))
        warn(`--bound ${key} names no loop that a run goes round`);
    const results = await settle(subject, session, outbox);
    const bounds = subject.programs.flatMap(({ netlist }) => [...netlist.assumptions]);
    return session.report(command, {
      design: subject.name,
      results,
      assumptions: [...new Set([...(subject.assumptions ?? []), ...bounds])],
    });
  });
}
