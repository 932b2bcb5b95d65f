import { ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import { Paths } from '../../analyses/program-netlist/paths.ts';
import { isOver, unroll } from '../../analyses/program-netlist/unroll.ts';
import { readCoreTiming } from '../../formats/core-timing/index.ts';
import type { Design } from '../../model/aig/design.ts';
import { InputError } from '../../model/errors.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { FirmwareReport } from '../../model/result/result.ts';
import { readRtlInput } from '../../session/input.ts';
import { connect } from './bus.ts';
import { claimsOf } from './claims.ts';
import { Cosimulation, traceOf } from './cosimulation.ts';
import { HardwareClaims } from './hardware-claims.ts';
import { Hardware } from './hardware.ts';
import { type CoverifyOptions, validateCoverify } from './options.ts';
import { runFirmware } from './run.ts';
import { Schedule } from './schedule.ts';

function requireCycles({ name, timing, exactSteps }: Design): void {
  if (timing?.model === 'event')
    throw new InputError(`${name} must run on one edge of the core's clock, but ${timing.reason}`);
  if (exactSteps !== undefined)
    throw new InputError(`${name} has a memory that is too large to follow cycle by cycle`, {
      hint: "leave the program's memory out; --ram stands in for it",
    });
}

/** Proves the assertions of a program, and of the RTL on its core's bus, with the core replaced by its timing. */
export async function firmwareCoverify(
  file: string,
  rtl: readonly string[],
  options: CoverifyOptions = {},
): Promise<FirmwareReport> {
  return (await illustratedFirmwareCoverify(file, rtl, options)).report;
}

export async function illustratedFirmwareCoverify(
  file: string,
  rtl: readonly string[],
  options: CoverifyOptions,
): Promise<Illustrated<FirmwareReport>> {
  validateCoverify(file, rtl, options);
  return runFirmware({
    command: 'firmware coverify',
    programs: [file],
    rtl,
    options,
    async build([target], deadline, session) {
      const { core: name = 'picorv32', reset = [], resetCycles = 1 } = options;
      const core = readCoreTiming(name, target.isa.groups);
      const design = await session.read(() => readRtlInput(rtl, options, session.clock));
      if (!design) return undefined;
      design.warnings.forEach(session.warn);
      requireCycles(design);
      const { bus, missing } = connect(design, core, options.bus);
      for (const port of missing) session.warn(`${design.name} has no port '${port}' for the bus`);
      const schedule = new Schedule(core, target);
      const system = { design, bus, schedule, start: (reset.length > 0 ? resetCycles : 0) + schedule.start };

      const netlist = new ProgramNetlist(target, new Paths(() => isOver(deadline)));
      const hardware = new Hardware(system, netlist, options);
      const limits = {
        ...options,
        unroll: options.unroll ?? (options.cycles === undefined ? undefined : options.cycles + 1),
      };
      const program = await unroll(
        () => ({ netlist, environment: hardware, state: hardware.begin(netlist.firstState()) }),
        limits,
        deadline,
      );
      const own = claimsOf(
        netlist,
        '',
        (isTrue) => new Cosimulation(system, traceOf(system, hardware, netlist, isTrue)),
      );
      return {
        name: `${target.name} on ${design.name}`,
        programs: [program],
        claims: [...new HardwareClaims(system, hardware, program, session).claims, ...own],
        assumptions: [
          `the core has the timing of ${name}, starts ${options.entry ?? 'main'} in cycle ${system.start}, and leaves the bus idle once that has ended`,
        ],
      };
    },
  });
}
