/** Small models whose answers are known. */
import { writeAiger } from '../../src/formats/aiger/index.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { FALSE, type Lit, type Word } from '../../src/model/aig/aig.ts';
import * as words from '../../src/model/word/gates.ts';

/** A latch that follows an input, and one that stays low. `rises` fails in cycle 1 and `stuck` holds. */
export const MIXED_AAG = 'aag 3 1 2 0 0 2\n2\n4 2\n6 6\n4\n6\ni0 request\nl0 seen\nb0 rises\nb1 stuck\n';

/** A latch that stays low, as the output of an old file. */
export const SAFE_AAG = 'aag 1 0 1 1 0\n2 2\n2\n';

/** The first latch is high every other cycle for ever. The other two count to four and have nothing to do with it. */
export const LASSO_AAG = 'aag 6 0 3 0 3 0 0 1\n2 3\n4 5\n6 13\n1\n2\n8 4 7\n10 5 6\n12 9 11\n';

/** A counter that is added to and wraps at 6: it reaches 5 in cycle 5 at the earliest, and never 7. */
export const COUNTER_BTOR2 = `1 sort bitvec 1
2 sort bitvec 3
3 input 1 step
4 zero 2
5 state 2 core.count
6 init 2 5 4
7 constd 2 5
8 eq 1 5 7
9 inc 2 5
10 ite 2 8 4 9
11 ite 2 3 10 5
12 next 2 5 11
13 bad 8 five
14 redand 1 5
15 bad 14 seven
`;

/** A counter that starts at zero and counts while `enable` is high. */
export function counter(builder: AigBuilder, width: number, enable: Lit): Word {
  const bits = Array.from({ length: width }, () => builder.latch(FALSE));
  words.add(builder, bits, words.extend([enable], width)).forEach((next, i) => builder.setNext(bits[i], next));
  return bits;
}

/** `b0` fails at once. `b1` asks for the factors of a product of two large primes, which no engine will find. */
export function endlessAiger(): Buffer {
  const builder = new AigBuilder();
  const [a, b] = [0, 1].map(() => Array.from({ length: 100 }, () => builder.input()));
  const product = words.multiply(builder, words.extend(a, 200), words.extend(b, 200));
  const factored = words.equal(builder, product, words.constant((2n ** 89n - 1n) * (2n ** 61n - 1n), 200));
  const { aig, map } = builder.finish();
  return writeAiger({ aig, bad: [a[0], factored].map(map), constraints: [], justice: [], fairness: [] });
}
