/** Algebraic factoring of a sum of products: Brayton, "Factoring logic functions", 1987. */
import { combination, type Formula, input, negationIf, ONE } from './formula.ts';
import type { Cube } from './truth-table.ts';

/** The literals of a product in rising order, each `2 * input + (negated ? 1 : 0)`. */
type Product = readonly number[];

/** Factoring takes quadratic time, so a longer cover is factored in pieces. */
const MAX_CUBES = 256;
const MAX_DEPTH = 32;

export function factor(cubes: readonly Cube[]): Formula {
  const products = [...new Set(cubes)].map((cube) => {
    const literals: number[] = [];
    for (let index = 0; index < cube.length; index++) {
      if (cube[index] !== '-') literals.push(2 * index + Number(cube[index] === '0'));
    }
    return literals;
  });
  const pieces: Formula[] = [];
  for (let at = 0; at < products.length; at += MAX_CUBES) pieces.push(factorSum(products.slice(at, at + MAX_CUBES), 0));
  return combination('or', pieces);
}

const literalsOf = (product: Product): Formula[] =>
  product.map((literal) => negationIf(input(literal >> 1), (literal & 1) === 1));

const without = (product: Product, other: Product): Product => product.filter((literal) => !other.includes(literal));

function factorSum(sum: readonly Product[], depth: number): Formula {
  if (sum.some((product) => product.length === 0)) return ONE;
  const terms: Formula[] = [];
  let rest = sum;
  while (depth < MAX_DEPTH) {
    const literal = commonestLiteral(rest);
    if (literal === undefined) break;
    const holders = rest.filter((product) => product.includes(literal));
    const common = holders[0].filter((each) => holders.every((product) => product.includes(each)));
    const kernel = holders.map((product) => without(product, common));
    const quotient = divide(rest, kernel);
    const covered = new Set(quotient.flatMap((left) => kernel.map((right) => keyOf([...left, ...right]))));
    rest = rest.filter((product) => !covered.has(product.join()));
    terms.push(combination('and', [factorSum(quotient, depth + 1), factorSum(kernel, depth + 1)]));
  }
  return combination('or', [...terms, ...rest.map((product) => combination('and', literalsOf(product)))]);
}

const keyOf = (literals: number[]): string => literals.sort((a, b) => a - b).join();

/** The literal in the most products, if one is in two. */
function commonestLiteral(sum: readonly Product[]): number | undefined {
  const counts = new Map<number, number>();
  let [best, most]: [number | undefined, number] = [undefined, 1];
  for (const product of sum) {
    for (const literal of product) {
      const count = (counts.get(literal) ?? 0) + 1;
      counts.set(literal, count);
      if (count > most) [best, most] = [literal, count];
    }
  }
  return best;
}

/** The products that, times every product of `divisor`, are in `sum`. */
function divide(sum: readonly Product[], divisor: readonly Product[]): Product[] {
  const keys = new Set(sum.map((product) => product.join()));
  return sum
    .filter((product) => divisor[0].every((literal) => product.includes(literal)))
    .map((product) => without(product, divisor[0]))
    .filter((left) => divisor.every((right) => keys.has(keyOf([...left, ...right]))));
}
