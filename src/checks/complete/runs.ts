import { Blaster } from '../../frontends/itl/meaning.ts';
import type { Determination, Fact, Rule } from '../../frontends/itl/spec.ts';
import type { Signal, Term } from '../../frontends/itl/term.ts';
import { labelsOf, type Type } from '../../frontends/itl/types.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { type Lit, litOf, type Word } from '../../model/aig/aig.ts';
import type { Query, Valuation } from '../../model/problem/query.ts';
import { type Exhibit, pathOf, type Waveform } from '../../model/result/exhibit.ts';
import * as words from '../../model/word/gates.ts';

/** Something that holds in every cycle from its `since` on: of each run, or of the two together. */
export type Condition = Rule | Determination;

export const termsOf = (condition: Condition): Term[] =>
  'term' in condition ? [condition.term] : [condition.guard, condition.value];

/** The first and last cycles that a condition reads. */
export function extentOf(condition: Condition): { first: number; last: number } {
  const terms = termsOf(condition).filter(({ value }) => value === undefined);
  if (terms.length === 0) return { first: 0, last: 0 };
  return { first: Math.min(...terms.map(({ first }) => first)), last: Math.max(...terms.map(({ last }) => last)) };
}

export type Pair<Each> = readonly [Each, Each];

/** Whether `condition` holds of two runs, in cycle `anchor`. */
export function holdsOf(builder: AigBuilder, copies: Pair<Blaster>, condition: Condition, anchor: number): Lit {
  if ('term' in condition) return builder.all(copies.map((copy) => copy.bit(condition.term, anchor)));
  const [a, b] = copies.map((copy) => copy.word(condition.value, anchor));
  // If one guard were not enough, the runs could disagree on whether the value is valid.
  return builder.implies(
    builder.any(copies.map((copy) => copy.bit(condition.guard, anchor))),
    words.equal(builder, a, b),
  );
}

/** Two runs of no design: each signal is free in each cycle of each. They share nothing that a premise does not say. */
export class Runs implements Query {
  readonly builder = new AigBuilder();
  readonly premises: Lit[] = [];
  readonly goals: Lit[] = [];
  readonly #values: Pair<Map<Signal, Map<number, Word>>> = [new Map(), new Map()];
  readonly copies: Pair<Blaster> = [this.#copy(0), this.#copy(1)];
  readonly #ages: Lit[] = [];

  holds(condition: Condition, anchor: number): Lit {
    return holdsOf(this.builder, this.copies, condition, anchor);
  }

  /** Whether all of `facts` hold in one of the runs. */
  meets(facts: readonly Fact[], anchor: number, copy: number): Lit {
    return this.builder.all(facts.map(({ term }) => this.copies[copy].bit(term, anchor)));
  }

  /** For arguments about any one cycle, which is cycle 0 here: whether `cycles` or more have passed since the reset. */
  isAsOldAs(cycles: number): Lit {
    const ages = this.#ages;
    while (ages.length < cycles) ages.push(this.builder.all([this.builder.input(), ...ages.slice(-1)]));
    return this.builder.all(cycles > 0 ? [ages[cycles - 1]] : []);
  }

  /** The same arguments' form of `holds`: a condition says nothing of the cycles before its `since`. */
  holdsIfDue(condition: Condition, anchor: number, copies = this.copies): Lit {
    return this.builder.implies(
      this.isAsOldAs(condition.since - anchor),
      holdsOf(this.builder, copies, condition, anchor),
    );
  }

  /** The first `count` runs, and the cycle of their waveforms that is cycle `anchor` here. They go wrong in cycle `end`. */
  show(value: Valuation, count: number, anchor: number, end?: number): { exhibit: Exhibit; start: number } {
    const shown = this.#values.slice(0, count);
    const signals = [...new Set(shown.flatMap((values) => [...values.keys()]))];
    const cycles = shown.flatMap((values) => [...values.values()].flatMap((byCycle) => [...byCycle.keys()]));
    const first = cycles.reduce((a, b) => Math.min(a, b), anchor);
    const length = cycles.reduce((a, b) => Math.max(a, b), anchor) - first + 1;
    let inputCount = 0;
    const wire = (
      path: string,
      { width, members }: Pick<Type, 'width' | 'members'>,
    ): Waveform['design']['signals'][number] => {
      const steps = path.split('.');
      return {
        scope: steps.slice(0, -1),
        name: steps[steps.length - 1],
        bits: Array.from({ length: width }, () => litOf(++inputCount)),
        ...labelsOf({ members }),
      };
    };
    const wires = [wire('gateproof.t', { width: 1 }), ...signals.map(({ path, type }) => wire(`run.${path}`, type))];
    const aig = { inputCount, next: new Int32Array(), reset: new Int32Array(), gates: new Int32Array() };
    const design = { name: 'run', aig, signals: wires, assumptions: [], properties: [], warnings: [] };
    const waveforms = shown.map((values, run): Waveform => {
      const inputs = new Uint8Array(length * inputCount);
      inputs[(anchor - first) * inputCount] = 1;
      signals.forEach((signal, i) => {
        const column = (wires[i + 1].bits[0] >> 1) - 1;
        // What nothing reads is as in the other run, or else holds still.
        const read = Array.from({ length }, (_, at) =>
          [values, ...shown].map((each) => each.get(signal)?.get(first + at)).find(Boolean),
        );
        let bits = read.find(Boolean) ?? [];
        read.forEach((word, at) =>
          inputs.set(
            (bits = word ?? bits).map((bit) => Number(value(bit))),
            at * inputCount + column,
          ),
        );
      });
      const trace = { state: new Uint8Array(), inputs, length };
      return { design, trace, isAbstract: true, ...(count > 1 && { label: `run ${run + 1}` }) };
    });
    const start = anchor - first;
    return {
      exhibit: { waveforms, focus: wires.slice(1).map(pathOf), start, end: end === undefined ? end : end - first },
      start,
    };
  }

  #copy(index: number): Blaster {
    return new Blaster(this.builder, (signal, cycle) => {
      const byCycle = this.#values[index].get(signal) ?? new Map<number, Word>();
      const bits = byCycle.get(cycle) ?? Array.from({ length: signal.type.width }, () => this.builder.input());
      this.#values[index].set(signal, byCycle.set(cycle, bits));
      return bits;
    });
  }
}
