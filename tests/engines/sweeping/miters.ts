/** Random miters, and their answers by trying every input. */
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { type Aig, FALSE, type Lit, not, TRUE, type Word } from '../../../src/model/aig/aig.ts';
import type { System } from '../../../src/model/aig/cone.ts';
import { add, lessThan, subtract } from '../../../src/model/word/gates.ts';
import { Random } from '../../../src/solvers/simulator/random.ts';

export function systemOf(builder: AigBuilder, bads: readonly Lit[], constraints: readonly Lit[] = []): System {
  const { aig, map } = builder.finish();
  return { aig, constraints: constraints.map(map), bads: bads.map(map) };
}

export const inputsOf = (builder: AigBuilder, count: number): Word =>
  Array.from({ length: count }, () => builder.input());

/** Row by row, so that swapping the operands leaves only the partial products in common. */
export const multiply = (builder: AigBuilder, x: Word, y: Word): Word =>
  y.reduce<Word>(
    (sum, bit, row) =>
      add(
        builder,
        sum,
        x.map((_, i) => (i < row ? FALSE : builder.and(bit, x[i - row]))),
      ),
    x.map(() => FALSE),
  );

/** Two circuits that compute the same signals in different ways, sometimes with rare faults, and with constraints. */
export function randomMiter(seed: number): System {
  const random = new Random(seed);
  const b = new AigBuilder();
  const pool = inputsOf(b, 1 + random.below(13)).map((input) => [input, input]);
  const inputCount = pool.length;
  const pick = (range = pool.length): Lit[] => {
    const sign = random.below(2);
    return pool[random.below(range)].map((lit) => (lit ^ sign) as Lit);
  };
  const rare = (): Lit =>
    b.all(Array.from({ length: 2 + random.below(12) }, () => pick(random.below(3) ? inputCount : pool.length)[1]));
  const faultiness = random.below(3);
  for (let count = random.below(50); count > 0; count--) {
    const [[x, p], [y, q], [z, r]] = [pick(), pick(), pick()];
    const width = 2 + random.below(4);
    const word = (): Word[] => {
      const bits = Array.from({ length: width }, () => pick());
      return [0, 1].map((side) => bits.map((pair) => pair[side]));
    };
    const [[u, s], [v, t]] = [word(), word()];
    const forms: (() => Word[])[] = [
      () => [[b.and(x, y)], [b.and(p, q)]],
      () => [[b.and(b.and(x, y), z)], [b.and(p, b.and(q, r))]],
      () => [[b.xor(b.xor(x, y), z)], [b.xor(p, b.mux(q, not(r), r))]],
      () => [[b.mux(x, y, z)], [b.and(b.or(not(p), q), b.or(p, r))]],
      () => [[b.or(x, b.and(y, z))], [b.and(b.or(p, q), b.or(p, r))]],
      () => [[lessThan(b, u, v)], [lessThan(b, t.map(not), s.map(not))]],
      () => [add(b, u, v), subtract(b, s.map(not), t).map(not)],
      () => [multiply(b, u, v), multiply(b, t, s)],
    ];
    const [gold, gate] = forms[random.below(forms.length)]();
    gold.forEach((lit, i) => pool.push([lit, random.below(30) < faultiness ? b.xor(gate[i], rare()) : gate[i]]));
  }
  const constraints = Array.from({ length: random.below(2) * random.below(4) }, () =>
    random.below(2) ? not(rare()) : pick()[0],
  );
  const bads = Array.from({ length: 1 + random.below(6) }, () => {
    const [gold, gate] = pool[pool.length - 1 - random.below(Math.min(pool.length, 20))];
    const forms = [
      rare,
      () => pick()[0],
      () => not(constraints.at(0) ?? TRUE),
      () => b.and(pick()[0], b.xor(gold, gate)),
    ];
    return forms.at(random.below(12))?.() ?? b.xor(gold, gate);
  });
  return systemOf(b, bads, constraints);
}

/** For any literal, a number with one bit for each input, which is set if it is true there and the constraints are. */
export function truthOf(aig: Aig, constraints: readonly Lit[]): (lit: number) => bigint {
  const all = (1n << (1n << BigInt(aig.inputCount))) - 1n;
  const tables = [0n];
  const tableOf = (lit: number): bigint => tables[lit >> 1] ^ (lit & 1 ? all : 0n);
  for (let input = 0n; input < aig.inputCount; input++) tables.push(all / ((1n << (1n << input)) + 1n));
  for (let at = 0; at < aig.gates.length; at += 2) tables.push(tableOf(aig.gates[at]) & tableOf(aig.gates[at + 1]));
  const allowed = constraints.reduce((table, lit) => table & tableOf(lit), all);
  return (lit) => tableOf(lit) & allowed;
}

/** Two multipliers that share nothing, of which the second has a wrong bit when 40 of its inputs spell a password. */
export function multipliersWithRareFault(): System {
  const builder = new AigBuilder();
  const [x, y] = [inputsOf(builder, 24), inputsOf(builder, 24)];
  const [gold, gate] = [multiply(builder, x, y), [...multiply(builder, y, x)]];
  const random = new Random(1);
  const password = [...x, ...y].slice(4, 44).map((lit) => (lit ^ random.below(2)) as Lit);
  gate[23] = builder.xor(gate[23], builder.and(builder.all(password), builder.and(gate[21], not(gate[22]))));
  return systemOf(
    builder,
    gold.map((lit, i) => builder.xor(lit, gate[i])),
  );
}
