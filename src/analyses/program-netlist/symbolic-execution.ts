/**
 * Symbolic execution with path merging, which builds a program netlist (Villarraga, "Formal verification of
 * firmware-based system-on-chip modules"). It unrolls a function and all that it calls. It always goes on with the
 * earliest path, so no path reaches an instruction that has been dealt with.
 */
import type { Instruction } from '../../model/program/instruction.ts';
import type { Cells, Successor } from './cell.ts';
import type { ControlFlow, Loop, Order } from './control-flow.ts';
import type { Environment, ProgramNetlist } from './netlist.ts';
import type { State } from './state.ts';
import type { LoopUnwinding, Visit } from './unwinding.ts';

export const MAX_CALL_DEPTH = 10_000;

interface Arrival extends Successor {
  readonly from?: number;
}

/** One call of a function. */
interface Frame {
  readonly entry: number;
  /** The call, and the instruction after it. */
  readonly site?: number;
  readonly returnAddress?: number;
  readonly caller?: Frame;
  order: Order;
  /** By their positions in the order. */
  waiting: Map<number, Arrival[]>;
  /** The loops that it is in, the outermost first. */
  visits: Visit[];
}

/** The innermost call that comes back to an address. After a `longjmp` it is not the frame itself. */
function returningTo(innermost: Frame, address: number): Frame | undefined {
  let frame: Frame | undefined = innermost;
  while (frame && frame.returnAddress !== address) frame = frame.caller;
  return frame;
}

export interface Tools {
  readonly netlist: ProgramNetlist;
  readonly environment: Environment;
  readonly flow: ControlFlow;
  readonly unwinding: LoopUnwinding;
  readonly cells: Cells;
}

export class SymbolicExecutor {
  /** The states that have returned, and the instruction by which each did. */
  readonly ends: { readonly state: State; readonly instruction: Instruction }[] = [];
  readonly #tools: Tools;
  readonly #frames: Frame[] = [];

  constructor(tools: Tools, state: State, entry: number) {
    this.#tools = tools;
    this.#call({ state, address: entry });
  }

  /** Adds one cell, or returns false if there is none left to add. */
  step(): boolean {
    const frames = this.#frames;
    while (frames.length > 0 && frames[frames.length - 1].waiting.size === 0) frames.pop();
    if (frames.length === 0) return false;
    const frame = frames[frames.length - 1];
    const { netlist, cells, unwinding } = this.#tools;
    let position = Infinity;
    for (const each of frame.waiting.keys()) position = Math.min(position, each);
    const arrivals = frame.waiting.get(position) ?? [];
    frame.waiting.delete(position);
    const states = arrivals.length === 1 ? [arrivals[0].state] : this.#merged(arrivals.map(({ state }) => state));
    const whole = (): State => netlist.merge(states) as State;
    const { address, loop } = frame.order.stops[position];
    this.#enter(frame, loop, whole);
    if (loop?.end === position) {
      if (unwinding.goesOn(frame.visits[frame.visits.length - 1], whole(), cells))
        this.#send(
          frame,
          states.map((state) => ({ state, address })),
        );
      return true;
    }
    for (const state of states) {
      const instruction = cells.fetch(state, address);
      if (instruction) this.#route(frame, instruction, cells.run(state, instruction));
    }
    return true;
  }

  #merged(states: readonly State[]): State[] {
    const { netlist, environment } = this.#tools;
    return (environment.groupsOf?.(states) ?? [states]).map((group) => netlist.merge(group) as State);
  }

  /** Gives up every path that is left, and blames the loop that has gone round most. */
  abandon(reason: string, hint?: string): void {
    const { netlist, unwinding } = this.#tools;
    const visits = this.#frames.flatMap((frame) => frame.visits);
    const longest = visits.toSorted((a, b) => b.rounds - a.rounds).at(0);
    for (const { state, address } of this.#frames.splice(0).flatMap(({ waiting }) => [...waiting.values()].flat())) {
      const culprit = longest ? unwinding.describe(longest.loop) : netlist.target.describe(address);
      const at = longest ? unwinding.addressOf(longest.loop) : address;
      netlist.gaps.push({
        active: state.path.active,
        address: at,
        message: `${culprit} has not ended ${reason}`,
        hint,
      });
    }
  }

  /** Brings `visits` into line with the loops around a stop. */
  #enter(frame: Frame, innermost: Loop | undefined, state: () => State): void {
    if (frame.visits.at(-1)?.loop === innermost) return;
    const loops: Loop[] = [];
    for (let loop = innermost; loop; loop = loop.parent) loops.unshift(loop);
    frame.visits = loops.map((loop, depth) =>
      frame.visits.at(depth)?.loop === loop ? frame.visits[depth] : this.#tools.unwinding.enter(loop, state()),
    );
  }

  #route(frame: Frame, instruction: Instruction, successors: readonly Successor[]): void {
    const { address: from, size, action } = instruction;
    if (action.kind !== 'jump') return this.#send(frame, successors, from);
    const { netlist, cells } = this.#tools;
    const staying = successors.filter((successor) => {
      const { state, address } = successor;
      const callee = action.role === 'return' ? returningTo(frame, address) : undefined;
      if (address === netlist.target.layout.exit) this.ends.push({ state, instruction });
      else if (callee?.caller) this.#send(callee.caller, [successor], callee.site);
      else if (action.role !== 'call') return true;
      else if (this.#frames.length >= MAX_CALL_DEPTH)
        cells.giveUp(state, from, `the calls in ${netlist.target.describe(from)} go more than ${MAX_CALL_DEPTH} deep`);
      else this.#call(successor, from, (from + size) >>> 0, frame);
      return false;
    });
    this.#send(frame, staying, from);
  }

  #call(arrival: Successor, site?: number, returnAddress?: number, caller?: Frame): void {
    const order = this.#tools.flow.orderOf(arrival.address);
    const frame: Frame = { entry: arrival.address, site, returnAddress, caller, order, waiting: new Map(), visits: [] };
    this.#frames.push(frame);
    this.#send(frame, [arrival]);
  }

  #send(frame: Frame, successors: readonly Successor[], from?: number): void {
    const isNew = ({ address }: Successor): boolean => frame.order.positionOf(from, address) === undefined;
    if (from !== undefined && successors.some(isNew)) {
      const arrivals = [...frame.waiting.values()].flat();
      frame.order = this.#tools.flow.withEdges(
        frame.entry,
        from,
        successors.map(({ address }) => address),
      );
      frame.waiting = new Map();
      for (const arrival of arrivals) this.#send(frame, [arrival], arrival.from);
    }
    for (const { state, address } of successors) {
      const position = frame.order.positionOf(from, address) as number;
      const arrival = { state, address, from };
      if (!frame.waiting.get(position)?.push(arrival)) frame.waiting.set(position, [arrival]);
    }
  }
}
