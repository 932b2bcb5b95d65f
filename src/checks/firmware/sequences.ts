/**
 * Ties the accesses of two programs together: the k-th read of an address gives both the same value, and the k-th outputs
 * are compared.
 *
 * Counting accesses would take a multiplexer over every count at every cell, and after polling there are hundreds.
 * Instead, a place in a sequence is named by the first program's cell that fills it. That program notes which cell can
 * follow which, and the second steps along those links. Where the two are alike, one cell is left at each step, its active
 * bit replaces the second program's own, and the rest of the two netlists hashes to the same gates.
 */
import type { Environment, ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import type { Case, Paths } from '../../analyses/program-netlist/paths.ts';
import { AT_START, type State } from '../../analyses/program-netlist/state.ts';
import { equal, freeBits, type Value } from '../../analyses/program-netlist/values.ts';
import { FALSE, type Lit, not, TRUE } from '../../model/aig/aig.ts';
import type { Width } from '../../model/program/instruction.ts';

/** Each address that is read is a sequence, and so are these. */
export const [OUTPUTS, ANYS] = [-1, -2];
/** The place after the first program's last access. */
const BEYOND = -2;

interface Cell {
  readonly active: Lit;
  /** What it is, apart from its value. */
  readonly signature: string;
  readonly value: Value;
}

const signatureOf = (kind: string, address: number, bytes: Width): string => [kind, address, bytes].join();

/** The first program's side. */
export class Leader implements Environment {
  readonly cells: Cell[] = [];
  readonly comparesReads: boolean;
  readonly #paths: Paths;
  /** By sequence and place: the cells that can come next, and when each does. */
  readonly #links = new Map<number, Map<number, Case<number>[]>>();

  constructor(paths: Paths, comparesReads: boolean) {
    this.#paths = paths;
    this.comparesReads = comparesReads;
  }

  get sequences(): number[] {
    return [...this.#links.keys()];
  }

  read(state: State, address: number, bytes: Width): { state: State; value: Value } {
    if (this.comparesReads) this.#append(state, OUTPUTS, signatureOf('read', address, bytes), 0);
    return { state, value: this.#append(state, address, '', freeBits(this.#paths.builder)) };
  }

  any(state: State): Value {
    return this.#append(state, ANYS, '', freeBits(this.#paths.builder));
  }

  write(state: State, address: number, bytes: Width, value: Value): State {
    this.#append(state, OUTPUTS, signatureOf('write', address, bytes), value);
    return state;
  }

  /** The cells that can come after a state's place in a sequence, each with when it does. */
  after({ positions }: State, sequence: number): Map<number, Lit> {
    const { builder } = this.#paths;
    const next = new Map<number, Lit>();
    for (const [place, isThere] of positions.get(sequence) ?? AT_START)
      for (const { key, guard } of this.#links.get(sequence)?.get(place) ?? [])
        next.set(key, builder.or(next.get(key) ?? FALSE, builder.and(isThere, guard)));
    return next;
  }

  #append(state: State, sequence: number, signature: string, value: Value): Value {
    const { active } = state.path;
    const key = this.cells.push({ active, signature, value }) - 1;
    const links = this.#links.get(sequence) ?? new Map<number, Case<number>[]>();
    this.#links.set(sequence, links);
    for (const [place, isThere] of state.positions.get(sequence) ?? AT_START) {
      const link = { key, guard: this.#paths.builder.and(active, isThere) };
      if (!links.get(place)?.push(link)) links.set(place, [link]);
    }
    state.positions = new Map(state.positions).set(sequence, new Map([[key, TRUE]]));
    return value;
  }
}

/** The second program's side. */
export class Follower implements Environment {
  /** Runs in which both make an output at one place, and those differ. */
  readonly mismatches: Lit[] = [];
  /** Runs in which this program makes an output, or a read, that the first has not made. */
  readonly extraOutputs: Lit[] = [];
  readonly extraReads: Lit[] = [];
  /** Runs in which this program is still polling, and the first has made a further output. */
  readonly lagging: Lit[] = [];
  readonly #leader: Leader;
  readonly #first: ProgramNetlist;
  readonly #paths: Paths;
  readonly #unfollowed = new Map<number, Lit>();

  constructor(leader: Leader, first: ProgramNetlist) {
    this.#leader = leader;
    this.#first = first;
    this.#paths = first.paths;
  }

  read(state: State, address: number, bytes: Width): { state: State; value: Value } | undefined {
    const { builder } = this.#paths;
    const places = this.#advance(state, address);
    const isBeyond = places.find(({ key }) => key === BEYOND)?.guard ?? FALSE;
    const [, kept] = this.#paths.fork(state.path, builder.and(isBeyond, this.#isUnfollowed(address)));
    if (!kept) return undefined;
    state.path = kept;
    this.extraReads.push(builder.and(kept.active, isBeyond));
    if (this.#leader.comparesReads) this.#output(state, signatureOf('read', address, bytes), 0);
    return { state, value: this.#valueAt(places) };
  }

  any(state: State): Value {
    return this.#valueAt(this.#advance(state, ANYS));
  }

  write(state: State, address: number, bytes: Width, value: Value): State {
    this.#output(state, signatureOf('write', address, bytes), value);
    return state;
  }

  /** A compiler may have moved a poll out of the loop, so rounds count only once the first program's reads are used up. */
  mayStopPolling(state: State, addresses: readonly number[]): Lit {
    const { builder } = this.#paths;
    const beyond = addresses.map((address) => state.positions.get(address)?.get(BEYOND) ?? FALSE);
    const mayStop = addresses.length === 0 ? TRUE : builder.any(beyond);
    this.lagging.push(builder.all([state.path.active, mayStop, this.isBehind(state, OUTPUTS)]));
    return mayStop;
  }

  /** Whether the first program goes further in a sequence than this state has. */
  isBehind(state: State, sequence: number): Lit {
    return this.#paths.builder.any([...this.#leader.after(state, sequence).values()]);
  }

  /** The runs in which the first program would have read on, had it not been left. */
  #isUnfollowed(address: number): Lit {
    const { builder, waiting, gaps } = this.#first;
    const left = (): Lit[] =>
      [...waiting.filter(({ addresses }) => addresses.includes(address)), ...gaps].map(({ active }) => active);
    const lit = this.#unfollowed.get(address) ?? builder.any(left());
    this.#unfollowed.set(address, lit);
    return lit;
  }

  #valueAt(places: readonly Case<number>[]): Value {
    const { builder } = this.#paths;
    const values = places.map(({ key }) => (key === BEYOND ? freeBits(builder) : this.#leader.cells[key].value));
    return places.length === 0
      ? 0
      : this.#paths.selections.merge(
          places.map(({ guard }) => guard),
          values,
        );
  }

  #output(state: State, signature: string, value: Value): void {
    const { builder } = this.#paths;
    for (const { key, guard } of this.#advance(state, OUTPUTS)) {
      const isHere = builder.and(state.path.active, guard);
      const cell = key === BEYOND ? undefined : this.#leader.cells[key];
      if (!cell) this.extraOutputs.push(isHere);
      else
        this.mismatches.push(
          builder.and(isHere, cell.signature === signature ? not(equal(builder, cell.value, value)) : TRUE),
        );
    }
  }

  /** Moves a state on in a sequence, and gives the places that it can then be at. */
  #advance(state: State, sequence: number): Case<number>[] {
    const paths = this.#paths;
    const next = this.#leader.after(state, sequence);
    const all = [...next, [BEYOND, not(paths.builder.any([...next.values()]))] as const].map(([key, guard]) => ({
      key,
      guard,
    }));
    const { found, rest } = paths.cases(
      state.path,
      (example) => all.find(({ guard }) => example(guard)) as Case<number>,
    );
    const places = rest === FALSE ? found : all;
    if (places.length === 1 && places[0].key !== BEYOND)
      paths.rename(state.path, this.#leader.cells[places[0].key].active);
    state.positions = new Map(state.positions).set(sequence, new Map(places.map(({ key, guard }) => [key, guard])));
    return places;
  }
}
