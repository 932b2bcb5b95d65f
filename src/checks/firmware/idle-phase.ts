/**
 * What the hardware does once the program has ended: the core leaves the bus idle for ever, and the engines take over.
 *
 * The exact question starts from the states that the program's netlist can end in, and so has that netlist in it. A loose
 * one keeps only the latches that always end the same. It is small, and its proofs count too.
 */
import { setTimeout as delay } from 'node:timers/promises';
import type { Paths } from '../../analyses/program-netlist/paths.ts';
import type { State } from '../../analyses/program-netlist/state.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import {
  type Aig,
  FALSE,
  firstGate,
  firstLatch,
  type Lit,
  nodeCount,
  nodeOf,
  not,
  translate,
  TRUE,
} from '../../model/aig/aig.ts';
import { coneOfInfluence } from '../../model/aig/cone.ts';
import type { Property } from '../../model/aig/design.ts';
import { mapLiterals } from '../../model/aig/map-design.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import type { Valuation } from '../../model/problem/query.ts';
import { valuationOf } from '../../session/decider.ts';
import { askProperty } from '../../session/properties/property.ts';
import { Questions, type Submitter } from '../../session/questions.ts';
import type { Hardware, System } from './hardware.ts';

/** What it may cost to learn that a latch always ends the same, in conflicts. */
const EFFORT = 500;
/** The loose question has this long to itself. Properties that are still open then get the exact question too. */
const HEAD_START_MS = 1000;

export type IdleVerdict =
  | Exclude<Verdict, { status: 'violated' }>
  /** `trace` has the design's inputs from the program's end on. */
  | {
      readonly status: 'violated';
      readonly engine: string;
      readonly isTrue: Valuation;
      readonly trace: Omit<Trace, 'state'>;
    };

/** Copies the cone of `roots` within one cycle, and gives the table. */
function copyCone(aig: Aig, roots: readonly Lit[], builder: AigBuilder, leaf: (node: number) => Lit): Int32Array {
  const table = new Int32Array(nodeCount(aig));
  for (const node of coneOfInfluence(aig, roots)) {
    const at = 2 * (node - firstGate(aig));
    table[node] =
      at < 0
        ? leaf(node)
        : builder.and(translate(table, aig.gates[at] as Lit), translate(table, aig.gates[at + 1] as Lit));
  }
  return table;
}

export class IdlePhase {
  readonly #system: System;
  readonly #paths: Paths;
  readonly #end: State;
  readonly #latchNodes: readonly number[];
  /** The value that each latch always ends with, if there is one. */
  readonly #constants: (Lit | undefined)[];

