/** Gives an automaton's nodes their actions, and merges those that need not be told apart. */
import type { Operation } from '../../frontends/itl/spec.ts';
import type { Term } from '../../frontends/itl/term.ts';
import { groupBy } from '../../model/groups.ts';
import { type Automaton, pendingOf } from './automata.ts';
import type { Action, Datapath } from './datapath.ts';
import type { Plan, Position } from './plan.ts';

/** An operation starts in a state, if `pending` comes true. */
export interface Beginning {
  readonly operation: Operation;
  readonly pending: Term;
}

export interface State {
  readonly id: number;
  /** Those that it stands for, for names and comments. */
  positions: Position[];
  actions: Action[];
  beginnings: Beginning[];
  edges: { readonly guard: Term; readonly to: State }[];
  isInitial: boolean;
  mergedInto?: State;
}

export interface Control {
  readonly isDeterministic: boolean;
  readonly states: readonly State[];
}

function resolved(state: State): State {
  let found = state;
  while (found.mergedInto) found = found.mergedInto;
  return found;
}

const unique = <Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] =>
  items.length < 2 ? [...items] : [...new Map(items.map((item) => [keyOf(item), item])).values()];

/** Merges the states that have one key. The order is such that one pass goes down a whole chain. */
function mergeBy(
  states: readonly State[],
  keyOf: (state: State) => string,
  absorb: (kept: State, gone: State) => void,
): void {
  const seen = new Map<string, State>();
  for (const state of states) {
    const key = keyOf(state);
    const kept = seen.get(key);
    if (!kept) seen.set(key, state);
    else {
      state.mergedInto = kept;
      kept.positions = [...kept.positions, ...state.positions];
      absorb(kept, state);
    }
  }
}

export function controlOf(
  plan: Plan,
  { nodes, initial, isDeterministic }: Automaton,
  { actions, conditions }: Datapath,
): Control {
  const { terms } = plan;
  const numbers = new Map([...plan.graph.successors.keys()].map((operation, index) => [operation, index]));
  const keyOf = ({ operation, pending }: Beginning): string => `${numbers.get(operation)}:${pending.id}`;
  const tidy = (state: State): State => {
    state.actions = unique(state.actions, ({ id }) => id).sort((a, b) => a.id - b.id);
    state.beginnings = unique(state.beginnings, keyOf);
    const edges = state.edges.map(({ guard, to }) => ({ guard, to: resolved(to) }));
    // The first that can be taken counts, so a last one to the same state makes its test needless.
    while (isDeterministic && edges.length > 1 && edges[edges.length - 2].to === edges[edges.length - 1].to)
      edges.splice(-2, 1);
    state.edges = isDeterministic ? edges : unique(edges, ({ guard, to }) => `${guard.id} ${to.id}`);
    return state;
  };
  let states = nodes.map(({ paths }, id): State => {
    const positions = [...new Set(paths.flat())];
    const beginnings = paths.flatMap((path) => {
      const { cycle, variant } = path[path.length - 1];
      return cycle === 0 && variant !== plan.start
        ? { operation: variant.operation, pending: pendingOf(plan, path) }
        : [];
    });
    return {
      id,
      positions,
      beginnings,
      actions: positions.flatMap((each) => actions[each.id]),
      edges: [],
      isInitial: initial.includes(id),
    };
  });
  for (const state of states) {
    state.edges = nodes[state.id].edges.map(({ tested, to }) => ({
      guard: terms.all(tested.map(({ id }) => conditions[id])),
      to: states[to],
    }));
  }

  const listOf = (parts: readonly string[]): string => (isDeterministic ? parts : [...new Set(parts)].sort()).join();
  const futureOf = (state: State): string => {
    const { actions, beginnings, edges } = tidy(state);
    return `${actions.map(({ id }) => id)} ${beginnings.map(keyOf).sort()} ${listOf(edges.map(({ guard, to }) => `${guard.id}>${to.id}`))}`;
  };
  for (let count = Infinity; states.length < count;) {
    count = states.length;
    // Those with the same future. One with none at all does nothing.
    mergeBy(states.toReversed(), futureOf, (kept, gone) => (kept.isInitial ||= gone.isInitial));
    states = states.filter((state) => !state.mergedInto).map(tidy);
    if (isDeterministic) continue;
    const isIdle = ({ actions, beginnings, edges }: State): boolean =>
      actions.length + beginnings.length + edges.length === 0;
    const idle = new Set(states.filter(isIdle));
    states = states.filter((state) => !idle.has(state));
    for (const state of states) state.edges = state.edges.filter(({ to }) => !idle.has(to));

    // Those with the same past, whose registers would always be equal.
    const sources = groupBy(
      states.flatMap((from) => from.edges.map((edge) => ({ ...edge, from }))),
      ({ to }) => to,
    );
    const pastOf = (state: State): string =>
      `${state.isInitial} ${listOf((sources.get(state) ?? []).map(({ guard, from }) => `${guard.id}<${resolved(from).id}`))}`;
    mergeBy(states, pastOf, (kept, gone) => {
      kept.actions.push(...gone.actions);
      kept.beginnings.push(...gone.beginnings);
      kept.edges.push(...gone.edges);
    });
    states = states.filter((state) => !state.mergedInto).map(tidy);
  }
  return { isDeterministic, states };
}
