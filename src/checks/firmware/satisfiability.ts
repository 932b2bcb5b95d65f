/** Questions on a finished netlist: can each of these literals be true? */
import { setImmediate as pause } from 'node:timers/promises';
import type { Paths } from '../../analyses/program-netlist/paths.ts';
import { FALSE, type Lit, nodeOf } from '../../model/aig/aig.ts';
import { ConeCopy } from '../../model/aig/cone.ts';
import { CONSTANT, type Evidence } from '../../model/problem/evidence.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import type { Valuation } from '../../model/problem/query.ts';
import { valuationOf } from '../../session/decider.ts';
import { firstDecided, Questions, type Submitter } from '../../session/questions.ts';

/** One solver takes the questions in turn. Those that it has not answered by then also go to sweeping and algebra. */
const HEAD_START_MS = 1500;

export type Finding =
  | { readonly status: 'never'; readonly engine: string; readonly evidence: Evidence }
  | { readonly status: 'found'; readonly engine: string; readonly isTrue: Valuation }
  | { readonly status: 'unknown'; readonly withheld?: string };

interface Open {
  readonly lit: Lit;
  readonly resolve: (finding: Finding) => void;
}

export class Satisfiability {
  readonly #paths: Paths;
  readonly #open: Open[] = [];
  readonly #asked = new Map<Lit, Promise<Finding>>();

  /** The oracle must not be asked to solve anything from now on, for that would change its examples. */
  constructor(paths: Paths) {
    this.#paths = paths;
  }

  ask(lit: Lit): Promise<Finding> {
    const finding =
      this.#asked.get(lit) ??
      new Promise<Finding>((resolve) => {
        const isTrue = this.#paths.oracle.simulatedExampleOf(lit);
        if (isTrue) resolve({ status: 'found', engine: 'simulation', isTrue });
        else if (lit === FALSE) resolve({ status: 'never', engine: 'unrolling', evidence: CONSTANT });
        else this.#open.push({ lit, resolve });
      });
    this.#asked.set(lit, finding);
    return finding;
  }

  /** Resolves once every question has its answer. */
  async submit(prover: Submitter): Promise<void> {
    const open = this.#open;
    if (open.length === 0) return;
    const { builder } = this.#paths;
    const whole = builder.finish();
    const roots = open.map(({ lit }) => whole.map(lit));
    const cone = new ConeCopy(whole.aig, roots);
    const { system, origin } = cone.finish([], roots.map(cone.copyOf));

    const [solver, miter] = [new Questions(), new Questions()];
    const pairs = system.bads.map((bad) => [solver, miter].map((each) => each.ask({ kind: 'safety', bad })));
    const findingOf = (verdict: Verdict): Finding => {
      if (verdict.status === 'unknown') return verdict;
      const { engine } = verdict;
      if (verdict.status === 'holds') return { status: 'never', engine, evidence: verdict.evidence };
      const inputs = new Uint8Array(whole.aig.inputCount);
      for (let input = 0; input < system.aig.inputCount; input++)
        inputs[nodeOf(origin[1 + input] as Lit) - 1] = verdict.trace.inputs[input];
      return { status: 'found', engine, isTrue: valuationOf(builder, inputs) };
    };
    let unanswered = open.length;
    const answered = Promise.all(
      pairs.map(async (pair, index) => {
        const verdict = await firstDecided(pair);
        unanswered--;
        open[index].resolve(findingOf(verdict));
      }),
    );
    const first = solver.submit(prover, system.aig, [], { plan: 'sat' });
    let timer: NodeJS.Timeout | undefined;
    try {
      await Promise.race([
        answered,
        new Promise((resolve) => (timer = setTimeout(resolve, HEAD_START_MS))),
        first.then(() => pause()),
      ]);
      await Promise.all([answered, first, unanswered > 0 && miter.submit(prover, system.aig, [], { plan: 'miter' })]);
    } finally {
      clearTimeout(timer);
    }
  }
}
