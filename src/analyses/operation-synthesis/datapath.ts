/** What each position drives. */
import type { Signal, Term } from '../../frontends/itl/term.ts';
import { groupBy } from '../../model/groups.ts';
import type { Assignment } from './assignments.ts';
import type { Automaton } from './automata.ts';
import { type Claims, claimsOf, joined, Overlaps } from './claims.ts';
import type { Drive, Netlist } from './netlist.ts';
import type { Plan, Position } from './plan.ts';
import { Storage } from './storage.ts';

/** Some bits of a signal that are always driven together. */
export interface Target {
  readonly signal: Signal;
  readonly low: number;
  readonly width: number;
  readonly isRegister: boolean;
  /** What it gets when nothing drives it. A register without this keeps its value. */
  readonly otherwise?: Pick<Drive, 'value'> & Partial<Pick<Drive, 'place'>>;
  readonly atReset?: Pick<Drive, 'value' | 'place'>;
}

/** Equal ones are one object. */
export interface Action extends Pick<Drive, 'value' | 'guard' | 'place'> {
  readonly id: number;
  readonly target: Target;
}

export interface Datapath {
  readonly targets: readonly Target[];
  /** By the position's `id`. What a target gets anyway is left out. */
  readonly actions: readonly (readonly Action[])[];
  readonly conditions: readonly Term[];
}

type Placed = readonly [Position, Assignment];

interface Registered {
  readonly loads: readonly (readonly [Position, Assignment])[];
  readonly keeps: boolean;
  readonly atReset?: Assignment;
}

/**
 * A signal that only ever gets values from earlier cycles can be a register, and then stores those values itself. It is
 * loaded as soon as a value is known if nothing else needs it meanwhile, and otherwise in the last moment.
 */
function asRegister(
  { terms, start }: Plan,
  placed: readonly Placed[],
  overlaps: Overlaps | undefined,
): Registered | undefined {
  const atReset = placed.find(
    ([position, { value }]) => position === start.positions[0] && value.value !== undefined,
  )?.[1];
  const later = placed.filter(([, assignment]) => assignment !== atReset);
  const isPast = ({ signal, cycle, width, value, guard }: Assignment): boolean =>
    cycle > Math.max(0, value.last) && width === signal.type.width && guard === terms.true;
  // Constants come from the control's state, and a word of single bits from wherever those are kept.
  const isWorthIt = ({ value }: Assignment): boolean =>
    value.value === undefined && (value.operator !== 'concat' || later.length > 1);
  if (!overlaps || !later.every(([, each]) => isPast(each)) || !later.some(([, each]) => isWorthIt(each)))
    return undefined;
  for (const isEarly of [true, false]) {
    const claims: Claims = new Map();
    const loads = new Map<Position, Assignment>();
    // The cycles of a `during` are one claim.
    const spans = new Map<Position, Map<Term, Assignment>>();
    for (const [{ variant }, assignment] of later) {
      const { cycle, value } = assignment;
      const position = variant.positions[isEarly && value.last >= 0 ? value.last : cycle - 1];
      const values = spans.get(position) ?? new Map<Term, Assignment>();
      if (cycle > (values.get(value)?.cycle ?? 0)) spans.set(position, values.set(value, assignment));
    }
    const fits = [...spans].every(([position, values]) =>
      [...values.values()].every((assignment) => {
        const source = terms.shifted(assignment.value, -position.cycle);
        const isThere = source === terms.signal(assignment.signal, 0);
        if (!isThere) loads.set(position, assignment);
        return joined(
          claims,
          claimsOf(position.variant, isThere ? undefined : source, position.cycle, assignment.cycle),
        );
      }),
    );
    if (fits && overlaps.allows(new Map(), claims))
      return { loads: [...loads], keeps: [...claims.values()].includes('keep'), atReset };
  }
  return undefined;
}

