/**
 * Whether the proof of an output rests on a don't-care, which it does if the gold design can make that output `x`.
 *
 * "No" needs a proof, by one step from every state. "Yes" needs a run from the first state. The effort is counted in
 * gates and conflicts, so the answers are the same on every machine, and whatever stays open is "maybe".
 */
import { type Example, Oracle } from '../../analyses/program-netlist/oracle.ts';
import type { Comparison } from '../../analyses/register-matching/comparison.ts';
import { stimulusOf } from '../../analyses/register-matching/frame.ts';
import { openValuesInReach, type Reach } from '../../analyses/register-matching/open-values.ts';
import { Pairing } from '../../analyses/register-matching/pairing.ts';
import { copyUnknowns, copyValues, type State } from '../../analyses/register-matching/side.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { FALSE, type Lit, nodeOf, not, translate } from '../../model/aig/aig.ts';
import { formatPlace } from '../../model/errors.ts';
import type { DontCare, Result } from '../../model/result/result.ts';
import { levelAfterReset, startOf } from './start.ts';

const CONFLICTS = 2000;
/** After so many questions that the solver gives up on, only simulation is tried. */
const MOST_HARD_QUESTIONS = 16;
/** The same for the questions about runs that find none. */
const MOST_FRUITLESS_QUESTIONS = 512;
const MOST_STEPS = 32;
/** The steps of a large design are fewer, so that they copy no more nodes than this. */
const MOST_NODES = 500_000;

interface Step {
  readonly next: State;
  /** For each output, whether some bit of it is not compared. */
  readonly isOpen: readonly Lit[];
}

export class DontCares {
  readonly #comparison: Comparison;
  readonly #reaches: readonly Reach[];
  readonly #builder = new AigBuilder();
  readonly #oracle: Oracle;
  readonly #mostSteps: number;
  /** The steps from the first state, as far as they have been needed. */
  readonly #run: Step[] = [];
  #fromAnyState?: Step;
  #hardQuestions = 0;
  #fruitlessQuestions = 0;

  constructor(comparison: Comparison, interrupted: () => boolean) {
    this.#comparison = comparison;
    this.#reaches = openValuesInReach(comparison);
    this.#oracle = new Oracle(this.#builder, interrupted);
    this.#mostSteps = Math.min(MOST_STEPS, Math.ceil(MOST_NODES / (1 + comparison.gold.cone.length)));
  }

  get list(): DontCare[] {
    const { outputs } = this.#comparison.ports;
    return this.#reaches.map(({ what, place, ports }) => ({
      what,
      ...(place && { source: formatPlace(place) }),
      outputs: [...ports].map((port) => outputs[port].name),
    }));
  }

  /** Undefined if the output is never `x`. */
  canBeUnknown(port: number): Result['restsOnDontCare'] {
    if (!this.#reaches.some(({ ports }) => ports.has(port))) return undefined;
    const comparison = this.#comparison;
    this.#fromAnyState ??= this.#step(this.#anyState(this.#unknowableRegisters()), true);
    const answer = this.#ask(this.#fromAnyState.isOpen[port]);
    if (answer === 'impossible') return undefined;
    if (!comparison.registers.some((register) => comparison.isGold(register)))
      return answer === 'unknown' ? 'maybe' : 'yes';
    for (let at = 0; at < this.#mostSteps; at++) {
      this.#run[at] ??= this.#step(at === 0 ? this.#firstState() : this.#run[at - 1].next, true);
      const isOpen = this.#run[at].isOpen[port];
      if (isOpen === FALSE) continue;
      const isTired = this.#fruitlessQuestions >= MOST_FRUITLESS_QUESTIONS;
      if (typeof (isTired ? this.#oracle.simulatedExampleOf(isOpen) : this.#ask(isOpen)) === 'function') return 'yes';
      this.#fruitlessQuestions++;
    }
    return 'maybe';
  }

  #ask(lit: Lit): Example | 'impossible' | 'unknown' {
    if (lit !== FALSE && this.#hardQuestions >= MOST_HARD_QUESTIONS)
      return this.#oracle.simulatedExampleOf(lit) ?? 'unknown';
    const answer = this.#oracle.exampleOf(lit, CONFLICTS);
    if (answer === 'unknown') this.#hardQuestions++;
    return answer;
  }

  /** A set of registers outside which none is ever `x`. It grows from nothing, until no step leads out of it. */
  #unknowableRegisters(): ReadonlySet<number> {
    const { voids } = this.#comparison.gold;
    const wired = new Set(this.#reaches.flatMap(({ registers }) => registers).filter((each) => !voids.has(each)));
    const found = new Set<number>();
    for (let round = 0; round < this.#mostSteps && found.size < wired.size; round++) {
      const before = found.size;
      const { unknown } = this.#step(this.#anyState(found), false).next;
      for (const register of wired)
        if (!found.has(register) && this.#ask(unknown[register]) !== 'impossible') found.add(register);
      if (found.size === before) return found;
    }
    return wired;
  }

  #anyState(unknowable: ReadonlySet<number>): State {
    const { next } = this.#comparison.gold.aig;
    return {
      values: Array.from(next, () => this.#builder.input()),
      unknown: Array.from(next, (_, register) => (unknowable.has(register) ? this.#builder.input() : FALSE)),
    };
  }

  #firstState(): State {
    const pairing = new Pairing(this.#comparison, { classes: [], encodings: [], partners: new Map() });
    return startOf(this.#builder, this.#comparison, { pairing, areReset: new Set() }).state;
  }

  #step(state: State, isAfterReset: boolean): Step {
    const [builder, comparison] = [this.#builder, this.#comparison];
    const { gold, bits, ports } = comparison;
    const { inputs } = stimulusOf(builder, comparison, (input) =>
      isAfterReset ? levelAfterReset(comparison, input) : undefined,
    );
    const values = copyValues(builder, gold, state, { inputs, choices: [] });
    const unknowns = copyUnknowns(builder, gold, state, values);
    const isUnknown = (lit: Lit): Lit => unknowns[nodeOf(lit)] as Lit;
    const isOpen = ports.outputs.map(() => FALSE);
    for (const { port, gold: bit } of bits) {
      // Where the gold design surely floats, so must the gate design, and nothing is left open.
      const drivesUnknown = builder.and(isUnknown(bit.lit), not(translate(values, bit.floating)));
      isOpen[port] = builder.any([isOpen[port], drivesUnknown, isUnknown(bit.floating)]);
    }
    const next = Array.from(gold.aig.next, (lit) => lit as Lit);
    return { next: { values: next.map((lit) => translate(values, lit)), unknown: next.map(isUnknown) }, isOpen };
  }
}
