import { Blaster } from '../../frontends/itl/meaning.ts';
import type { Block, Constraint, Operation } from '../../frontends/itl/spec.ts';
import { reachOf, type Signal } from '../../frontends/itl/term.ts';
import { labelsOf } from '../../frontends/itl/types.ts';
import { type Aig, FALSE, type Lit, litOf, nodeOf, not, TRUE, type Word } from '../../model/aig/aig.ts';
import { ConeCopy } from '../../model/aig/cone.ts';
import type { Design } from '../../model/aig/design.ts';
import { OWN_SCOPE, pathOf } from '../../model/result/exhibit.ts';
import type { Binding } from './binding.ts';
import { History } from './history.ts';

/**
 * A design with its surroundings. Anything may happen at first. Then, after some reset sequence that a free input
 * picks, `running` rises for good, and from there on each constraint and assertion has a literal that watches it.
 *
 * Interval checks unroll this graph from any state, and reachability is asked of the same graph from its first state.
 * So an invariant of the one can be used in the other as it stands.
 */
export class Machine {
  readonly block: Block;
  /** With `running` among its signals. */
  readonly design: Design;
  readonly running: Lit;
  /** What a user must know to read a run of it. */
  readonly caveat?: string;
  readonly history: History['meanings'];
  readonly #signals: ReadonlyMap<Signal, Word>;
  readonly #monitors: ReadonlyMap<Constraint, Lit>;

  /** `freed` are the signals that the whole design drives, but `binding` leaves free. */
  constructor(binding: Binding, block: Block, watched: readonly Constraint[], freed: readonly Signal[] = []) {
    const { design } = binding;
    const copy = new ConeCopy(
      design.aig,
      design.signals.flatMap(({ bits }) => bits),
    );
    const { builder, copyOf } = copy;
    const history = new History(builder);
    const bitsOf = (signal: Signal): Word => binding.bitsOf(signal).map(copyOf);
    const blaster = new Blaster(builder, (signal, cycle) => bitsOf(signal).map((bit) => history.ago(bit, -cycle)));

    let running = TRUE;
    if (block.reset.length > 0) {
      const sequence = block.reset.map(({ term }) => term);
      const isWhole = history.ago(TRUE, Math.max(0, -reachOf(sequence).first - 1));
      const ends = builder.all([builder.input(), isWhole, ...sequence.map((term) => blaster.bit(term, 1))]);
      running = builder.latch(FALSE);
      builder.setNext(running, builder.or(running, ends));
    }
    const monitorOf = ({ rules }: Constraint): Lit =>
      builder.all(
        rules.map(({ term, since }) => {
          const last = term.value === undefined ? term.last : 0;
          return builder.implies(history.ago(running, since + last), blaster.bit(term, -last));
        }),
      );
    const monitors = watched.map(monitorOf);

    const { aig, map } = builder.finish();
    const types = new Map(block.signals.map(({ path, type }) => [path, type]));
    const signals = design.signals.map((signal) => {
      const { labels } = labelsOf(types.get(pathOf(signal)));
      return {
        ...signal,
        labels: labels ? { ...labels, ...signal.labels } : signal.labels,
        bits: signal.bits.map(copyOf).map(map),
      };
    });
    this.block = block;
    if (block.reset.length === 0) this.caveat = 'with no reset property, that means from power-on';
    if (freed.length > 0) {
      this.caveat = `in this run ${freed.map(({ path }) => path).join(', ')} ${freed.length > 1 ? 'are' : 'is'} free; if the rest of the design rules the run out, say so in a constraint`;
    }
    this.running = map(running);
    const marker = { scope: [OWN_SCOPE], name: 'running', bits: [this.running] };
    const subject = /\.(.*)/s.exec(block.name)?.[1];
    this.design = { ...design, aig, subject, signals: [...signals, marker], assumptions: [], properties: [] };
    this.history = new Map(
      [...history.meanings].map(([node, { lit, cycles }]) => [nodeOf(map(litOf(node))), { lit: map(lit), cycles }]),
    );
    this.#signals = new Map(block.signals.map((signal) => [signal, bitsOf(signal).map(map)]));
    this.#monitors = new Map(watched.map((each, i) => [each, map(monitors[i])]));
  }

  get aig(): Aig {
    return this.design.aig;
  }

  bitsOf(signal: Signal): Word {
    const bits = this.#signals.get(signal);
    if (!bits) throw new Error(`${signal.path} is not a signal of ${this.block.name}`);
    return bits;
  }

  monitorsOf(conditions: readonly Constraint[]): Lit[] {
    return conditions.map((condition) => {
      const monitor = this.#monitors.get(condition);
      if (monitor === undefined) throw new Error(`${condition.name} is not watched`);
      return monitor;
    });
  }

  /** What must be true, and in which of its cycles, for an operation to count. */
  startOf({ resetEnd }: Operation): { readonly lit: Lit; readonly cycle: number }[] {
    const isRunning = { lit: this.running, cycle: resetEnd ?? 0 };
    return resetEnd === undefined ? [isRunning] : [{ lit: not(this.running), cycle: resetEnd - 1 }, isRunning];
  }

  /** Whether a run of this length is one of the real design. A large memory is modelled exactly only so far. */
  isExact(length: number): boolean {
    return length <= (this.design.exactSteps ?? Infinity);
  }
}

/** The cycles, counted from `t`, that a proof of `operation` spans. */
export function spanOf({ assumptions, commitments, resetEnd = 0 }: Operation): { first: number; last: number } {
  const { first, last } = reachOf([...assumptions, ...commitments].map(({ term }) => term));
  return { first: Math.min(first, resetEnd), last: Math.max(last, resetEnd) };
}
