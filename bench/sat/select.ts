/** Chooses the instances by CaDiCaL's time alone. Our solver's time plays no part. */
import { rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeDimacs } from './dimacs.ts';
import { architectureMiters, type Family, optimisationMiters, unrollings } from './queries.ts';
import { runSolver } from './solvers.ts';

const INSTANCES = 30;
const MITERS_OF_EACH_KIND = 5;
const LEAST_SECONDS = 1;
const MOST_SECONDS = 6;

/** Fills `out` with up to five miters of each kind, and with unrollings for the rest. */
export function selectInstances(benchmarks: string, out: string): void {
  let count = take(optimisationMiters(join(benchmarks, 'epfl')), MITERS_OF_EACH_KIND, out);
  count += take(architectureMiters(join(benchmarks, 'multipliers')), MITERS_OF_EACH_KIND, out);
  take(unrollings(join(benchmarks, 'hwmcc')), INSTANCES - count, out);
}

function take(families: readonly Family[], wanted: number, out: string): number {
  let count = 0;
  for (const family of families) if (count < wanted && writeHardMember(family, out)) count++;
  return count;
}

/** Grows the query until its time falls in the window, and steps back at most twice if it overshoots. */
function writeHardMember(family: Family, out: string): boolean {
  const query = family.load();
  let easy = 0;
  let tooLarge = Infinity;
  for (let size = 3, overshoots = 0; size > easy && overshoots <= 2;) {
    const cnf = query(size);
    const file = join(out, `${family.name}-${size}.cnf`);
    if (cnf) writeFileSync(file, writeDimacs(cnf));
    const outcome = cnf && runSolver('cadical', file, MOST_SECONDS);
    if (outcome === undefined || outcome.answer === 'timeout') {
      tooLarge = size;
      overshoots++;
    } else if (outcome.seconds >= LEAST_SECONDS) {
      console.error(`chose ${basename(file)}`);
      return true;
    } else easy = size;
    rmSync(file, { force: true });
    if (outcome?.answer === 'sat') break;
    const growth = outcome !== undefined && outcome.seconds < LEAST_SECONDS / 10 ? 2 : 1.3;
    size = tooLarge < Infinity ? (easy + tooLarge) >> 1 : Math.ceil(size * growth);
  }
  return false;
}
