import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { type Lit, not, notIf, TRUE } from '../../model/aig/aig.ts';
import { bitAt, LANES, type Lanes, setBit, type States } from './lanes.ts';
import type { SharedWord } from './register-names.ts';
import type { State } from './side.ts';

export const MAX_CODES = 256;

export const codeAt = (words: Int32Array, registers: readonly number[], lane: number): string =>
  registers.reduce((code, register) => code + bitAt(words, register, lane), '');

/** A state register that the two designs encode differently, with the codes that stand for each other. */
export class Encoding {
  readonly word: SharedWord;
  /** The gate design's code for each of the gold design's, as a digit a register. */
  readonly codes: Map<string, string>;

  constructor(word: SharedWord, codes: Iterable<readonly [string, string]>) {
    this.word = word;
    this.codes = new Map(codes);
  }

  get registers(): number[] {
    return [...this.word.gold, ...this.word.gate];
  }

  /** The codes of both, as a digit for each of `registers`. */
  get rows(): string[] {
    return Array.from(this.codes, ([gold, gate]) => gold + gate);
  }

  sample({ state, random }: Lanes): void {
    const { rows, registers } = this;
    for (let lane = 0; lane < LANES; lane++) {
      const row = rows[random.below(rows.length)];
      registers.forEach((register, bit) => setBit(state, register, lane, Number(row[bit])));
    }
  }

  /** Takes in the codes that `states` show. Returns false if they are not one to one. */
  extend({ values, unknown }: States): boolean {
    let isConsistent = true;
    for (let lane = 0; lane < LANES; lane++) {
      const [gold, gate] = [codeAt(values, this.word.gold, lane), codeAt(values, this.word.gate, lane)];
      const open = codeAt(unknown, this.word.gold, lane);
      if (this.codes.get(gold) === gate || !open.includes('0')) continue;
      const owner = [...this.codes].find(([, code]) => code === gate)?.[0];
      if (owner !== undefined) isConsistent &&= [...open].every((bit, at) => bit === '1' || owner[at] === gold[at]);
      else if (open.includes('1')) continue;
      else if (this.codes.has(gold) || this.codes.size === MAX_CODES) isConsistent = false;
      else this.codes.set(gold, gate);
    }
    return isConsistent;
  }

  /** A literal for each of `registers`, which together can be any row and nothing else. */
  anyRow(builder: AigBuilder): Lit[] {
    const { rows } = this;
    let untaken = TRUE;
    const taken = rows.map((_, row) => {
      const isTaken = row === rows.length - 1 ? untaken : builder.and(untaken, builder.input());
      untaken = builder.and(untaken, not(isTaken));
      return isTaken;
    });
    return this.registers.map((_, bit) => builder.any(taken.filter((_, row) => rows[row][bit] === '1')));
  }

  /** Whether the gold design gives up its state altogether. */
  isLost(builder: AigBuilder, { unknown }: State): Lit {
    return builder.all(this.word.gold.map((register) => unknown[register]));
  }

  /** Whether no row fits `state`. */
  isBroken(builder: AigBuilder, { values, unknown }: State): Lit {
    const { registers } = this;
    const fits = (row: string): Lit =>
      builder.all(
        registers.map((register, bit) => builder.or(unknown[register], notIf(values[register], row[bit] === '0'))),
      );
    return not(builder.any(this.rows.map(fits)));
  }
}
