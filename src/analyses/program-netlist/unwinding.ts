/** Decides, each time that a loop comes back to its head, whether to go round again. */
import { basename } from 'node:path';
import { nodeOf, TRUE } from '../../model/aig/aig.ts';
import { hex } from '../../model/program/instruction.ts';
import type { Cells } from './cell.ts';
import type { Loop } from './control-flow.ts';
import { parseSize } from './layout.ts';
import type { Environment, ProgramNetlist } from './netlist.ts';
import type { Settings } from './settings.ts';
import { copyOf, type State } from './state.ts';
import { isSame, type Value } from './values.ts';

/** Without `unroll`: the rounds of a loop, of one that only waits, and of one that has no way out. */
export const ROUNDS = { any: 1024, wait: 64, endless: 16 };

/** One pass through a loop, from entering it to leaving it. */
export interface Visit {
  readonly loop: Loop;
  rounds: number;
  /** Those that did not merely compute with known values. */
  costlyRounds: number;
  /** Those since the last that was not a wait. */
  waits: number;
  /** How things stood at the start of this round. */
  start: { readonly state: State; readonly nodes: number; readonly inputs: number; readonly outputs: number };
}

export type Limits = Pick<Settings, 'poll' | 'bounds' | 'unroll'>;

/** Counts the rounds of each loop, and decides when to stop unwinding it. */
export class LoopUnwinding {
  /** The keys of `bounds` that have named a loop. */
  readonly usedBounds = new Set<string>();
  readonly #netlist: ProgramNetlist;
  readonly #environment: Environment;
  readonly #limits: Limits;
  readonly #bounds = new WeakMap<Loop, number>();

  constructor(netlist: ProgramNetlist, environment: Environment, limits: Limits) {
    this.#netlist = netlist;
    this.#environment = environment;
    this.#limits = limits;
  }

