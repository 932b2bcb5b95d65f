/** What is checked of every program: its own statements, and that it never faults. */
import { Interpreter, type Step } from '../../analyses/program-netlist/interpreter.ts';
import type { Fault, ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import { stimulusOf } from '../../analyses/program-netlist/stimulus.ts';
import type { Target } from '../../analyses/program-netlist/target.ts';
import { FALSE, type Lit } from '../../model/aig/aig.ts';
import { formatPlace } from '../../model/errors.ts';
import type { Evidence } from '../../model/problem/evidence.ts';
import type { Valuation } from '../../model/problem/query.ts';
import { hex, type Instruction } from '../../model/program/instruction.ts';
import type { PropertyInfo } from '../../model/result/result.ts';
import { sourceOf } from '../../session/explanation/presenter.ts';
import type { Outbox } from '../../session/output/outbox.ts';
import type { Conclusion, Details } from '../../session/result.ts';
import { type TimedStep, Transcript } from './transcript.ts';

/** What a run shows, once it has been repeated. `status` is set where that did not bear the failure out. */
export type Shown = Details & { readonly status?: 'unknown' };

/** What is known of the time after the netlist's end: the claim's own conclusion, or evidence that nothing is hit there. */
export type Beyond =
  Conclusion | { readonly status: 'holds'; readonly evidence: Evidence; readonly isTriggered: boolean };

export interface Claim {
  readonly info: PropertyInfo;
  /** The runs that fail it, or cover it. */
  readonly target: Lit;
  /** Runs that may fail it, which only `show` can tell. They count if there is no other. */
  readonly doubt?: Lit;
  /** The runs that put it to the test. */
  readonly trigger?: Lit;
  /** `file` is a name for what it writes. */
  show(isTrue: Valuation, outbox: Outbox, file: string): Promise<Shown>;
  /** Decides what comes after the netlist's end. It is called if nothing was found before, and can say that a proof is not vacuous. */
  beyond?(outbox: Outbox, file: string, needsTrigger: boolean): Promise<Beyond | undefined>;
}

const FAULT_NAMES: Readonly<Record<Fault, string>> = {
  instruction: 'legal_instructions',
  trap: 'no_traps',
  alignment: 'aligned_accesses',
  mapping: 'mapped_accesses',
  stack: 'no_stack_overflow',
  handler: 'handlers_keep_registers',
};

const HINTS: Partial<Record<Fault, string>> = {
  mapping: 'devices are named with --io, and further memory with --ram',
  stack: '--stack sets its size',
};

/** Adds what only the environment knows to each step of a run. */
export interface Observer {
  supports?(instruction: Instruction): boolean;
  see(step: Step): TimedStep;
  /** What else there is to show of the run so far. */
  finish?(outbox: Outbox, file: string): Promise<Shown>;
}

/** Repeats a run until `isDone` says so of a step, or until it ends. */
export function replay(
  netlist: ProgramNetlist,
  isTrue: Valuation,
  isDone: (step: TimedStep) => boolean,
  observer?: Observer,
): { interpreter: Interpreter; transcript: Transcript; last?: TimedStep } {
  const stimulus = stimulusOf(netlist, isTrue);
  const interpreter = new Interpreter(
    netlist.target,
    stimulus,
    (instruction) => observer?.supports?.(instruction) ?? true,
  );
  const transcript = new Transcript(netlist.target, stimulus, interpreter);
  for (let step; interpreter.count < stimulus.length && (step = interpreter.step());) {
    const last = interpreter.ending?.kind === 'fault' ? step : (observer?.see(step) ?? step);
    transcript.add(last);
    if (isDone(last)) return { interpreter, transcript, last };
  }
  return { interpreter, transcript };
}

/** The assertions and covers in the code, whether a run reaches them or not. */
function statementsIn(target: Target): Instruction[] {
  const functions = target.program.symbols.filter(({ kind }) => kind === 'function');
  return functions.flatMap(({ address, size }) => {
    const found: Instruction[] = [];
    for (
      let at = address, each;
      at < address + size && (each = target.decode(at, (byte) => target.layout.firstByte(byte)));
      at += each.size
    )
      if (each.action.kind === 'assert' || each.action.kind === 'cover') found.push(each);
    return found;
  });
}

function lineAt(target: Target, address: number): Shown {
  const place = target.program.placeOf(address);
  const line =
    place?.line === undefined
      ? undefined
      : sourceOf(place.file)
          ?.split('\n')
          .at(place.line - 1)
          ?.trim();
  return {
    ...(place && { source: formatPlace(place) }),
    ...(line && { explanation: { line: line.slice(0, 400), cycles: [], signals: [] } }),
  };
}

/** `prefix` goes before each name. */
export function claimsOf(netlist: ProgramNetlist, prefix = '', observe?: (isTrue: Valuation) => Observer): Claim[] {
  const { target, builder, statements, faults } = netlist;
  const { program } = target;
  const copies = new Map<string, Instruction[]>();
  const all = [...statementsIn(target), ...[...statements.values()].map(({ instruction }) => instruction)];
  for (const instruction of new Map(all.map((each) => [each.address, each])).values()) {
    const { address, action } = instruction;
    const place = program.placeOf(address);
    const where = place ? formatPlace(place) : (program.functionOf(address) ?? hex(address));
    const key = `${where} ${action.kind} ${'label' in action && action.label}`;
    copies.set(key, [...(copies.get(key) ?? []), instruction]);
  }

  const names = new Set<string>();
  const stated = [...copies.values()].map((instructions): Claim => {
    const records = instructions.flatMap(({ address }) => statements.get(address) ?? []);
    const { address, action } = records.at(0)?.instruction ?? instructions[0];
    const [kind, place] = [action.kind === 'cover' ? 'cover' : 'assert', program.placeOf(address)] as const;
    let name = `${prefix}${program.functionOf(address) ?? 'program'}.${kind}_${place?.line ?? hex(address, 1)}`;
    while (names.has(name)) name += "'";
    names.add(name);
    const isHit = ({ instruction, condition }: Step): boolean =>
      condition === (kind === 'cover') && instructions.some((each) => each.address === instruction.address);
    return {
      info: { name, kind, ...(place && { source: formatPlace(place) }) },
      target: builder.any(records.flatMap(({ hit }) => hit)),
      trigger: kind === 'assert' ? builder.any(records.flatMap(({ reached }) => reached)) : undefined,
      async show(isTrue, outbox, file) {
        const observer = observe?.(isTrue);
        const { transcript, last } = replay(netlist, isTrue, isHit, observer);
        if (!last) throw new Error(`the run that was found for ${name} does not bear it out`);
        const executions = [await transcript.finish(outbox, file)];
        return { ...(await observer?.finish?.(outbox, file)), ...lineAt(target, address), executions };
      },
    };
  });
  const lineOf = ({ info }: Claim): [string, number] => [
    info.source?.replace(/:\d+$/, '') ?? '',
    Number(/\d*$/.exec(info.source ?? '')?.[0]),
  ];
  stated.sort((a, b) => lineOf(a)[0].localeCompare(lineOf(b)[0]) || lineOf(a)[1] - lineOf(b)[1]);

  const kinds = (Object.keys(FAULT_NAMES) as Fault[]).filter(
    (fault) => fault !== 'handler' || target.handlers.length > 0,
  );
  const builtIn = kinds.map((fault): Claim => ({
    info: { name: prefix + FAULT_NAMES[fault], kind: 'safety' },
    target: builder.any(faults.get(fault) ?? [FALSE]),
    async show(isTrue, outbox, file) {
      const observer = observe?.(isTrue);
      const { interpreter, transcript } = replay(netlist, isTrue, () => false, observer);
      const { ending } = interpreter;
      if (ending?.kind !== 'fault' || ending.fault !== fault)
        throw new Error(`the run that was found for ${FAULT_NAMES[fault]} does not bear it out`);
      const executions = [await transcript.finish(outbox, file)];
      const shown = { ...(await observer?.finish?.(outbox, file)), ...lineAt(target, ending.address) };
      return { ...shown, message: ending.message, executions, ...(HINTS[fault] && { hint: HINTS[fault] }) };
    },
  }));
  return [...stated, ...builtIn];
}
