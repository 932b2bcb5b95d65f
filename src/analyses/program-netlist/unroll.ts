/** Builds the netlist of a program. */
import { setImmediate as pause } from 'node:timers/promises';
import { Cells } from './cell.ts';
import { ControlFlow } from './control-flow.ts';
import { Footprint, Interrupts } from './interrupts.ts';
import type { Environment, ProgramNetlist } from './netlist.ts';
import type { Settings } from './settings.ts';
import type { State } from './state.ts';
import { SymbolicExecutor } from './symbolic-execution.ts';
import { LoopUnwinding } from './unwinding.ts';
import { freeBits, valueOf } from './values.ts';

export const DEFAULT_INSTRUCTIONS = 5_000_000;
export const DEFAULT_INTERRUPTS = 2;
export const MAX_GATES = 8_000_000;
const SLICE_MS = 50;

export interface Unrolled {
  readonly netlist: ProgramNetlist;
  /** The runs that return, merged. */
  readonly end?: State;
  readonly usedBounds: ReadonlySet<string>;
}

export interface Start {
  readonly netlist: ProgramNetlist;
  readonly environment: Environment;
  readonly state?: State;
}

/** When to stop unrolling, so as to leave time for the questions. */
export interface Deadline {
  readonly clock: { readonly stopped: string | undefined; readonly seconds: number };
  readonly seconds: number;
}

export const isOver = ({ clock, seconds }: Deadline): boolean => clock.stopped !== undefined || clock.seconds > seconds;

/** Each read gives any value, and writes go nowhere. */
export const freeEnvironment = ({ builder }: ProgramNetlist): Environment => ({
  read: (state, _, bytes) => ({ state, value: valueOf(freeBits(builder, 8 * bytes)) }),
  write: (state) => state,
});

async function unrollOnce(
  { netlist, environment, state }: Start,
  options: Settings,
  deadline: Deadline,
  footprint: Footprint,
): Promise<Unrolled> {
  const { instructions = DEFAULT_INSTRUCTIONS, interruptBound: bound = DEFAULT_INTERRUPTS } = options;
  const { target, builder } = netlist;
  const tools = {
    netlist,
    environment,
    flow: new ControlFlow(target),
    unwinding: new LoopUnwinding(netlist, environment, options),
  };
  const mostGates = builder.size + MAX_GATES;
  const advance = (walk: SymbolicExecutor, until = Infinity): boolean => {
    for (let count = 0; ; count++) {
      if (netlist.cells >= instructions) walk.abandon(`after ${instructions} instructions`, 'raise --instructions');
      else if (builder.size > mostGates) walk.abandon(`within ${MAX_GATES} gates`, 'bound it with --bound or --poll');
      else if (count % 4 === 0 && isOver(deadline)) walk.abandon('in the time allowed');
      if (!walk.step()) return false;
      if (count % 4 === 3 && performance.now() > until) return true;
    }
  };
  const interrupts =
    target.handlers.length > 0 ? new Interrupts({ tools, footprint, bound, finish: advance }) : undefined;
  const cells = new Cells(netlist, environment, interrupts);
  const { usedBounds } = tools.unwinding;
  if (!state) return { netlist, usedBounds };
  if (options.interruptsOff) cells.assign(state, target.isa.interrupts.disable);
  netlist.firstRegisters = state.registers.slice();

  const walk = new SymbolicExecutor({ ...tools, cells }, state, target.entry);
  while (advance(walk, performance.now() + SLICE_MS)) await pause();
  const ends = [...walk.ends.map((each) => each.state), ...netlist.idle];
  const returned = netlist.merge(environment.finish?.(ends) ?? ends);
  return { netlist, usedBounds, end: returned && cells.lastChance(returned) };
}

/** `begin` is called again whenever the handlers turn out to touch more than was known. */
export async function unroll(begin: () => Start, options: Settings, deadline: Deadline): Promise<Unrolled> {
  for (const footprint = new Footprint(); ;) {
    const known = footprint.extent;
    const unrolled = await unrollOnce(begin(), options, deadline, footprint);
    if (footprint.extent === known) return unrolled;
  }
}