  enter(loop: Loop, state: State): Visit {
    return { loop, rounds: 0, costlyRounds: 0, waits: 0, start: this.#startAt(state) };
  }

  /** The instruction that speaks for a loop: the one that tests whether to go round, where that is plain. */
  addressOf({ head, latches }: Loop): number {
    return latches.findLast((latch) => this.#netlist.target.instructionAt(latch)?.action.kind === 'branch') ?? head;
  }

  describe(loop: Loop): string {
    return `the loop in ${this.#netlist.target.describe(this.addressOf(loop))}`;
  }

  /** Whether any of the state's runs go round again. The others are accounted for. */
  goesOn(visit: Visit, state: State, cells: Cells): boolean {
    const netlist = this.#netlist;
    const { loop, start } = visit;
    const { poll, unroll } = this.#limits;
    const { isTimed } = this.#environment;
    if (state.path !== start.state.path && !netlist.paths.mayBe(state.path.active)) return false;
    const isSilent = netlist.inputs.length === start.inputs && netlist.outputCount === start.outputs;
    visit.rounds++;
    if (!isSilent || netlist.builder.size > start.nodes) visit.costlyRounds++;
    const isWaiting = this.#isWait(visit, state);
    // A first round may seem to count, because it overwrites what came before the loop.
    visit.waits = isWaiting || visit.rounds === 1 ? visit.waits + 1 : 0;

    if (visit.rounds >= this.#boundOf(loop)) {
      netlist.rejected.push(state.path.active);
      netlist.assumptions.add(`${this.describe(loop)} ends within ${roundsOf(this.#boundOf(loop))}`);
      return false;
    }
    if (
      poll !== undefined &&
      isWaiting &&
      visit.waits >= poll &&
      this.#boundOf(loop) === Infinity &&
      !this.#keepsPolling(visit, state, poll)
    )
      return false;
    // Looking at every round would double the cost of a plain loop.
    if (
      isSilent &&
      Number.isInteger(Math.log2(visit.rounds)) &&
      this.#changes(start.state, state).every(([a, b]) => isSame(a, b))
    ) {
      if (isTimed) netlist.idle.push(state);
      else cells.giveUp(state, this.addressOf(loop), `${this.describe(loop)} can go on for ever`, ENDLESS_HINT);
      return false;
    }
    const isPolling = isWaiting && poll === undefined;
    const budget =
      unroll ?? (loop.isEndless && !isWaiting ? ROUNDS.endless : isPolling && !isTimed ? ROUNDS.wait : ROUNDS.any);
    if (visit.costlyRounds >= budget && this.#boundOf(loop) === Infinity) {
      const hint = isPolling
        ? POLL_HINT
        : loop.isEndless
          ? ENDLESS_HINT
          : `raise --unroll, or assume that it ends with --bound ${this.#nameOf(loop)}=N`;
      cells.giveUp(
        state,
        this.addressOf(loop),
        `${this.describe(loop)} has not ended after ${roundsOf(visit.rounds)}`,
        hint,
      );
      return false;
    }
    visit.start = this.#startAt(state);
    return true;
  }

  #startAt(state: State): Visit['start'] {
    const { builder, inputs, outputCount } = this.#netlist;
    return { state: copyOf(state), nodes: builder.size, inputs: inputs.length, outputs: outputCount };
  }

  #keepsPolling({ loop, start }: Visit, state: State, poll: number): boolean {
    const { paths, inputs, waiting, assumptions } = this.#netlist;
    const addresses = [...new Set(inputs.slice(start.inputs).flatMap(({ address }) => address ?? []))];
    const [stopped, rest] = paths.fork(state.path, this.#environment.mayStopPolling?.(state, addresses) ?? TRUE);
    if (stopped) {
      waiting.push({ active: stopped.active, addresses });
      assumptions.add(`${this.describe(loop)} polls for at most ${roundsOf(poll)}`);
    }
    if (rest) state.path = rest;
    return rest !== undefined;
  }

  /** A round that puts nothing out, counts nothing, and is followed by another because of what came in during it. */
  #isWait({ start }: Visit, state: State): boolean {
    const { builder, inputs, outputCount } = this.#netlist;
    if (outputCount > start.outputs || inputs.length === start.inputs || state.path === start.state.path) return false;
    if (this.#changes(start.state, state).some((pair) => pair.every((value) => typeof value === 'number')))
      return false;
    const read = new Set(
      inputs.slice(start.inputs).flatMap(({ value }) => (typeof value === 'number' ? [] : value.map(nodeOf))),
    );
    read.delete(0);
    const oldest = [...read].reduce((least, node) => Math.min(least, node), Infinity);
    const cone = new Set<number>();
    for (let path = state.path; path.parent && path.depth > start.state.path.depth; path = path.parent)
      cone.add(nodeOf(path.condition));
    for (const node of cone) {
      if (read.has(node)) return true;
      if (node > oldest && builder.isGate(node)) cone.add(nodeOf(builder.left(node))).add(nodeOf(builder.right(node)));
    }
    return false;
  }

  #changes(before: State, after: State): [Value, Value][] {
    const netlist = this.#netlist;
    const stored = after.memory
      .differencesFrom(before.memory)
      .map((at): [Value, Value] => [netlist.wordIn(before, at), netlist.wordIn(after, at)]);
    return [
      ...before.registers.map((value, index): [Value, Value] => [value, after.registers[index]]),
      ...stored,
    ].filter(([a, b]) => a !== b);
  }

  #nameOf(loop: Loop): string {
    const place = this.#netlist.target.program.placeOf(this.addressOf(loop));
    return place ? `${basename(place.file)}:${place.line}` : hex(this.addressOf(loop));
  }

  #boundOf(loop: Loop): number {
    let bound = this.#bounds.get(loop);
    if (bound !== undefined) return bound;
    const { program } = this.#netlist.target;
    const address = this.addressOf(loop);
    const place = program.placeOf(address);
    const isNamedBy = (key: string): boolean =>
      key === program.functionOf(address) ||
      parseSize(key) === address ||
      (!!place && `/${place.file}:${place.line}`.endsWith(`/${key}`));
    const matching = Object.entries(this.#limits.bounds ?? {}).filter(([key]) => isNamedBy(key));
    for (const [key] of matching) this.usedBounds.add(key);
    this.#bounds.set(loop, (bound = Math.min(...matching.map(([, rounds]) => rounds))));
    return bound;
  }
}

const roundsOf = (count: number): string => `${count} round${count === 1 ? '' : 's'}`;

const POLL_HINT = 'it waits for an input; --poll N assumes that every such wait ends within N rounds';
const ENDLESS_HINT = 'only a run that returns can be proved; name a function that does with --entry';
