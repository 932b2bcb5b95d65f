/** Runs two programs on the same inputs, and says how they differ. */
import { Interpreter, type Step, type Transfer } from '../../analyses/program-netlist/interpreter.ts';
import type { ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import { type Stimulus, stimulusOf } from '../../analyses/program-netlist/stimulus.ts';
import { type Target, variableNamed } from '../../analyses/program-netlist/target.ts';
import type { Valuation } from '../../model/problem/query.ts';
import { hex } from '../../model/program/instruction.ts';
import type { Outbox } from '../../session/output/outbox.ts';
import type { Shown } from './claims.ts';
import type { FirmwareEquivOptions } from './options.ts';
import { describeTransfer, Transcript } from './transcript.ts';

/** How far a program is run past the end of its netlist, to see whether it ever leaves a loop. */
const EXTRA_STEPS = 200_000;

type Event =
  | { readonly kind: 'output'; readonly step: Step; readonly transfer: Transfer }
  | { readonly kind: 'returned' | 'hung' | 'lost' };

class Side {
  readonly target: Target;
  readonly label: string;
  readonly interpreter: Interpreter;
  readonly transcript: Transcript;
  readonly #limit: number;

  constructor(target: Target, label: string, stimulus: Stimulus) {
    this.target = target;
    this.label = label;
    this.interpreter = new Interpreter(target, stimulus);
    this.transcript = new Transcript(target, stimulus, this.interpreter);
    this.#limit = stimulus.length + EXTRA_STEPS;
  }

  /** It hangs if a state comes back while the inputs stay the same (Brent's method). */
  next(withReads: boolean): Event {
    const { interpreter } = this;
    const stateOf = (): string => JSON.stringify([interpreter.progress, [...interpreter.memory]]);
    let seen: { pc: number; registers: string; rest: string } | undefined;
    for (let count = 1, step; interpreter.count < this.#limit && (step = interpreter.step()); count++) {
      this.transcript.add(step);
      const { transfer } = step;
      if (transfer && (withReads || transfer.kind === 'write')) return { kind: 'output', step, transfer };
      const { pc, registers } = interpreter;
      if (seen?.pc === pc && seen.registers === registers.join() && seen.rest === stateOf()) return { kind: 'hung' };
      if (count >= 16 && (count & (count - 1)) === 0) seen = { pc, registers: registers.join(), rest: stateOf() };
    }
    return { kind: interpreter.ending?.kind === 'returned' ? 'returned' : 'lost' };
  }

  describe(event: Event): string {
    const { label, target, interpreter } = this;
    if (event.kind === 'output')
      return `${label} ${describeTransfer(event.transfer)} in ${target.describe(event.step.instruction.address)}`;
    return event.kind === 'returned'
      ? `${label} returns`
      : `${label} waits for ever in ${target.describe(interpreter.pc)}`;
  }
}

function finalDifference(
  sides: readonly Side[],
  { compare = [], compareResult }: FirmwareEquivOptions,
): string | undefined {
  const told = (what: string, values: readonly string[]): string | undefined =>
    values[0] === values[1]
      ? undefined
      : `${what} is ${values[0]} in ${sides[0].label}, and ${values[1]} in ${sides[1].label}`;
  const result = told(
    'the result',
    sides.map(({ interpreter, target }) => hex(interpreter.registers[target.isa.result], 1)),
  );
  if (compareResult && result) return result;
  for (const name of compare) {
    const ranges = sides.map(({ target }) => variableNamed(target.program, name, '--compare'));
    for (let offset = 0; offset < ranges[0].end - ranges[0].start; offset++) {
      const bytes = sides.map(({ interpreter }, side) => hex(interpreter.byteAt(ranges[side].start + offset), 2));
      const sentence = told(`at the end, byte ${offset} of ${name}`, bytes);
      if (sentence) return sentence;
    }
  }
  return undefined;
}

/** Undefined if the two are not seen to differ. */
function firstDifference(sides: readonly Side[], options: FirmwareEquivOptions): string | undefined {
  const keyOf = (event: Event): string => (event.kind === 'output' ? describeTransfer(event.transfer) : '');
  for (let count = 1; ; count++) {
    const events = sides.map((side) => side.next(options.compareReads ?? false));
    if (events.some(({ kind }) => kind === 'lost')) return undefined;
    if (keyOf(events[0]) !== keyOf(events[1]))
      return `${options.compareReads ? 'access' : 'output'} ${count} differs: ${sides[0].describe(events[0])}, and ${sides[1].describe(events[1])}`;
    if (events[0].kind !== 'output')
      return events.every(({ kind }) => kind === 'returned') ? finalDifference(sides, options) : undefined;
  }
}

export interface Pair {
  readonly netlists: readonly ProgramNetlist[];
  readonly labels: readonly string[];
  readonly options: FirmwareEquivOptions;
}

export async function showDifference(
  { netlists, labels, options }: Pair,
  isTrue: Valuation,
  outbox: Outbox,
  file: string,
): Promise<Shown | undefined> {
  const stimuli = netlists.map((netlist) => stimulusOf(netlist, isTrue));
  const longer = (a: readonly number[] = [], b: readonly number[] = []): readonly number[] =>
    a.length >= b.length ? a : b;
  const addresses = stimuli.flatMap(({ reads }) => [...reads.keys()]);
  const reads = new Map(
    addresses.map((address) => [address, longer(...stimuli.map((each) => each.reads.get(address)))]),
  );
  const anys = longer(...stimuli.map((each) => each.anys));
  const sides = netlists.map(({ target }, side) => new Side(target, labels[side], { ...stimuli[side], reads, anys }));
  const message = firstDifference(sides, options);
  if (message === undefined) return undefined;
  return {
    message,
    executions: await Promise.all(
      sides.map(({ transcript }, side) => transcript.finish(outbox, `${file}.${side + 1}`)),
    ),
  };
}
