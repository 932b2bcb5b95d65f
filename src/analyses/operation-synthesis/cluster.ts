/** From a cluster's plan to its control and the processes that it steers. */
import { basename } from 'node:path';
import type { Operation } from '../../frontends/itl/spec.ts';
import type { Term } from '../../frontends/itl/term.ts';
import { InputError, type Place } from '../../model/errors.ts';
import { groupBy } from '../../model/groups.ts';
import { type Automaton, MAX_EXTRA_STATES, multipleHot, subsets } from './automata.ts';
import { type Action, datapathOf, type Target } from './datapath.ts';
import { encode, type Encoding, estimatedSize, statesByAction } from './encoding.ts';
import { type Choice, Netlist, type Process } from './netlist.ts';
import type { Plan } from './plan.ts';
import { type Control, controlOf, type State } from './reduction.ts';

export type ControlStyle = 'multiple-hot' | 'deterministic';

/** With more positions than this, a register for each is not even weighed against a counter. */
const MANY_POSITIONS = 2000;
/** Multiple-hot control has far more states that cannot be reached, so proofs on it need invariants. It must be this much smaller. */
const HOT_HANDICAP = 1.5;

export interface Machine {
  readonly style: ControlStyle;
  readonly stateCount: number;
  readonly reset: Term;
  readonly encoding: Encoding;
  readonly processes: readonly Process[];
  /** For each operation, conditions of which one holds wherever the graph starts it. */
  readonly anchors: ReadonlyMap<Operation, readonly Term[]>;
}

export const origin = ({ file, line }: Place): string => `${basename(file)}:${line}`;

interface Candidate {
  readonly automaton: Automaton;
  /** What can be active together under it, if that is known. */
  readonly overlaps?: Automaton;
}

function candidateOf(plan: Plan, style: ControlStyle): Candidate | undefined {
  const automaton = style === 'deterministic' ? subsets(plan, true) : multipleHot(plan);
  return automaton && { automaton, overlaps: automaton.isDeterministic ? automaton : subsets(plan, false) };
}

function smallest(plan: Plan, wanted: ControlStyle | undefined): Candidate {
  const counted = wanted === 'multiple-hot' ? undefined : candidateOf(plan, 'deterministic');
  const isSettled = wanted === 'deterministic' || (counted && plan.positions.length > MANY_POSITIONS);
  const [first, second] = [counted, isSettled ? undefined : candidateOf(plan, 'multiple-hot')].filter(
    (each) => each !== undefined,
  );
  if (!first) {
    throw new InputError(
      `the ${wanted ?? 'control'} automaton would have more than ${MAX_EXTRA_STATES} states beyond its operations' cycles`,
      {
        place: plan.graph.reset.place,
        hint:
          wanted === 'deterministic'
            ? 'try --control multiple-hot, or let operations be told apart sooner'
            : 'let operations be told apart sooner',
      },
    );
  }
  const sizeOf = ({ automaton, overlaps }: Candidate): number => {
    const scratch = new Netlist(plan.terms, '', plan.graph.reset.place);
    const control = controlOf(plan, automaton, datapathOf(plan, scratch, overlaps));
    return estimatedSize(control) + scratch.registers.reduce((sum, { type }) => sum + type.width, 0);
  };
  return second && HOT_HANDICAP * sizeOf(second) < sizeOf(first) ? second : first;
}

function processOf(
  target: Target,
  actions: readonly [Action, State[]][],
  { terms, reset }: Plan,
  encoding: Encoding,
  netlist: Netlist,
): Process {
  const { signal, otherwise, atReset } = target;
  const choices = [...groupBy(actions, ([{ value }]) => value)].map(([value, alike]): Choice => {
    const when = terms.any(alike.map(([{ guard }, states]) => terms.all([encoding.isIn(states), guard])));
    const what =
      (value.value === undefined ? undefined : (signal.type.members?.get(value.value) ?? value.value)) ??
      value.signal?.name ??
      netlist.wires.get(value);
    const wish = target.isRegister
      ? `load_${signal.name}`
      : what === undefined
        ? `select_${signal.name}`
        : `${signal.name}_is_${String(what).toLowerCase()}`;
    const comment = [...new Set(alike.map(([{ place }]) => origin(place)))].slice(0, 3).join(', ');
    return { when: when.operands.length > 1 ? netlist.suggest(when, wish) : when, value, comment };
  });
  return {
    ...target,
    choices: [...(atReset ? [{ when: reset, value: atReset.value, comment: origin(atReset.place) }] : []), ...choices],
    otherwise: otherwise && { value: otherwise.value, comment: otherwise.place && origin(otherwise.place) },
  };
}

function anchorsOf({ states }: Control, { terms }: Plan, encoding: Encoding): Map<Operation, Term[]> {
  const anchors = new Map<Operation, Term[]>();
  for (const state of states)
    for (const { operation, pending } of state.beginnings)
      anchors.set(operation, [...(anchors.get(operation) ?? []), terms.all([encoding.isIn([state]), pending])]);
  return anchors;
}

/** `name` is for the counter, if there is one. */
export function machineOf(plan: Plan, netlist: Netlist, name: string, wanted: ControlStyle | undefined): Machine {
  const { automaton, overlaps } = smallest(plan, wanted);
  const datapath = datapathOf(plan, netlist, overlaps);
  const control = controlOf(plan, automaton, datapath);
  const encoding = encode(control, plan, netlist, name);
  const actions = groupBy(
    [...statesByAction(control)].sort(([a], [b]) => a.id - b.id),
    ([{ target }]) => target,
  );
  return {
    style: control.isDeterministic ? 'deterministic' : 'multiple-hot',
    stateCount: control.states.length,
    reset: plan.reset,
    encoding,
    processes: datapath.targets.map((target) => processOf(target, actions.get(target) ?? [], plan, encoding, netlist)),
    anchors: anchorsOf(control, plan, encoding),
  };
}
