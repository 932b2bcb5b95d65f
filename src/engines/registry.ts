/** Every engine, under the name that results give it. A new engine is a folder beside this file, and a row here. */
import { signalCorrespondence } from '../transforms/reduction/signal-correspondence.ts';
import { algebra } from './algebra/algebra.ts';
import { bmc, type BmcOptions } from './bmc/bmc.ts';
import { satisfiability } from './combinational/sat.ts';
import type { Engine, SafetySearch, Setup } from './engine.ts';
import { ic3, type Ic3Options } from './ic3/ic3.ts';
import { induction } from './induction/induction.ts';
import { kLivenessSearch } from './liveness/k-liveness.ts';
import { lassoSearch } from './liveness/lasso.ts';
import { throughSafety } from './liveness/to-safety.ts';
import { simulation } from './simulation/simulation.ts';
import { Exchange } from './sweeping/exchange.ts';
import { miter } from './sweeping/miter.ts';

/** A search for bad states decides liveness too, on the reduction to safety. */
const bothKinds = <Options>(safety: SafetySearch<Options>): Engine<Options> => ({
  safety,
  liveness: throughSafety(safety),
});

export const ENGINES = {
  ic3: bothKinds((system, board, { options }: Setup<Ic3Options>) => ic3(system, board, options)),
  bmc: {
    safety: (system, board, { options }: Setup<BmcOptions>) => bmc(system, board, options),
    liveness: throughSafety((system, board) => lassoSearch(system, board)),
    shortensTraces: true,
  },
  induction: bothKinds((system, board) => induction(system, board)),
  sat: { safety: satisfiability },
  sweeping: {
    safety: (system, board, { shared, worker }) => miter(system, board, { shared, worker }),
    allocate: (aig, targets) => Exchange.allocate(aig, targets),
    certifiesEqualities: true,
  },
  correspondence: {
    reduce: (system, pause, { options }: Setup<{ readonly mayBeRetimed?: boolean }>) =>
      signalCorrespondence(system, pause, options?.mayBeRetimed),
    joins: { safety: { weight: 0.3, burst: { milliseconds: 1200, weight: 1 } } },
  },
  'k-liveness': {
    liveness: kLivenessSearch,
    joins: { liveness: { weight: 0.3, burst: { milliseconds: 1000, weight: 1 } } },
  },
  simulation: {
    ...bothKinds((system, board) => simulation(system, board)),
    joins: {
      safety: { weight: 0.03, burst: { milliseconds: 60, weight: 1 } },
      liveness: { weight: 0.02, burst: { milliseconds: 20, weight: 1 } },
    },
  },
  algebra: {
    safety: algebra,
    mayLead: true,
    joins: { safety: { weight: 0.09, burst: { milliseconds: 4000, weight: 4 } } },
  },
} satisfies Record<string, Engine>;

export type EngineId = keyof typeof ENGINES;

/** An engine, with options that it knows. */
export type Configuration = {
  [Id in EngineId]: {
    readonly engine: Id;
    readonly options?: (typeof ENGINES)[Id] extends Engine<infer Options> ? Options & object : never;
  };
}[EngineId];

export const engineOf = (id: EngineId): Engine => ENGINES[id];

export const engineIds = (): EngineId[] => Object.keys(ENGINES) as EngineId[];
