/** Multipliers of many architectures, built from a seed. */
import { FALSE, not, TRUE } from '../../../src/model/aig/aig.ts';

const majority = (g, a, b, c) => g.or(g.and(a, b), g.and(c, g.xor(a, b)));
const sumOf = (g, a, b, c) => g.xor(g.xor(a, b), c);

/** Columns of bits that add up to `a * b`. */
const PARTIAL_PRODUCTS = {
  simple(g, a, b, columns) {
    a.forEach((x, i) => b.forEach((y, j) => columns[i + j]?.push(g.and(x, y))));
  },
  booth(g, a, b, columns) {
    let signs = 0n;
    for (let i = 0; i <= b.length; i += 2) {
      const [low, middle, negative] = [b[i - 1] ?? FALSE, b[i] ?? FALSE, b[i + 1] ?? FALSE];
      const one = g.xor(low, middle);
      const two = g.and(not(one), g.xor(middle, negative));
      for (let j = 0; j <= a.length; j++) {
        columns[i + j]?.push(g.xor(negative, g.or(g.and(one, a[j] ?? FALSE), g.and(two, a[j - 1] ?? FALSE))));
      }
      columns[i]?.push(negative);
      columns[i + a.length + 1]?.push(not(negative));
      signs -= 1n << BigInt(i + a.length + 1);
    }
    columns.forEach((column, k) => (signs >> BigInt(k)) & 1n && column.push(TRUE));
  },
};

const FINAL_ADDERS = {
  ripple(g, x, y, carry = FALSE) {
    const sums = x.map((_, i) => {
      const sum = sumOf(g, x[i], y[i], carry);
      carry = majority(g, x[i], y[i], carry);
      return sum;
    });
    return Object.assign(sums, { carry });
  },
  prefix(g, x, y) {
    let groups = x.map((_, i) => [g.and(x[i], y[i]), g.xor(x[i], y[i])]);
    for (let span = 1; span < x.length; span *= 2) {
      groups = groups.map(([generate, propagate], i, all) =>
        i < span ? all[i] : [g.or(generate, g.and(propagate, all[i - span][0])), g.and(propagate, all[i - span][1])],
      );
    }
    return x.map((_, i) => sumOf(g, x[i], y[i], groups[i - 1]?.[0] ?? FALSE));
  },
  select(g, x, y) {
    const sums = [];
    for (let i = 0, carry = FALSE; i < x.length; i += 4) {
      const [without, withOne] = [FALSE, TRUE].map((each) =>
        FINAL_ADDERS.ripple(g, x.slice(i, i + 4), y.slice(i, i + 4), each),
      );
      sums.push(...without.map((bit, k) => g.mux(carry, withOne[k], bit)));
      carry = g.mux(carry, withOne.carry, without.carry);
    }
    return sums;
  },
};

/** The low `width` bits of `a * b + addend`. `flaw` may change the outputs of each full adder. */
export function randomMultiplier(g, { below, pick }, a, b, width, addend = [], flaw = (lit) => lit) {
  const columns = Array.from({ length: width }, (_, i) => addend.slice(i, i + 1));
  pick(Object.values(PARTIAL_PRODUCTS))(g, ...(below(2) ? [a, b] : [b, a]), columns);
  columns.forEach((column, i) => {
    while (column.length > 2) {
      const [x, y, z] = [0, 1, 2].map(() => column.splice(below(Math.min(column.length, 3)), 1)[0]);
      column.push(flaw(sumOf(g, x, y, z)));
      columns[i + 1]?.push(flaw(majority(g, x, y, z)));
    }
  });
  const [x, y] = [0, 1].map((row) => columns.map((column) => column[row] ?? FALSE));
  return [...pick(Object.values(FINAL_ADDERS))(g, x, y)];
}
