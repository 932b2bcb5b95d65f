/** The registers of a control automaton: one for each state, or a counter. */
import { formatCycle } from '../../frontends/itl/moment.ts';
import type { Signal, Term } from '../../frontends/itl/term.ts';
import { vector } from '../../frontends/itl/types.ts';
import { groupBy } from '../../model/groups.ts';
import type { Action } from './datapath.ts';
import type { Netlist } from './netlist.ts';
import type { Plan, Position } from './plan.ts';
import type { Control, State } from './reduction.ts';

const NAMES_IN_COMMENT = 4;
/** An interval of no more blocks than this is matched bit by bit, since synthesis makes a carry chain of each comparison. */
const FEW_BLOCKS = 4;

export type Encoding = { readonly signals: readonly Signal[]; isIn(states: readonly State[]): Term } & (
  | { readonly kind: 'multiple-hot'; readonly registers: readonly { signal: Signal; isInitial: boolean; next: Term }[] }
  /** It counts up, but for the `jumps`. */
  | {
      readonly kind: 'counter';
      readonly first: Term;
      readonly jumps: readonly { from: Term; comment: string; edges: readonly { guard: Term; to: Term }[] }[];
    }
);

/** Those that start in it, or else the youngest. */
function leadersOf({ positions }: State): Position[] {
  const running = positions.filter(({ cycle, variant }) => cycle < variant.length);
  const starting = running.filter(({ cycle }) => cycle === 0);
  return [...new Set(starting.length > 0 ? starting : running.length > 0 ? running : positions)].sort(
    (a, b) => a.id - b.id,
  );
}

function nameOf(state: State): string {
  const [{ variant, cycle }] = leadersOf(state);
  return cycle === 0 ? `start_${variant.name}` : `${variant.name}_${cycle}`;
}

function commentOn(state: State): string {
  const groups = [...groupBy(leadersOf(state), ({ cycle }) => cycle)];
  const parts = groups.map(([cycle, positions]) => {
    const names = [...new Set(positions.map(({ variant }) => variant.operation.name))];
    return `${names.slice(0, NAMES_IN_COMMENT).join(', ')}${names.length > NAMES_IN_COMMENT ? ', …' : ''} at ${formatCycle(cycle)}`;
  });
  return parts.slice(0, NAMES_IN_COMMENT).join('; ') + (parts.length > NAMES_IN_COMMENT ? '; …' : '');
}

/** Each run of states gets consecutive numbers, so that a long operation needs no transition but the count. */
function numbered({ states }: Control): Map<State, number> {
  const numbers = new Map<State, number>();
  for (const first of [...states.filter(({ isInitial }) => isInitial), ...states])
    for (
      let state: State | undefined = first;
      state && !numbers.has(state);
      state = state.edges.findLast(({ to }) => !numbers.has(to))?.to
    )
      numbers.set(state, numbers.size);
  return numbers;
}

function intervalsOf(numbers: readonly number[]): [first: number, last: number][] {
  const intervals: [number, number][] = [];
  for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
    const open = intervals.at(-1);
    if (open?.[1] === number - 1) open[1] = number;
    else intervals.push([number, number]);
  }
  return intervals;
}

/** An interval as aligned blocks, each with the number of low bits that vary in it. */
function blocksOf(first: number, last: number): [start: number, free: number][] {
  const blocks: [number, number][] = [];
  for (let start = first; start <= last;) {
    let free = 0;
    while (start % (2 << free) === 0 && start + (2 << free) - 1 <= last) free++;
    blocks.push([start, free]);
    start += 1 << free;
  }
  return blocks;
}

const bitsFor = (count: number): number => Math.max(1, Math.ceil(Math.log2(count)));

const jumpsOf = (numbers: ReadonlyMap<State, number>): State[] =>
  [...numbers].flatMap(([state, number]) =>
    state.edges.some(({ to }) => numbers.get(to) !== number + 1) ? state : [],
  );

export function statesByAction({ states }: Control): Map<Action, State[]> {
  const found = new Map<Action, State[]>();
  for (const state of states)
    for (const action of state.actions) if (!found.get(action)?.push(state)) found.set(action, [state]);
  return found;
}

