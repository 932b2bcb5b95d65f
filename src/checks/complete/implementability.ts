/**
 * Can some circuit around the design always meet what is assumed? If not, the assumptions rule out runs of the design
 * itself, and a proof that rests on them may rest on the very thing that it was to show.
 *
 * For each group of inputs: whatever has happened and whatever the design does, some values meet the group's parts. That
 * is a question with two quantifiers, answered by collecting recipes for the values until one always applies.
 */
import { Blaster } from '../../frontends/itl/meaning.ts';
import { formatCycle } from '../../frontends/itl/moment.ts';
import { readingsOf, readingsOfAll, type Signal, type Term, termsBelow } from '../../frontends/itl/term.ts';
import { formatValue } from '../../frontends/itl/types.ts';
import { type Lit, not, notIf, type Word } from '../../model/aig/aig.ts';
import { formatPlace } from '../../model/errors.ts';
import { type Evidence, unchecked } from '../../model/problem/evidence.ts';
import type { Valuation } from '../../model/problem/query.ts';
import * as words from '../../model/word/gates.ts';
import { type Outcome, UNKNOWN } from '../../session/check-list.ts';
import { type Decider, numberOf } from '../../session/decider.ts';
import { listed, quoted } from './gaps.ts';
import type { Group } from './ordering.ts';
import { labelOf, type Part, placeOf } from './parts.ts';
import { extentOf, type Pair, Runs, termsOf } from './runs.ts';

const MAX_RECIPES = 200;
const MAX_VALUES_SHOWN = 8;

/** Some bits of an input that a part compares with something that is known by then. */
interface Pattern {
  readonly input: Signal;
  readonly low: number;
  readonly width: number;
  readonly source: Term;
  readonly anchor: number;
}

/** Values for the inputs of a group in each run: constants, overlaid with patterns that are read in run `from`. */
type Recipe = Pair<
  ReadonlyMap<Signal, { readonly value: bigint; readonly overlays: readonly (Pattern & { from: number })[] }>
>;

const BY_FORM = unchecked('it is read off the form of the constraint, with no search');

const failure = (message: string, rest: Omit<Outcome, 'status' | 'evidence'>, evidence = BY_FORM): Outcome => ({
  ...rest,
  evidence,
  status: 'failed',
  message,
});

/** The first part that restricts the design outright, or reads its future. */
export function causalityFault(parts: readonly Part[]): Outcome | undefined {
  for (const part of parts) {
    const future = readingsOfAll(termsOf(part.condition)).filter(({ cycle }) => cycle > part.cycle);
    const names = listed([...new Set(future.map(({ signal }) => quoted(signal.name)))]);
    const details = [formatPlace(placeOf(part))];
    if (part.targets.length === 0) {
      if (future.length === 0) return failure(`${labelOf(part)} is never true`, { details });
      const hint = "prove it as an assertion; or, in a cluster that reads it from another, 'cut' the signal";
      return failure(`${labelOf(part)} restricts ${names}, which the design drives`, { details, hint });
    }
    if (future.length > 0) {
      const inputs = listed(part.targets.map(({ name }) => quoted(name)));
      return failure(`${labelOf(part)} chooses ${inputs} by a later value of ${names}, which the design drives`, {
        details,
      });
    }
  }
  return undefined;
}

/** Undefined if every group can always be chosen. */
export async function implementabilityFault(groups: readonly Group[], decider: Decider): Promise<Outcome | undefined> {
  const faults = await Promise.all(
    groups.map((group, index) => (group.parts.length === 0 ? undefined : new Choice(groups, index, decider).fault())),
  );
  return faults.find((fault) => fault?.status === 'failed') ?? faults.find((fault) => fault);
}

/** The choice of one group's inputs, in cycle 0. */
class Choice {
  readonly #groups: readonly Group[];
  readonly #index: number;
  readonly #group: Group;
  readonly #decider: Decider;

  constructor(groups: readonly Group[], index: number, decider: Decider) {
    this.#groups = groups;
    this.#index = index;
    this.#group = groups[index];
    this.#decider = decider;
  }

  async fault(): Promise<Outcome | undefined> {
    const { inputs } = this.#group;
    const patterns = this.#patterns();
    const uniform = (value: bigint): Recipe[0] => new Map(inputs.map((input) => [input, { value, overlays: [] }]));
    const recipes: Recipe[] = [0n, -1n].map((value) => [uniform(value), uniform(value)]);
    while (recipes.length < MAX_RECIPES) {
      const situation = await this.#decider.decide(() => this.#unserved(recipes));
      if (situation.status !== 'violated') return situation.status === 'holds' ? undefined : UNKNOWN;
      const { query: runs, value } = situation;
      const { builder } = runs;
      const free = [0, 1].map(
        () => new Map(inputs.map((input) => [input, Array.from({ length: input.type.width }, () => builder.input())])),
      );
      const solution = await this.#decider.decide(() => {
        const chosen = new Set(free.flatMap((each) => [...each.values()].flat()));
        const goals = [not(this.#isMet(runs, (input, copy) => free[copy].get(input) ?? []))];
        const fixed = Array.from({ length: builder.size - 1 }, (_, i) => (2 * i + 2) as Lit).filter(
          (lit) => !builder.isGate(lit >> 1) && !chosen.has(lit),
        );
        return { builder, premises: fixed.map((lit) => notIf(lit, !value(lit))), goals };
      });
      if (solution.status !== 'violated')
        return solution.status === 'holds' ? this.#explain(runs, value, solution.evidence) : UNKNOWN;
      const recipeFor = (copy: number): Recipe[0] =>
        new Map(
          [...free[copy]].map(([input, bits]) => {
            const fits = ({ low, width, source, anchor, from }: Pattern & { from: number }): boolean =>
              numberOf(bits.slice(low, low + width), solution.value) ===
              numberOf(words.extend(runs.copies[from].word(source, anchor), width), value);
            const candidates = [1 - copy, copy].flatMap((from) =>
              patterns.filter((each) => each.input === input).map((each) => ({ ...each, from })),
            );
            return [input, { value: numberOf(bits, solution.value), overlays: candidates.filter(fits) }];
          }),
        );
      recipes.push([recipeFor(0), recipeFor(1)]);
    }
    return { ...UNKNOWN, hint: `no general way was found to choose ${this.#names}; say what each is equal to` };
  }

