/** Confirms that a run breaks an operation, with arithmetic on its values and none of the gates that found it. */
import { checkTrace } from '../../evidence/trace.ts';
import { evaluator } from '../../frontends/itl/meaning.ts';
import { formatCycle } from '../../frontends/itl/moment.ts';
import type { Fact, Operation } from '../../frontends/itl/spec.ts';
import { readingsOf, type Signal } from '../../frontends/itl/term.ts';
import { formatValue } from '../../frontends/itl/types.ts';
import { type Lit, TRUE } from '../../model/aig/aig.ts';
import { play } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { formatPlace } from '../../model/errors.ts';
import { numberOf } from '../../session/decider.ts';
import { type Machine, spanOf } from './machine.ts';

const MAX_VALUES_SHOWN = 6;

export interface Breach {
  /** The cycle of the run that is the operation's `t`. */
  readonly start: number;
  /** The cycle of the run in which the commitment fails. */
  readonly depth: number;
  readonly broken: Fact;
  readonly message: string;
  readonly details: string[];
}

/** The operation lies at the end of `trace`. With `constraints`, the run must also start in a first state and meet them. */
export function breachOf(machine: Machine, operation: Operation, trace: Trace, constraints?: readonly Lit[]): Breach {
  const { first, last } = spanOf(operation);
  const start = trace.length - 1 - last;
  const rows: Map<Signal, bigint>[] = [];
  const marks = machine.startOf(operation);
  let fault = constraints && checkTrace(machine.aig, constraints, { kind: 'safety', bad: TRUE }, trace);
  let cycle = -start;
  for (const valueOf of play(machine.aig, trace)) {
    const value = (lit: Lit): boolean => valueOf(lit) === 1;
    if (cycle >= first)
      rows.push(new Map(machine.block.signals.map((signal) => [signal, numberOf(machine.bitsOf(signal), value)])));
    if (marks.some((mark) => mark.cycle === cycle && !value(mark.lit))) fault = 'it does not follow a reset';
    cycle++;
  }
  if (start + first < 0) throw new Error(`the trace for ${operation.name} is too short`);
  const read = (signal: Signal, at: number): bigint => rows[at - first].get(signal) ?? 0n;
  const valueOf = evaluator(read);
  const isFalse = ({ term }: Fact): boolean => valueOf(term) === 0n;
  const cycleOf = (fact: Fact): number => fact.cycle ?? Math.max(fact.term.last, first);
  const [broken] = operation.commitments.filter(isFalse).sort((a, b) => cycleOf(a) - cycleOf(b));
  if (operation.assumptions.some(isFalse) || !broken) fault = 'it does not break the property';
  if (fault !== undefined) throw new Error(`the trace for ${operation.name} is not valid: ${fault}`);

  const at = cycleOf(broken);
  const values = readingsOf(broken.term)
    .filter(({ signal }) => !signal.type.element)
    .sort((a, b) => Math.abs(a.cycle - at) - Math.abs(b.cycle - at))
    .slice(0, MAX_VALUES_SHOWN)
    .map(
      (each) =>
        `${each.signal.name}=${formatValue(read(each.signal, each.cycle), each.signal.type)}${each.cycle === at ? '' : ` at ${formatCycle(each.cycle)}`}`,
    );
  return {
    broken,
    start,
    depth: Math.min(trace.length - 1, Math.max(0, start + at)),
    message: `\`${operation.name}\` breaks \`${broken.text}\`${broken.cycle === undefined ? '' : ` at ${formatCycle(at)}`}`,
    details: [`${formatPlace(broken.place)}${values.length > 0 ? `: ${values.join(', ')}` : ''}`],
  };
}
