/** Gives the clocks of a model their meaning, and drives the inputs that are clocks or resets. */
import { FALSE, isConstant, isNegated, type Lit, litOf, nodeOf, not, notIf, TRUE } from '../aig/aig.ts';
import type { Assumption } from '../aig/design.ts';
import { InputError } from '../errors.ts';
import { Clocking } from '../netlist/clocking.ts';
import { suggestion } from '../suggestion.ts';
import { type Circuit, dataOf } from './circuit.ts';
import * as gates from './gates.ts';
import type { Model } from './model.ts';
import type { Clock, Term } from './term.ts';
import { analyseTiming, type ClockFacts, type StepOptions, type Tick, type TimingAnalysis } from './timing.ts';

export interface ResetOptions {
  /** Inputs of the top module. A leading `!` or `~` marks one that is active low. */
  readonly reset?: readonly string[];
  readonly resetCycles?: number;
}

export interface ClockOptions extends ResetOptions, StepOptions {
  /** A reason to take the event model even if the design does not need it. */
  readonly eventReason?: string;
}

const keyOf = ({ signal, edge }: Tick): string => `${edge} ${signal}`;

/** The edges of a clock. A constant has none. */
interface Ticks {
  readonly ticks: readonly Tick[];
  readonly isGlobal: boolean;
}

export class Clocks {
  readonly analysis: TimingAnalysis;
  /** Every edge that something samples on. */
  readonly ticks: readonly Tick[];
  readonly stepIsCycle: boolean;
  /** Ticks in every step. */
  readonly everyStep: Clocking;
  /** True in step 0 alone. */
  readonly firstStep: Lit;
  /** True once the reset is over. */
  readonly checking: Lit;
  /** That each input clock keeps running. */
  readonly assumptions: Assumption[] = [];
  readonly #circuit: Circuit;
  readonly #model: Model;
  readonly #edges = new Map<Clock, Ticks>();
  readonly #clockings = new Map<string, Clocking>();
  readonly #inputs: ReadonlySet<Lit>;
  readonly #resets = new Map<Lit, { isActiveLow: boolean }>();
  readonly #usesGlobalClock: boolean;