  /** Without a `given` among the parts the two runs choose apart, so one stands for both. */
  get #runCount(): number {
    return this.#group.parts.some(({ condition }) => !('term' in condition)) ? 2 : 1;
  }

  get #names(): string {
    return listed(this.#group.inputs.map(({ name }) => quoted(name)));
  }

  /** Asks for a past, and values of the design, that none of the recipes serves. */
  #unserved(recipes: readonly Recipe[]): Runs {
    const runs = new Runs();
    const depth = Math.max(
      ...this.#groups.flatMap(({ parts }) => parts.map((part) => part.cycle - extentOf(part.condition).first)),
    );
    this.#groups.forEach(({ parts }, index) => {
      for (const { condition, cycle } of parts) {
        for (let ago = index < this.#index ? 0 : 1; ago <= depth; ago++)
          runs.premises.push(runs.holdsIfDue(condition, -ago - cycle));
      }
    });
    const follow = (recipe: Recipe, input: Signal, copy: number): Word => {
      const { value = 0n, overlays = [] } = recipe[copy].get(input) ?? {};
      const bits = [...words.constant(value, input.type.width)];
      for (const { low, width, source, anchor, from } of overlays) {
        words.extend(runs.copies[from].word(source, anchor), width).forEach((bit, i) => (bits[low + i] = bit));
      }
      return bits;
    };
    runs.goals.push(
      runs.builder.any(recipes.map((recipe) => this.#isMet(runs, (input, copy) => follow(recipe, input, copy)))),
    );
    return runs;
  }

  #isMet(runs: Runs, choose: (input: Signal, copy: number) => Word): Lit {
    const { inputs, parts } = this.#group;
    const [a, b] = runs.copies.map(
      (run, copy) =>
        new Blaster(runs.builder, (signal, cycle) =>
          cycle === 0 && inputs.includes(signal) ? choose(signal, copy) : run.read(signal, cycle),
        ),
    );
    const copies = [a, this.#runCount === 2 ? b : a] as const;
    return runs.builder.all(parts.map(({ condition, cycle }) => runs.holdsIfDue(condition, -cycle, copies)));
  }

  #patterns(): Pattern[] {
    const { inputs, parts } = this.#group;
    return parts.flatMap(({ condition, cycle }) => {
      const isChosen = (reading: { signal?: Signal; cycle: number }): boolean =>
        reading.cycle === cycle && inputs.some((input) => input === reading.signal);
      const comparisons = termsBelow(termsOf(condition)).filter(
        ({ operator }) => operator === 'equal' || operator === 'less',
      );
      return comparisons
        .flatMap(({ operands: [a, b] }) => [
          [a, b],
          [b, a],
        ])
        .flatMap(([side, source]) => {
          const bits = side.operator === 'extend' ? side.operands[0] : side;
          const { signal, first } = bits.operator === 'slice' ? bits.operands[0] : bits;
          if (!signal || !isChosen({ signal, cycle: first }) || readingsOf(source).some(isChosen)) return [];
          return [{ input: signal, low: bits.low ?? 0, width: bits.width, source, anchor: -cycle }];
        });
    });
  }

  #explain(runs: Runs, value: Valuation, evidence: Evidence): Outcome {
    const { inputs, parts } = this.#group;
    const count = this.#runCount;
    const readings = parts.flatMap((part) =>
      readingsOfAll(termsOf(part.condition)).map(({ signal, cycle }) => ({ signal, cycle: cycle - part.cycle })),
    );
    const values = readings
      .filter(({ signal, cycle }) => cycle < 0 || !inputs.includes(signal))
      .map(({ signal, cycle }) => {
        const both = runs.copies
          .slice(0, count)
          .map((run) => formatValue(numberOf(run.read(signal, cycle), value), signal.type));
        return `${signal.name}=${[...new Set(both)].join('/')}${cycle === 0 ? '' : ` at ${formatCycle(cycle)}`}`;
      });
    const shown = [...new Set(values)].slice(0, MAX_VALUES_SHOWN).join(', ');
    const sources = [...new Map(parts.map((part) => [part.origin, part])).values()];
    return failure(
      `no value of ${this.#names} meets ${listed(sources.map(labelOf))}${shown && ` when ${shown}`}`,
      {
        details: sources.map((part) => `${labelOf(part)}: ${formatPlace(placeOf(part))}`),
        hint:
          count === 2
            ? "where a constraint ties an input to the design, two runs cannot always agree on it; guard the 'given' with the cycles in which the input is free"
            : 'what is assumed of the inputs must leave the design free to do anything',
        ...runs.show(value, count, 0),
      },
      evidence,
    );
  }
}
