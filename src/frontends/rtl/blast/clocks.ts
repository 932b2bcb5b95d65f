import { FALSE, type Lit, not, notIf, TRUE } from '../../../model/aig/aig.ts';
import type { Assumption } from '../../../model/aig/design.ts';
import { InputError } from '../../../model/errors.ts';
import { Clocking } from '../../../model/netlist/clocking.ts';
import { suggestion } from '../../../model/suggestion.ts';
import * as words from '../../../model/word/gates.ts';
import type { AssertionProbe, FunctionProbe } from '../probe.ts';
import type { Net } from '../yosys/netlist.ts';
import type { ProbeCell } from './probe-cells.ts';
import { type Clock, clockAt, clockKey, type TimingAnalysis } from './timing.ts';
import type { Wiring } from './wiring.ts';

export interface ResetOptions {
  /** Inputs of the top module. A leading `!` or `~` marks one that is active low. */
  readonly reset?: readonly string[];
  readonly resetCycles?: number;
}

/** Drives the top module's inputs, and turns clocks into `Clocking`s. */
export class Clocks {
  /** True in step 0 alone. */
  readonly firstStep: Lit;
  /** True once the reset is over. */
  readonly checking: Lit;
  readonly hasReset: boolean;
  readonly stepIsCycle: boolean;
  /** Ticks in every step. */
  readonly everyStep: Clocking;
  /** That each input clock keeps running. */
  readonly assumptions: Assumption[] = [];
  readonly #wiring: Wiring;
  readonly #timing: TimingAnalysis;
  readonly #resetNets = new Set<Net>();
  readonly #clockings = new Map<string, Clocking>();

  constructor(wiring: Wiring, timing: TimingAnalysis, { reset = [], resetCycles = 1 }: ResetOptions) {
    const { builder, netlist } = wiring;
    this.#wiring = wiring;
    this.#timing = timing;
    this.everyStep = new Clocking(builder);
    this.firstStep = not(this.everyStep.hasTicked);
    this.hasReset = reset.length > 0;
    this.stepIsCycle = timing.reason === undefined;

    const resets = new Map(reset.map((name) => this.#resetInput(name)));
    const running = timing.clocks.filter(({ net }) => netlist.inputNets.has(net) && !resets.has(net));
    if (this.stepIsCycle) {
      // What is sampled is the level just before the edge.
      for (const { net, edge } of running) wiring.set(net, edge === 'posedge' ? FALSE : TRUE);
    }
    for (const net of netlist.inputNets) if (!resets.has(net)) wiring.set(net, builder.input());
    if (!this.stepIsCycle && !timing.clocksMayStop) {
      const fairness = running.flatMap(({ net }) => [wiring.bit(net), not(wiring.bit(net))]);
      this.assumptions.push({ name: 'the clocks keep running', always: TRUE, fairness: [...new Set(fairness)] });
    } else if (this.stepIsCycle && timing.clocks.some(({ net }) => resets.has(net))) {
      throw new InputError('--reset names the clock of the design');
    }

    this.checking = this.hasReset ? this.#cyclesPassed(resetCycles, running) : TRUE;
    for (const [net, activeLow] of resets) wiring.set(net, notIf(this.checking, !activeLow));
  }

  /** True in a step that the clock's edge leads into. Where a step is a cycle there is no such literal. */
  edgeOf({ net, edge, isGlobal }: Clock): Lit | undefined {
    if (this.stepIsCycle) return undefined;
    if (isGlobal) return not(this.firstStep);
    const { builder } = this.#wiring;
    const level = this.#wiring.bit(net);
    const changed = builder.and(not(this.firstStep), builder.xor(level, this.everyStep.past(level, FALSE)));
    return edge === 'edge' ? changed : builder.and(changed, notIf(level, edge === 'negedge'));
  }

  of(clock: Clock, gate: Lit = TRUE): Clocking {
    if ((this.stepIsCycle || clock.isGlobal) && gate === TRUE) return this.everyStep;
    const key = `${clockKey(clock)} ${gate}`;
    let clocking = this.#clockings.get(key);
    if (!clocking) {
      const { builder, netlist } = this.#wiring;
      const mayStop = this.#timing.clocksMayStop || !netlist.inputNets.has(clock.net) || this.#resetNets.has(clock.net);
      clocking = new Clocking(builder, { edge: clock.isGlobal ? undefined : this.edgeOf(clock), gate, mayStop });
      this.#clockings.set(key, clocking);
    }
    return clocking;
  }

  ofProbe({ probe, values }: ProbeCell<AssertionProbe | FunctionProbe>): Clocking {
    const { netlist } = this.#wiring;
    const { place } = probe;
    const named = new Set(
      probe.clocks.map(({ signal, edge, gate }) => {
        const clock = clockAt(netlist, values[signal][0], edge);
        return this.of(clock, gate === undefined ? TRUE : this.#wiring.bit(values[gate][0]));
      }),
    );
    if (named.size > 1) {
      throw new InputError('a property with more than one clock is not supported', {
        place,
        hint: 'write one assertion for each clock',
      });
    }
    const { clocks, usesGlobalClock } = this.#timing;
    const [only] = clocks;
    if (named.size === 0 && !this.stepIsCycle && clocks.length > (usesGlobalClock ? 0 : 1)) {
      const hint = "give it a clock, as in '@(posedge clk)', or declare a 'default clocking'";
      throw new InputError('this has no clock, and the design has several', { place, hint });
    }
    return [...named][0] ?? (only ? this.of(only) : this.everyStep);
  }

  #resetInput(option: string): [net: Net, activeLow: boolean] {
    const { netlist } = this.#wiring;
    const written = option.replace(/^\s*[!~]/, '').trim();
    const name = netlist.inputs.has(written) ? written : written.replace(`${netlist.top}.`, '');
    const nets = netlist.inputs.get(name);
    const place = netlist.topPlace;
    if (!nets) {
      throw new InputError(`--reset: '${name}' is not an input of ${netlist.top}`, {
        place,
        hint: suggestion(name, [...netlist.inputs.keys()]),
      });
    }
    if (nets.length !== 1) throw new InputError(`--reset: '${name}' is ${nets.length} bits wide, not one`, { place });
    if (this.#resetNets.has(nets[0])) throw new InputError(`--reset names '${name}' twice`);
    this.#resetNets.add(nets[0]);
    return [nets[0], written !== option.trim()];
  }

  /** With no input clock to count, a cycle of the event model is taken to be two steps: the least that one needs. */
  #cyclesPassed(cycles: number, running: readonly Clock[]): Lit {
    if (running.length === 0) return this.#countTo(this.stepIsCycle ? cycles : 2 * cycles, this.everyStep);
    return this.#wiring.builder.all(running.map((clock) => this.#countTo(cycles, this.of(clock))));
  }

  /** True from the time that the clock has ticked `count` times. */
  #countTo(count: number, clocking: Clocking): Lit {
    if (count === 1) return clocking.hasTicked;
    const { builder } = this.#wiring;
    const registers = Array.from({ length: Math.ceil(Math.log2(count)) }, () => clocking.register(FALSE));
    const value = registers.map((register) => register.value);
    const isLast = words.equal(builder, value, words.constant(count - 1, value.length));
    const next = words.add(builder, value, words.extend([not(isLast)], value.length));
    registers.forEach((register, bit) => register.drive(next[bit]));
    return clocking.past(isLast, FALSE);
  }
}
