import { type Command, InvalidArgumentError } from 'commander';
import type { CoverifyOptions, FirmwareEquivOptions, FirmwareOptions } from '../checks/firmware/options.ts';
import { FIRMWARE } from '../report/firmware.ts';
import {
  collect,
  type Context,
  parseNumber,
  runShown,
  type ShownFlags,
  withCommonFlags,
  withShownFlags,
} from './command.ts';
import { withReportFlags } from './reports.ts';
import { type RtlFlags, withResetFlags, withRtlFlags, withRtlOptions } from './rtl-flags.ts';

type Bounds = FirmwareOptions['bounds'];
type Flags<Options> = ShownFlags & Options & { readonly bound?: Bounds; readonly interrupt?: string[] };

function collectBound(text: string, earlier: Bounds = {}): Bounds {
  const [, where, rounds] = /^(.+)=(\d+)$/s.exec(text) ?? [];
  if (where === undefined) throw new InvalidArgumentError('It needs a place and a number, as in uart.c:14=8.');
  return { ...earlier, [where]: Number(rounds) };
}

const withProgramFlags = (command: Command): Command =>
  command
    .option('--entry <function>', 'where a run starts; it ends when that returns (default: main)')
    .option('--io <range>', 'addresses of devices, as in 0x10000000-0x100000ff', collect)
    .option('--ram <range>', 'further memory, which starts with any contents', collect)
    .option('--stack <size|range>', 'the size of the stack, or its addresses (default: 64K)')
    .option('--any <variable>', 'let a global variable start with any value', collect)
    .option('--poll <n>', 'assume that each loop that waits for an input ends within n rounds', parseNumber)
    .option(
      '--bound <loop=n>',
      'assume that the loop at a function, file:line or address ends within n rounds',
      collectBound,
    )
    .option('--unroll <n>', 'give up on a loop after this many rounds', parseNumber)
    .option('--instructions <n>', 'give up after unrolling this many instructions', parseNumber);

function addProve(firmware: Command, context: Context): void {
  const command = firmware
    .command('prove')
    .description("prove a program's assertions, and that it never faults")
    .argument('<program>', 'an ELF file');
  withProgramFlags(command)
    .option('--interrupt <handler[:line]>', 'a function that may interrupt the program', collect)
    .option('--interrupt-bound <n>', 'the most interrupts in a run (default: 2)', parseNumber)
    .option('--interrupts-off', 'start with interrupts disabled, as after a reset');
  withReportFlags(withCommonFlags(command)).action(async (file: string, flags: Flags<FirmwareOptions>) => {
    const { json, html, junit, bound, interrupt, ...options } = flags;
    const { illustratedFirmwareProve } = await import('../checks/firmware/prove.ts');
    await runShown(context, { json, html, junit }, 'firmware prove', FIRMWARE, (run) =>
      illustratedFirmwareProve(file, { ...options, bounds: bound, interrupts: interrupt, ...run }),
    );
  });
}

function addEquiv(firmware: Command, context: Context): void {
  const command = firmware
    .command('equiv')
    .description('prove that two programs write the same sequence whenever they read the same')
    .argument('<first>', 'an ELF file')
    .argument('<second>', 'another');
  withProgramFlags(command)
    .option('--compare <variable>', 'also compare the last value of a global variable', collect)
    .option('--compare-result', 'also compare what the entry function returns')
    .option('--compare-reads', 'also compare the reads, and their order among the writes');
  withReportFlags(withCommonFlags(command)).action(
    async (first: string, second: string, flags: Flags<FirmwareEquivOptions>) => {
      const { json, html, junit, bound, ...options } = flags;
      const { illustratedFirmwareEquiv } = await import('../checks/firmware/equiv.ts');
      await runShown(context, { json, html, junit }, 'firmware equiv', FIRMWARE, (run) =>
        illustratedFirmwareEquiv(first, second, { ...options, bounds: bound, ...run }),
      );
    },
  );
}

function addCoverify(firmware: Command, context: Context): void {
  const command = firmware
    .command('coverify')
    .description('prove the assertions of a program and of the RTL on its bus, cycle by cycle')
    .argument('<program>', 'an ELF file')
    .argument('[files...]', 'the Verilog and SystemVerilog files of the peripherals');
  withProgramFlags(command)
    .option('--core <name|file>', "the core's timing: picorv32 (the default), picorv32-wait1 or a .json file")
    .option('--bus <prefix>', "what the names of the bus's ports begin with, where there is more than one")
    .option('--cycles <n>', 'search cycles 0 to n, and then stop', parseNumber);
  withShownFlags(withRtlFlags(withResetFlags(command))).action(
    async (file: string, files: string[], flags: Flags<CoverifyOptions> & RtlFlags) => {
      const { json, html, junit, bound, ...options } = flags;
      const { illustratedFirmwareCoverify } = await import('../checks/firmware/coverify.ts');
      await runShown(context, { json, html, junit }, 'firmware coverify', FIRMWARE, (run) =>
        illustratedFirmwareCoverify(file, files, { ...withRtlOptions(options), bounds: bound, ...run }),
      );
    },
  );
}

export function addFirmware(program: Command, context: Context): void {
  const firmware = program.command('firmware').description('verify RV32IMC programs as the machine runs them');
  for (const add of [addProve, addEquiv, addCoverify]) add(firmware, context);
}
