/** Liveness to safety (Biere, Artho and Schuppan, "Liveness checking as safety checking"), with any safety search. */
import { livenessToSafety } from '../../evidence/liveness.ts';
import { endOf, lifting } from '../../transforms/reduction/reduction.ts';
import { simplify } from '../../transforms/reduction/simplify.ts';
import type { LivenessSearch, SafetySearch } from '../engine.ts';
import { findHints } from './hints.ts';
import { lassoOf } from './lasso.ts';

export const throughSafety = <Options>(search: SafetySearch<Options>): LivenessSearch<Options> =>
  function* (runs, board, setup) {
    const hints = yield* findHints(runs, board.pause);
    const reduction = livenessToSafety(runs, hints);
    const chain = simplify(reduction.system);
    for (const finding of lifting(chain, search(endOf(chain), board, setup))) {
      if (finding === undefined) yield;
      else if (finding.kind === 'trace') return { kind: 'lasso', trace: lassoOf(runs.aig, reduction, finding.trace) };
      else if (finding.kind === 'proof') return { kind: 'proof', proof: { hints, certificate: finding.certificate } };
      else return { kind: 'claim' };
    }
    return undefined;
  };
