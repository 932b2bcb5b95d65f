import { ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import { Paths } from '../../analyses/program-netlist/paths.ts';
import { DEFAULT_INTERRUPTS, freeEnvironment, isOver, unroll } from '../../analyses/program-netlist/unroll.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { FirmwareReport } from '../../model/result/result.ts';
import { claimsOf } from './claims.ts';
import { type FirmwareOptions, validateFirmware } from './options.ts';
import { runFirmware } from './run.ts';

/** Proves a program's assertions, and that it returns without a fault, whatever its devices give it. */
export async function firmwareProve(file: string, options: FirmwareOptions = {}): Promise<FirmwareReport> {
  return (await illustratedFirmwareProve(file, options)).report;
}

export async function illustratedFirmwareProve(
  file: string,
  options: FirmwareOptions,
): Promise<Illustrated<FirmwareReport>> {
  validateFirmware(file, options);
  return runFirmware({
    command: 'firmware prove',
    programs: [file],
    options,
    async build([target], deadline) {
      const program = await unroll(
        () => {
          const netlist = new ProgramNetlist(target, new Paths(() => isOver(deadline)));
          return { netlist, environment: freeEnvironment(netlist), state: netlist.firstState() };
        },
        options,
        deadline,
      );
      const bound = options.interruptBound ?? DEFAULT_INTERRUPTS;
      const sentence = `a run has at most ${bound} interrupt${bound > 1 ? 's' : ''}, and none interrupts a handler`;
      const assumptions = target.handlers.length > 0 ? [sentence] : [];
      return { name: target.name, programs: [program], claims: claimsOf(program.netlist), assumptions };
    },
  });
}
