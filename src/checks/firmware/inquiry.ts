/** Questions on a finished netlist: can each of these literals be true? */
import type { Paths } from '../../analyses/program-netlist/paths.ts';
import { FALSE, type Lit, nodeOf } from '../../model/aig/aig.ts';
import { ConeCopy } from '../../model/aig/cone.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import type { Valuation } from '../../model/problem/query.ts';
import type { Job, Prover } from '../../run/prover.ts';
import { valuationOf } from '../../session/decider.ts';

/** One solver takes the questions in turn. Those that it has not answered by then also go to sweeping and algebra. */
const HEAD_START_MS = 1500;

export type Finding =
  | { readonly status: 'never'; readonly engine: string; readonly isChecked: boolean }
  | { readonly status: 'found'; readonly engine: string; readonly isTrue: Valuation }
  | { readonly status: 'unknown' };

interface Open {
  readonly lit: Lit;
  readonly resolve: (finding: Finding) => void;
}

export class Inquiry {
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
        else if (lit === FALSE) resolve({ status: 'never', engine: 'unrolling', isChecked: true });
        else this.#open.push({ lit, resolve });
      });
    this.#asked.set(lit, finding);
    return finding;
  }

  /** Resolves once every question has its answer. */
  async submit(prover: Prover): Promise<void> {
    const open = this.#open;
    if (open.length === 0) return;
    const { builder } = this.#paths;
    const whole = builder.finish();
    const roots = open.map(({ lit }) => whole.map(lit));
    const cone = new ConeCopy(whole.aig, roots);
    const { system, origin } = cone.finish([], roots.map(cone.copyOf));
    const problem = {
      aig: system.aig,
      constraints: [],
      obligations: system.bads.map((bad) => ({ kind: 'safety' as const, bad })),
    };

    const jobs: Job[] = [];
    const settled = new Set<number>();
    const onVerdict = (index: number, verdict: Verdict): void => {
      if (verdict.status === 'unknown' || settled.has(index)) return;
      settled.add(index);
      for (const job of jobs) job.withdraw(index);
      const { engine } = verdict;
      if (verdict.status === 'holds')
        return open[index].resolve({ status: 'never', engine, isChecked: !verdict.isUnchecked });
      const inputs = new Uint8Array(whole.aig.inputCount);
      for (let input = 0; input < system.aig.inputCount; input++)
        inputs[nodeOf(origin[1 + input] as Lit) - 1] = verdict.trace.inputs[input];
      open[index].resolve({ status: 'found', engine, isTrue: valuationOf(builder, inputs) });
    };
    jobs.push(prover.submit(problem, { onVerdict }, 'sat'));
    let timer: NodeJS.Timeout | undefined;
    try {
      await Promise.race([jobs[0].verdicts, new Promise((resolve) => (timer = setTimeout(resolve, HEAD_START_MS)))]);
      if (settled.size < open.length) jobs.push(prover.submit(problem, { onVerdict }, 'miter'));
      for (const index of settled) jobs.at(1)?.withdraw(index);
      await Promise.all(jobs.map(({ verdicts }) => verdicts));
    } finally {
      clearTimeout(timer);
    }
    for (const { resolve } of open) resolve({ status: 'unknown' });
  }
}