/** If an important state is told by a signal's value, the signal must have another within an operation. */
function valueBetweenStates({ terms, graph }: Plan, signal: Signal, assigned: readonly Term[]): Term | undefined {
  const now = terms.signal(signal, 0);
  const { width } = signal.type;
  const tested = new Set<bigint | undefined>();
  for (const { assumptions } of graph.successors.keys()) {
    for (const { term } of assumptions) {
      for (const part of term.operator === 'and' ? term.operands : [term]) {
        const [subject, wanted] = part.operands;
        if (part === now || part === terms.not(now)) tested.add(BigInt(part === now));
        else if (part.operator === 'equal' && (subject.operator === 'extend' ? subject.operands[0] : subject) === now)
          tested.add(wanted.value);
      }
    }
  }
  const taken = new Set([...tested, ...assigned.map(({ value }) => value)]);
  const candidates = Array.from({ length: Math.min(2 ** width, taken.size + 1) }, (_, index) =>
    BigInt.asUintN(width, BigInt(~index)),
  );
  const free = candidates.find((value) => !taken.has(value)) ?? candidates.find((value) => !tested.has(value));
  return tested.size > 0 && free !== undefined ? terms.constant(free, width) : undefined;
}

function commonest(drives: readonly Drive[]): Drive {
  const groups = [...groupBy(drives, ({ value }) => value).values()];
  return groups.reduce((best, group) => (group.length > best.length ? group : best))[0];
}

/** `subsets` says which positions can be active together, if that is known. */
export function datapathOf(plan: Plan, netlist: Netlist, subsets: Automaton | undefined): Datapath {
  const { terms, positions } = plan;
  const overlaps = subsets && new Overlaps(plan, subsets);
  const storage = new Storage(plan, netlist, overlaps);
  const all = positions.flatMap((position) => position.assignments.map((each): Placed => [position, each]));
  const bySignal = [...groupBy(all, ([, { signal }]) => signal)].map(([signal, placed]) => {
    const registered = asRegister(plan, placed, overlaps);
    return { signal, registered, placed: registered?.loads ?? placed };
  });
  for (const position of positions) for (const condition of position.conditions) storage.need(condition, position);
  for (const [position, { value, guard }] of bySignal.flatMap(({ placed }) => placed)) {
    if (value.value === undefined) storage.need(value, position);
    if (guard !== terms.true) storage.need(guard, position);
  }
  const held = [...storage.allocate()].flatMap(([position, drives]) => drives.map((drive) => ({ ...drive, position })));
  const conditions = positions.map((position) => storage.conditionAt(position));

  const targets: Target[] = [];
  const actions = positions.map((): Action[] => []);
  let count = 0;
  const add = (target: Target, drives: readonly (Drive & { position: Position })[]): void => {
    targets.push(target);
    const known = new Map<string, Action>();
    for (const { value, guard, place, position } of drives) {
      if (value === target.otherwise?.value) continue;
      const action = known.get(`${value.id} ${guard.id}`) ?? { id: count++, target, value, guard, place };
      known.set(`${value.id} ${guard.id}`, action);
      actions[position.id].push(action);
    }
  };
  for (const { signal, registered, placed } of bySignal) {
    const drives = placed.map(([position, { low, value, guard, fact }]) => ({
      ...{ signal, low, position, place: fact.place },
      value: storage.at(value, position),
      guard: registered ? conditions[position.id] : storage.at(guard, position),
    }));
    const { width } = signal.type;
    if (registered) {
      const { keeps, atReset } = registered;
      const otherwise = keeps || drives.length === 0 ? undefined : commonest(drives);
      add(
        {
          signal,
          low: 0,
          width,
          isRegister: true,
          otherwise,
          atReset: atReset && { value: atReset.value, place: atReset.fact.place },
        },
        drives,
      );
      continue;
    }
    const edges = [...new Set([0, width, ...drives.flatMap(({ low, value }) => [low, low + value.width])])].sort(
      (a, b) => a - b,
    );
    const between = valueBetweenStates(
      plan,
      signal,
      drives.map(({ value }) => value),
    );
    edges.slice(0, -1).forEach((low, index) => {
      const size = edges[index + 1] - low;
      const own = drives.flatMap((drive) =>
        drive.low <= low && low < drive.low + drive.value.width
          ? { ...drive, value: terms.slice(drive.value, low - drive.low, size) }
          : [],
      );
      const otherwise = between
        ? { value: terms.slice(between, low, size) }
        : own.length > 0
          ? commonest(own)
          : { value: terms.constant(0n, size) };
      add({ signal, low, width: size, isRegister: false, otherwise }, own);
    });
  }
  for (const [signal, drives] of groupBy(held, (drive) => drive.signal))
    add({ signal, low: 0, width: signal.type.width, isRegister: true }, drives);
  return { targets, actions, conditions };
}