  /** All of the model must be in `circuit`. `observed` matter even if no register or observer reads them. */
  constructor(circuit: Circuit, model: Model, observed: readonly Term[], options: ClockOptions) {
    this.#circuit = circuit;
    this.#model = model;
    const inputs = model.ports.filter(({ direction }) => direction === 'input');
    this.#inputs = new Set(inputs.flatMap(({ term }) => circuit.word(term)));
    for (const clock of circuit.clocks) this.#edges.set(clock, this.#resolve(clock));
    const all = [...this.#edges.values()];
    this.ticks = [...new Map(all.flatMap(({ ticks }) => ticks).map((tick) => [keyOf(tick), tick])).values()];
    this.#usesGlobalClock = all.some(({ isGlobal }) => isGlobal);
    const own = analyseTiming(this.#facts(observed), options);
    this.analysis = { ...own, reason: own.reason ?? options.eventReason };
    this.stepIsCycle = this.analysis.reason === undefined;
    this.everyStep = new Clocking(circuit.builder);
    this.firstStep = not(this.everyStep.hasTicked);
    for (const name of options.reset ?? []) this.#addReset(name);
    const running = this.ticks.filter(({ signal }) => this.#keepsRunning(signal));
    this.checking = this.#resets.size > 0 ? this.#cyclesPassed(options.resetCycles ?? 1, running) : TRUE;
    if (this.stepIsCycle && this.ticks.some(({ signal }) => this.#resets.has(signal)))
      throw new InputError('--reset names the clock of the design');
    if (!this.stepIsCycle && !this.analysis.clocksMayStop) {
      const fairness = [...new Set(running.flatMap(({ signal }) => [signal, not(signal)]))];
      this.assumptions.push({ name: 'the clocks keep running', always: TRUE, fairness });
    }
  }

  /** Ties the clocks and resets among the inputs to their values. After this, `Circuit.origin` no longer finds them. */
  driveInputs(): void {
    const { draft } = this.#circuit;
    // What is sampled is the level just before the edge.
    for (const { signal, edge } of this.stepIsCycle ? this.ticks : [])
      if (this.isExternal(signal)) draft.define(signal, edge === 'posedge' ? FALSE : TRUE);
    for (const [signal, { isActiveLow }] of this.#resets) draft.define(signal, notIf(this.checking, !isActiveLow));
  }

  isExternal(signal: Lit): boolean {
    return this.#inputs.has(signal) || this.#circuit.blaster.origins.get(nodeOf(signal))?.kind === 'environment';
  }

  isGlobal(clock: Clock): boolean {
    return this.#ticksOf(clock).isGlobal;
  }

  /** True in a step that an edge of the clock leads into. Where a step is a cycle there is no such literal. */
  edgeOf(clock: Clock): Lit | undefined {
    if (this.stepIsCycle) return undefined;
    const { ticks, isGlobal } = this.#ticksOf(clock);
    return isGlobal ? not(this.firstStep) : this.#circuit.builder.any(ticks.map((tick) => this.#edgeOfTick(tick)));
  }

  /** False for a clock that never ticks, and otherwise its gate. */
  gateOf(clock: Clock): Lit {
    const { ticks, isGlobal } = this.#ticksOf(clock);
    if (ticks.length === 0 && !isGlobal) return FALSE;
    return clock.gate ? this.#circuit.bit(clock.gate) : TRUE;
  }

  of(clock: Clock): Clocking {
    return this.#clocking(this.#ticksOf(clock), this.gateOf(clock));
  }

  #clocking({ ticks, isGlobal }: Ticks, gate: Lit): Clocking {
    const isEveryStep = this.stepIsCycle || isGlobal;
    if (isEveryStep && gate === TRUE) return this.everyStep;
    const key = `${isEveryStep ? '' : ticks.map(keyOf).toSorted().join()} ${gate}`;
    let clocking = this.#clockings.get(key);
    if (!clocking) {
      const { builder } = this.#circuit;
      const edge = isEveryStep ? undefined : builder.any(ticks.map((tick) => this.#edgeOfTick(tick)));
      const mayStop = this.analysis.clocksMayStop || !ticks.some(({ signal }) => this.#keepsRunning(signal));
      this.#clockings.set(key, (clocking = new Clocking(builder, { edge, gate, mayStop })));
    }
    return clocking;
  }

  #keepsRunning(signal: Lit): boolean {
    return this.isExternal(signal) && !this.#resets.has(signal);
  }

  #edgeOfTick({ signal, edge }: Tick): Lit {
    const { builder } = this.#circuit;
    const changed = builder.and(not(this.firstStep), builder.xor(signal, this.everyStep.past(signal, FALSE)));
    return edge === 'edge' ? changed : builder.and(changed, notIf(signal, edge === 'negedge'));
  }

  #resolve({ edges }: Clock): Ticks {
    if (typeof edges === 'string') return { ticks: [], isGlobal: false };
    const circuit = this.#circuit;
    const global = this.#model.globalClock && circuit.bit(this.#model.globalClock);
    const ticks = edges.flatMap(({ signal: term, edge }): Tick[] => {
      const lit = circuit.origin(circuit.bit(term));
      const flipped = edge === 'posedge' ? 'negedge' : 'posedge';
      return isConstant(lit)
        ? []
        : [{ signal: litOf(nodeOf(lit)), edge: isNegated(lit) && edge !== 'edge' ? flipped : edge }];
    });
    return ticks.some(({ signal }) => signal === global) ? { ticks: [], isGlobal: true } : { ticks, isGlobal: false };
  }

  #ticksOf(clock: Clock): Ticks {
    if (typeof clock.edges !== 'string') return this.#edges.get(clock) ?? this.#resolve(clock);
    if (clock.edges === 'step' || this.ticks.length === 0) return { ticks: [], isGlobal: true };
    if (!this.stepIsCycle && this.ticks.length > (this.#usesGlobalClock ? 0 : 1)) {
      const hint = "give it a clock, as in '@(posedge clk)', or declare a 'default clocking'";
      throw new InputError('this has no clock, and the design has several', { place: clock.place, hint });
    }
    return { ticks: this.ticks.slice(0, 1), isGlobal: false };
  }

  #facts(observed: readonly Term[]): ClockFacts {
    const circuit = this.#circuit;
    const { builder, draft } = circuit;
    const { observers, signals, place } = this.#model;
    const latches = new Map<number, Term[]>();
    const roots = [
      ...observed,
      ...observers.flatMap(({ terms }) => terms),
      ...[...circuit.memories.keys()].flatMap(dataOf),
    ];
    for (const { gate } of circuit.clocks) if (gate) roots.push(gate);
    for (const [state, word] of circuit.state) {
      if (state.op === 'register' && state.role === 'latch')
        for (const lit of word) latches.set(nodeOf(lit), dataOf(state));
      else roots.push(...dataOf(state));
    }

    const isLive = new Uint8Array(builder.size);
    const liveLatches: Lit[] = [];
    const pending = this.ticks.filter(({ signal }) => !this.isExternal(signal)).map(({ signal }) => signal);
    const seen = new Set<Term>();
    const add = (term: Term): void => {
      if (!seen.has(term)) for (const lit of circuit.word(term)) pending.push(lit);
      seen.add(term);
    };
    roots.forEach(add);
    for (let lit = pending.pop(); lit !== undefined; lit = pending.pop()) {
      const node = nodeOf(lit);
      if (isLive[node] || node === 0) continue;
      isLive[node] = 1;
      if (builder.isGate(node)) pending.push(builder.left(node), builder.right(node));
      else pending.push(draft.definitionOf(node) ?? FALSE);
      const sampled = latches.get(node);
      if (sampled) liveLatches.push(circuit.bit(sampled[0]));
      sampled?.forEach(add);
    }

    return {
      ticks: this.ticks,
      usesGlobalClock: this.#usesGlobalClock,
      latches: liveLatches,
      isExternal: (signal) => this.isExternal(signal),
      isData: (signal) => isLive[nodeOf(signal)] === 1,
      describe(signal) {
        const node = nodeOf(circuit.origin(signal));
        const found = signals
          .filter(({ term }) => circuit.word(term).some((lit) => nodeOf(circuit.origin(lit)) === node))
          .sort((a, b) => a.scope.length - b.scope.length || a.term.width - b.term.width)
          .at(0);
        if (!found) return { name: 'an expression', place };
        return { name: `'${[...found.scope.slice(1), found.name].join('.')}'`, place: found.declaration ?? place };
      },
    };
  }

  #addReset(option: string): void {
    const { name: top, place, ports } = this.#model;
    const inputs = new Map(
      ports.filter(({ direction }) => direction === 'input').map(({ name, term }) => [name, term]),
    );
    const written = option.replace(/^\s*[!~]/, '').trim();
    const name = inputs.has(written) ? written : written.replace(`${top}.`, '');
    const term = inputs.get(name);
    if (!term) {
      const hint = suggestion(name, [...inputs.keys()]);
      throw new InputError(`--reset: '${name}' is not an input of ${top}`, { place, hint });
    }
    if (term.width !== 1) throw new InputError(`--reset: '${name}' is ${term.width} bits wide, not one`, { place });
    if (this.#resets.has(this.#circuit.bit(term))) throw new InputError(`--reset names '${name}' twice`);
    this.#resets.set(this.#circuit.bit(term), { isActiveLow: written !== option.trim() });
  }

  /** With no input clock to count, a cycle of the event model is taken to be two steps: the least that one needs. */
  #cyclesPassed(cycles: number, running: readonly Tick[]): Lit {
    if (running.length === 0) return this.#countTo(this.stepIsCycle ? cycles : 2 * cycles, this.everyStep);
    const clockings = running.map((tick) => this.#clocking({ ticks: [tick], isGlobal: false }, TRUE));
    return this.#circuit.builder.all(clockings.map((clocking) => this.#countTo(cycles, clocking)));
  }

  /** True from the time that the clock has ticked `count` times. */
  #countTo(count: number, clocking: Clocking): Lit {
    if (count === 1) return clocking.hasTicked;
    const { builder } = this.#circuit;
    const registers = Array.from({ length: Math.ceil(Math.log2(count)) }, () => clocking.register(FALSE));
    const value = registers.map((register) => register.value);
    const isLast = gates.equal(builder, value, gates.constant(count - 1, value.length));
    const next = gates.add(builder, value, gates.extend([not(isLast)], value.length));
    registers.forEach((register, bit) => register.drive(next[bit]));
    return clocking.past(isLast, FALSE);
  }
}
