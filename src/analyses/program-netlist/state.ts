import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, TRUE, type Word } from '../../model/aig/aig.ts';
import type { Path } from './feasibility.ts';
import type { Memory } from './memory.ts';
import type { Paths } from './paths.ts';
import type { Value } from './values.ts';

/** One of a few numbers, each with the literal that says it is the one. */
export type Choice = ReadonlyMap<number, Lit>;

/** What a program netlist carries from cell to cell. It stands for all the runs on which `path` is active. */
export interface State {
  path: Path;
  readonly registers: Value[];
  readonly memory: Memory;
  /** How many interrupts have been taken. */
  interrupts: Value;
  /** For `equiv`: where in each sequence of accesses the run is. */
  positions: ReadonlyMap<number, Choice>;
  /** For `coverify`: the latches of the hardware, and the cycles that it has run. */
  latches: Word;
  cycles: Value;
}

export const copyOf = (state: State, path = state.path): State => ({
  ...state,
  path,
  registers: state.registers.slice(),
  memory: state.memory.copy(),
});

/** Before the first access of a sequence. */
export const START = -1;
export const AT_START: Choice = new Map([[START, TRUE]]);

function mergeChoices(builder: AigBuilder, selects: readonly Lit[], choices: readonly Choice[]): Choice {
  if (choices.every((choice) => choice === choices[0])) return choices[0];
  const merged = new Map<number, Lit>();
  choices.forEach((choice, index) => {
    for (const [key, guard] of choice)
      merged.set(key, builder.or(merged.get(key) ?? FALSE, builder.and(selects[index], guard)));
  });
  return merged.size === 1 ? new Map([...merged.keys()].map((key) => [key, TRUE])) : merged;
}

/** A merge cell. No run is in two of the states. `initial` gives a word of memory that has not been stored to. */
export function mergeStates(paths: Paths, states: readonly State[], initial: (address: number) => Value): State {
  const [first] = states;
  if (states.length === 1) return first;
  const { builder } = paths;
  const { path, selects } = paths.join(states.map((state) => state.path));
  const merged = (valueIn: (state: State) => Value): Value => paths.selections.merge(selects, states.map(valueIn));

  const memory = first.memory.copy();
  const differing = states.slice(1).flatMap((state, before) => state.memory.differencesFrom(states[before].memory));
  for (const address of new Set(differing))
    memory.set(
      address,
      merged((state) => state.memory.get(address) ?? initial(address)),
    );
  const sequences = new Set(states.flatMap(({ positions }) => [...positions.keys()]));
  const choicesIn = (sequence: number): Choice[] => states.map(({ positions }) => positions.get(sequence) ?? AT_START);

  return {
    path,
    memory,
    registers: first.registers.map((_, index) => merged(({ registers }) => registers[index])),
    interrupts: merged(({ interrupts }) => interrupts),
    positions: new Map(
      [...sequences].map((sequence) => [sequence, mergeChoices(builder, selects, choicesIn(sequence))]),
    ),
    latches: first.latches.map((_, latch) =>
      paths.selections.mergeBits(
        selects,
        states.map(({ latches }) => latches[latch]),
      ),
    ),
    cycles: merged(({ cycles }) => cycles),
  };
}