  constructor(system: System, { frame }: Hardware, paths: Paths, end: State) {
    this.#system = system;
    this.#paths = paths;
    this.#end = end;
    this.#latchNodes = frame.latchNodes;
    const never = (lit: Lit): boolean => !paths.mayBe(paths.builder.and(end.path.active, lit), EFFORT);
    this.#constants = end.latches.map((lit) =>
      lit <= TRUE ? lit : never(lit) ? FALSE : never(not(lit)) ? TRUE : undefined,
    );
  }

  /** `properties` are on the design's graph. */
  decide(properties: readonly Property[], prover: Submitter): Promise<IdleVerdict>[] {
    const loose = this.#ask(properties, prover, false);
    const proved = new Set<Property>();
    const proofs = loose.answers.map(async (answer, index) =>
      (await answer).status === 'holds' && proved.add(properties[index]) ? answer : undefined,
    );
    const exact = Promise.race([Promise.allSettled(proofs), delay(HEAD_START_MS, undefined, { ref: false })]).then(
      () => {
        const open = properties.filter((property) => !proved.has(property));
        return open.length > 0 ? { open, ...this.#ask(open, prover, true) } : undefined;
      },
    );
    const answers = properties.map((property, index) => {
      const sure = exact.then((asked) => asked?.answers[asked.open.indexOf(property)] ?? loose.answers[index]);
      return Promise.race([sure, proofs[index].then((proof) => proof ?? sure)]);
    });
    void Promise.allSettled(answers).then(async () => {
      loose.questions.withdrawAll();
      (await exact.catch(() => undefined))?.questions.withdrawAll();
    });
    return answers;
  }

  #ask(
    asked: readonly Property[],
    prover: Submitter,
    isExact: boolean,
  ): { answers: Promise<IdleVerdict>[]; questions: Questions } {
    const { design, bus } = this.#system;
    const builder = new AigBuilder();
    // The design's inputs come first, so a trace's rows begin with them.
    const inputs = Array.from({ length: design.aig.inputCount }, () => builder.input());
    const start = isExact ? this.#exactStart(builder) : undefined;
    const latches = new Map(
      this.#latchNodes.map((node, index) => [node, { index, latch: builder.latch(this.#constants[index]) }]),
    );
    const leaf = (node: number): Lit => {
      if (node < firstLatch(design.aig)) return node === nodeOf(bus.valid[0]) ? FALSE : inputs[node - 1];
      const { index, latch } = latches.get(node) as { index: number; latch: Lit };
      return start && this.#constants[index] === undefined
        ? builder.mux(start.isFirst, start.latches[index], latch)
        : latch;
    };
    const nextOf = (node: number): Lit => design.aig.next[node - firstLatch(design.aig)] as Lit;
    const roots = [
      ...this.#latchNodes.map(nextOf),
      ...asked.flatMap(({ target = FALSE, justice = [] }) => [target, ...justice]),
      ...design.assumptions.flatMap(({ always, fairness }) => [always, ...fairness]),
    ];
    const table = copyCone(design.aig, roots, builder, leaf);
    for (const [node, { latch }] of latches) builder.setNext(latch, translate(table, nextOf(node)));
    const begins = start ? builder.implies(start.isFirst, start.active) : TRUE;
    const { aig, map } = builder.finish();
    const { properties, assumptions } = mapLiterals({ ...design, signals: [], properties: asked }, (lit) =>
      map(translate(table, lit)),
    );

    const questions = new Questions();
    const fairness = assumptions.flatMap((each) => each.fairness);
    const answers = properties.map(async (property): Promise<IdleVerdict> => {
      const verdict = await askProperty(questions, property, fairness, () => {});
      if (verdict.status !== 'violated') return verdict;
      if (!start) return { status: 'unknown', depth: -1 };
      const { inputs: rows, length, loop } = verdict.trace;
      const own = design.aig.inputCount;
      const trace = {
        length,
        loop,
        inputs: new Uint8Array(length * own).map((_, at) => rows[Math.floor(at / own) * aig.inputCount + (at % own)]),
      };
      return { status: 'violated', engine: verdict.engine, trace, isTrue: start.valuationOf(rows.subarray(own)) };
    });
    const constraints = [map(begins), ...assumptions.map(({ always }) => always)].filter((lit) => lit !== TRUE);
    // A failure reaches the caller through each question.
    questions.submit(prover, aig, constraints).catch(() => {});
    return { answers, questions };
  }

  #exactStart(builder: AigBuilder): {
    isFirst: Lit;
    active: Lit;
    latches: Lit[];
    valuationOf(inputs: Uint8Array): Valuation;
  } {
    const source = this.#paths.builder;
    const { aig, map } = source.finish();
    const varying = this.#end.latches.map((lit, index) => (this.#constants[index] === undefined ? map(lit) : FALSE));
    const active = map(this.#end.path.active);
    const used: number[] = [];
    const table = copyCone(aig, [active, ...varying], builder, (node) => (used.push(node), builder.input()));
    return {
      isFirst: builder.delay(FALSE, TRUE),
      active: translate(table, active),
      latches: varying.map((lit) => translate(table, lit)),
      valuationOf(values) {
        const inputs = new Uint8Array(aig.inputCount);
        used.forEach((node, index) => (inputs[node - 1] = values[index]));
        return valuationOf(source, inputs);
      },
    };
  }
}
