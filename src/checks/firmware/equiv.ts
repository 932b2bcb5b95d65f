import { contains, type Range } from '../../analyses/program-netlist/layout.ts';
import { ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import { Paths } from '../../analyses/program-netlist/paths.ts';
import type { State } from '../../analyses/program-netlist/state.ts';
import { type Target, variableNamed } from '../../analyses/program-netlist/target.ts';
import { type Deadline, isOver, unroll, type Unrolled } from '../../analyses/program-netlist/unroll.ts';
import { equal, partOf, type Value } from '../../analyses/program-netlist/values.ts';
import { FALSE, type Lit, not, type Word } from '../../model/aig/aig.ts';
import { InputError } from '../../model/errors.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { FirmwareReport } from '../../model/result/result.ts';
import { type Claim, claimsOf } from './claims.ts';
import { showDifference } from './difference.ts';
import { type FirmwareEquivOptions, validateFirmwareEquiv } from './options.ts';
import { runFirmware } from './run.ts';
import { ANYS, Follower, Leader, OUTPUTS } from './sequences.ts';

/** Whether the reads differ is only worth a warning, and so this many conflicts. */
const EFFORT_FOR_READS = 2000;

interface Miter {
  readonly programs: readonly [Unrolled, Unrolled];
  readonly leader: Leader;
  readonly follower: Follower;
}

/** Where a variable is in each program. */
function pairedVariable(targets: readonly Target[], name: string, flag: string): Range[] {
  const ranges = targets.map(({ program }) => variableNamed(program, name, flag));
  const [size, otherSize] = ranges.map(({ start, end }) => end - start);
  if (size === otherSize) return ranges;
  throw new InputError(
    `${flag}: '${name}' has ${size} bytes in ${targets[0].program.file}, and ${otherSize} in ${targets[1].program.file}`,
  );
}

/** The two start with the same arguments, control registers, `--any` variables and `--ram`. */
async function buildMiter(
  targets: readonly Target[],
  options: FirmwareEquivOptions,
  deadline: Deadline,
): Promise<Miter> {
  const paths = new Paths(() => isOver(deadline));
  const variables = (options.any ?? []).map((name) => pairedVariable(targets, name, '--any'));
  const first = new ProgramNetlist(targets[0], paths);
  const second = new ProgramNetlist(targets[1], paths, (address): Word | undefined => {
    const [there, here] = variables.find((ranges) => contains(ranges[1], address)) ?? [];
    if (there && here) return first.firstByte(there.start + address - here.start);
    return targets.every(({ layout }) => layout.regionAt(address)?.kind === 'ram')
      ? first.firstByte(address)
      : undefined;
  });
  const { isa } = targets[0];
  const shared = (index: number): Value | undefined =>
    isa === targets[1].isa && (isa.arguments.includes(index) || index >= isa.generalRegisters)
      ? first.firstRegisters[index]
      : undefined;
  const leader = new Leader(paths, options.compareReads ?? false);
  const halfway = { ...deadline, seconds: deadline.seconds / 2 };
  const a = await unroll(() => ({ netlist: first, environment: leader, state: first.firstState() }), options, halfway);
  const follower = new Follower(leader, first);
  const b = await unroll(
    () => ({ netlist: second, environment: follower, state: second.firstState(shared) }),
    options,
    deadline,
  );
  return { programs: [a, b], leader, follower };
}

/** Whether what is compared at the end differs, given that both get there. */
function finalMismatch(
  programs: readonly Unrolled[],
  ends: readonly State[],
  variables: readonly Range[][],
  compareResult?: boolean,
): Lit {
  const { builder } = programs[0].netlist;
  const results = ends.map(({ registers }, side) => registers[programs[side].netlist.target.isa.result]);
  const bytes = variables.flatMap((ranges) =>
    Array.from({ length: ranges[0].end - ranges[0].start }, (_, offset) =>
      ranges.map(({ start }, side) =>
        partOf(programs[side].netlist.wordIn(ends[side], start + offset), (start + offset) & 3, 1),
      ),
    ),
  );
  return builder.any([...(compareResult ? [results] : []), ...bytes].map(([a, b]) => not(equal(builder, a, b))));
}

function readsDiffer({ programs: [a, b], leader, follower }: Miter): boolean {
  const { paths, builder } = a.netlist;
  const { end } = b;
  if (!a.end || !end) return false;
  const missed = leader.sequences.flatMap((sequence) =>
    sequence === OUTPUTS || sequence === ANYS ? [] : follower.isBehind(end, sequence),
  );
  const differ = builder.all([a.end.path.active, end.path.active, builder.any([...missed, ...follower.extraReads])]);
  return typeof paths.oracle.exampleOf(differ, EFFORT_FOR_READS) === 'function';
}

function outputsClaim(
  miter: Miter,
  variables: readonly Range[][],
  labels: readonly string[],
  options: FirmwareEquivOptions,
): Claim {
  const { programs, follower } = miter;
  const [a, b] = programs;
  const { builder } = a.netlist;
  const [endA, endB] = programs.map(({ end }) => end?.path.active ?? FALSE);
  const isKept = not(builder.any(programs.flatMap(({ netlist }) => netlist.rejected)));
  const extra = builder.any(follower.extraOutputs);
  const certain = builder.any([
    builder.any(follower.mismatches),
    builder.and(extra, endA),
    b.end ? builder.and(endB, follower.isBehind(b.end, OUTPUTS)) : FALSE,
    a.end && b.end
      ? builder.all([endA, endB, finalMismatch(programs, [a.end, b.end], variables, options.compareResult)])
      : FALSE,
  ]);
  // One is still polling where the other has gone on. That is a difference if it would poll for ever.
  const suspect = builder.any([
    builder.and(extra, builder.any(a.netlist.waiting.map(({ active }) => active))),
    ...follower.lagging,
  ]);
  const pair = { netlists: programs.map(({ netlist }) => netlist), labels, options };
  return {
    info: { name: 'outputs', kind: 'equivalence' },
    target: builder.and(isKept, certain),
    doubt: builder.and(isKept, suspect),
    trigger: builder.and(endA, endB),
    async show(isTrue, outbox, file) {
      const shown = await showDifference(pair, isTrue, outbox, file);
      if (shown) return shown;
      if (isTrue(certain)) throw new Error('the programs do not differ on the inputs that were found');
      const message =
        'one program can make an output while the other is still polling, and it is not known whether that one follows';
      return { status: 'unknown', message, hint: 'raise --poll, or bound those loops with --bound' };
    },
  };
}

/** Proves that two programs make the same writes in the same order, whenever each address gives both the same sequence. */
export async function firmwareEquiv(
  first: string,
  second: string,
  options: FirmwareEquivOptions = {},
): Promise<FirmwareReport> {
  return (await illustratedFirmwareEquiv(first, second, options)).report;
}

export async function illustratedFirmwareEquiv(
  first: string,
  second: string,
  options: FirmwareEquivOptions,
): Promise<Illustrated<FirmwareReport>> {
  validateFirmwareEquiv([first, second], options);
  return runFirmware({
    command: 'firmware equiv',
    programs: [first, second],
    options,
    async build(targets, deadline, { warn }) {
      const variables = (options.compare ?? []).map((name) => pairedVariable(targets, name, '--compare'));
      const miter = await buildMiter(targets, options, deadline);
      const { programs } = miter;
      const labels =
        targets[0].name !== targets[1].name
          ? targets.map(({ name }) => name)
          : first !== second
            ? [first, second]
            : ['first', 'second'];
      const isSilent = ({ netlist }: Unrolled): boolean =>
        netlist.outputCount + netlist.gaps.length + netlist.faults.size === 0 &&
        !(options.compareReads && netlist.inputs.length > 0);
      if (programs.every(isSilent) && variables.length === 0 && !options.compareResult) {
        throw new InputError('neither program writes to a device, so there is nothing to compare', {
          hint: 'check --io, or compare something else with --compare-result or --compare VARIABLE',
        });
      }
      if (!options.compareReads && readsDiffer(miter))
        warn(
          'the programs can read a device a different number of times; if reading has an effect, add --compare-reads',
        );
      const own = programs.flatMap(({ netlist }, side) => claimsOf(netlist, `${labels[side]}:`));
      return {
        name: labels.join(' against '),
        programs,
        claims: [outputsClaim(miter, variables, labels, options), ...own],
      };
    },
  });
}