/** Roughly, flip-flops plus four-input tables, for the control and for the selects that it makes. */
export function estimatedSize(control: Control): number {
  const { states, isDeterministic } = control;
  const selects = [...statesByAction(control).values()];
  if (!isDeterministic) {
    const edges = states.flatMap((state) => state.edges);
    const inputs = edges.length - states.length + edges.filter(({ guard }) => guard.value === undefined).length;
    return states.length + (inputs + selects.reduce((sum, { length }) => sum + length - 1, 0)) / 3;
  }
  const [numbers, bits] = [numbered(control), bitsFor(states.length)];
  const intervals = selects.flatMap((each) => intervalsOf(each.map((state) => numbers.get(state) ?? 0)));
  const comparisons = intervals.reduce((sum, [first, last]) => sum + (first === last ? 1 : 2), 0);
  const transitions = jumpsOf(numbers).reduce((sum, { edges }) => sum + edges.length, 0);
  // Comparisons of one counter share most of their logic.
  return 2 * bits + ((comparisons + 2 * transitions) * bits) / 9;
}

function oneRegisterEach({ states }: Control, { terms }: Plan, netlist: Netlist): Encoding {
  const ordered = states.toSorted((a, b) => leadersOf(a)[0].id - leadersOf(b)[0].id);
  const signals = new Map(
    ordered.map((state) => [
      state,
      netlist.register(nameOf(state), vector(1), leadersOf(state)[0].variant.operation.place, commentOn(state)),
    ]),
  );
  const isIn = (some: readonly State[]): Term => {
    const wanted = new Set(some);
    return terms.any([...signals].flatMap(([state, signal]) => (wanted.has(state) ? terms.signal(signal, 0) : [])));
  };
  const sources = groupBy(
    ordered.flatMap((from) => from.edges.map((edge) => ({ ...edge, from }))),
    ({ to }) => to,
  );
  const registers = [...signals].map(([state, signal]) => {
    const ways = (sources.get(state) ?? []).map(({ from, guard }) =>
      terms.all([terms.signal(signals.get(from) as Signal, 0), guard]),
    );
    return { signal, isInitial: state.isInitial, next: terms.any(ways) };
  });
  return { kind: 'multiple-hot', signals: [...signals.values()], isIn, registers };
}

function counter(control: Control, { terms, graph }: Plan, netlist: Netlist, name: string): Encoding {
  const numbers = numbered(control);
  const width = bitsFor(numbers.size);
  const members = new Map([...numbers].map(([state, number]) => [BigInt(number), nameOf(state).toUpperCase()]));
  const signal = netlist.register(
    name,
    { ...vector(width), members },
    graph.reset.place,
    'the operation that runs, and its cycle',
  );
  const step = terms.signal(signal, 0);
  const constant = (number = 0): Term => terms.constant(BigInt(number), width);
  const within = ([first, last]: readonly number[]): Term => {
    const blocks = blocksOf(first, last);
    const isIn = ([start, free]: readonly number[]): Term =>
      free >= width
        ? terms.true
        : terms.test('equal', [
            terms.slice(step, free, width - free),
            terms.constant(BigInt(start >> free), width - free),
          ]);
    if (blocks.length <= FEW_BLOCKS) return terms.any(blocks.map(isIn));
    const from = first === 0 ? terms.true : terms.not(terms.test('less', [step, constant(first)]));
    return terms.all([
      from,
      last === 2 ** width - 1 ? terms.true : terms.not(terms.test('less', [constant(last), step])),
    ]);
  };
  return {
    kind: 'counter',
    signals: [signal],
    isIn: (states) => terms.any(intervalsOf(states.map((state) => numbers.get(state) ?? 0)).map(within)),
    first: constant(),
    jumps: jumpsOf(numbers).map((state) => ({
      from: constant(numbers.get(state)),
      comment: commentOn(state),
      edges: state.edges.map(({ guard, to }) => ({ guard, to: constant(numbers.get(to)) })),
    })),
  };
}

/** `name` is for a counter. */
export const encode = (control: Control, plan: Plan, netlist: Netlist, name: string): Encoding =>
  control.isDeterministic ? counter(control, plan, netlist, name) : oneRegisterEach(control, plan, netlist);
