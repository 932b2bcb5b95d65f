import { Decomposer } from './decomposition.ts';
import { factor } from './factoring.ts';
import { choice, compact, evaluateFormula, type Formula, input, negationIf, ONE, substitute, ZERO } from './formula.ts';
import {
  ALL_ONES,
  type Cube,
  irredundantCover,
  MAX_TABLE_INPUTS,
  type Table,
  tableOfCover,
  tabulate,
} from './truth-table.ts';

const MAX_FACTORED_CUBES = 5;
const INPUTS = Array.from({ length: MAX_TABLE_INPUTS }, (_, index) => input(index));

/** Turns covers and truth tables into formulas, and remembers those that it has seen. */
export class Functions {
  readonly #decomposer = new Decomposer();
  readonly #known = new Map<string, Formula>();

  ofCover(cubes: readonly Cube[], size: number): Formula {
    if (size === 0) return cubes.length > 0 ? ONE : ZERO;
    return size > MAX_TABLE_INPUTS ? factor(cubes) : this.#ofTable(tableOfCover(cubes, size));
  }

  /** Bit `m` of `bits` is the value where input `i` has the value of bit `i` of `m`. */
  ofBits(bits: bigint, size: number): Formula {
    if (size === 0) return bits === 0n ? ZERO : ONE;
    const half = 1 << (size - 1);
    const [high, low] = [bits >> BigInt(half), BigInt.asUintN(half, bits)];
    if (size <= MAX_TABLE_INPUTS) return this.#ofTable({ size, low: Number(low) | 0, high: Number(high) | 0 });
    if (high === low) return this.ofBits(low, size - 1);
    return choice(input(size - 1), this.ofBits(high, size - 1), this.ofBits(low, size - 1));
  }

  /** An equal formula that, if it is small, reads only the inputs that matter. */
  rebuild(whole: Formula): Formula {
    const { formula, reads } = compact(whole);
    if (reads.length === 0) return evaluateFormula(formula, 0) ? ONE : ZERO;
    if (reads.length > MAX_TABLE_INPUTS) return whole;
    const table = tabulate(reads.length, (values) => Number(evaluateFormula(formula, values)));
    return substitute(this.#ofTable(table), (index) => input(reads[index]));
  }

  #ofTable(table: Table): Formula {
    const key = `${table.size} ${table.low} ${table.high}`;
    let formula = this.#known.get(key);
    if (!formula) this.#known.set(key, (formula = this.#smallest(table)));
    return formula;
  }

  /** A decomposition, unless a factored cover of the function or of its complement is smaller. */
  #smallest(table: Table): Formula {
    const { size, low, high } = table;
    const solution = this.#decomposer.solve(table);
    let best = { formula: solution.build(INPUTS.slice(0, size)), cost: solution.cost };
    if (best.cost <= size) return best.formula;
    for (const flip of [0, ALL_ONES[size - 1]]) {
      const cubes = irredundantCover({ size, low: low ^ flip, high: high ^ flip });
      // Factoring is slow, and seldom pays on a long cover.
      if (cubes.length > MAX_FACTORED_CUBES || 2 * cubes.length > best.cost + 2) continue;
      const formula = factor(cubes);
      const cost = literalCount(formula) - 1;
      if (cost < best.cost) best = { formula: negationIf(formula, flip !== 0), cost };
    }
    return best.formula;
  }
}

function literalCount(formula: Formula): number {
  if (formula.kind === 'input') return 1;
  if (formula.kind === 'not') return literalCount(formula.operand);
  return formula.operands.reduce((count, operand) => count + literalCount(operand), 0);
}
