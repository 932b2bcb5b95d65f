/** A product of distinct variables, in ascending order, and its coefficient. */
export interface Term {
  readonly variables: readonly number[];
  readonly coefficient: bigint;
}

interface Entry extends Term {
  coefficient: bigint;
  readonly hash: number;
  /** Another with the same hash. */
  other?: Entry;
}

function hashOf(variables: readonly number[]): number {
  let hash = 0;
  for (const variable of variables)
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(variable + 1, 0x9e3779b1);
  return hash >>> 2;
}

/** The variables of `a` but `without`, and those of `b`. */
function product(a: readonly number[], without: number, b: readonly number[]): number[] {
  const variables: number[] = [];
  let j = 0;
  for (const variable of a) {
    if (variable === without) continue;
    while (j < b.length && b[j] < variable) variables.push(b[j++]);
    if (b[j] === variable) j++;
    variables.push(variable);
  }
  while (j < b.length) variables.push(b[j++]);
  return variables;
}

const NOWHERE: ReadonlySet<Term> = new Set();

/** A polynomial in variables that are 0 or 1, modulo a power of two. It is zero as a function only if it has no terms. */
export class Polynomial {
  size = 0;
  readonly #bits: number;
  readonly #table = new Map<number, Entry>();
  readonly #occurrences = new Map<number, Set<Entry>>();
  readonly #onChange: (variable: number) => void;

  /** `onChange` hears of each variable of a term that comes, goes or changes. */
  constructor(bits: number, onChange: (variable: number) => void) {
    this.#bits = bits;
    this.#onChange = onChange;
  }

  *terms(): Generator<Term> {
    for (const first of this.#table.values())
      for (let entry: Entry | undefined = first; entry; entry = entry.other) yield entry;
  }

  termsWith(variable: number): ReadonlySet<Term> {
    return this.#occurrences.get(variable) ?? NOWHERE;
  }

  /** Whether `variable` is in no product. */
  isLinearIn(variable: number): boolean {
    for (const { variables } of this.termsWith(variable)) if (variables.length > 1) return false;
    return true;
  }

  add({ variables, coefficient }: Term): void {
    const hash = hashOf(variables);
    const entry = this.#find(variables, hash);
    const sum = BigInt.asUintN(this.#bits, entry ? entry.coefficient + coefficient : coefficient);
    if (entry && sum === 0n) this.#remove(entry);
    else if (entry) entry.coefficient = sum;
    else if (sum !== 0n) this.#insert({ variables, coefficient: sum, hash, other: this.#table.get(hash) });
    else return;
    for (const variable of variables) this.#onChange(variable);
  }

  /** What the terms with `variable` become if it is replaced by `value`. */
  expansion(variable: number, value: readonly Term[]): Term[] {
    const terms: Term[] = [];
    for (const { variables, coefficient } of this.termsWith(variable)) {
      for (const part of value)
        terms.push({
          variables: product(variables, variable, part.variables),
          coefficient: coefficient * part.coefficient,
        });
    }
    return terms;
  }

  /** By about how many terms `replace` would make the polynomial grow. */
  growth(variable: number, expansion: readonly Term[]): number {
    const sums = new Map<number, bigint>();
    let growth = -this.termsWith(variable).size;
    for (const { variables, coefficient } of expansion) {
      const hash = hashOf(variables);
      const before = sums.get(hash) ?? this.#find(variables, hash)?.coefficient ?? 0n;
      const after = BigInt.asUintN(this.#bits, before + coefficient);
      sums.set(hash, after);
      growth += Number(after !== 0n) - Number(before !== 0n);
    }
    return growth;
  }

  /** Puts `expansion` in the place of the terms with `variable`. */
  replace(variable: number, expansion: readonly Term[]): void {
    for (const entry of [...(this.#occurrences.get(variable) ?? [])]) {
      this.#remove(entry);
      for (const other of entry.variables) this.#onChange(other);
    }
    this.#occurrences.delete(variable);
    for (const term of expansion) this.add(term);
  }

  #find(variables: readonly number[], hash: number): Entry | undefined {
    let entry = this.#table.get(hash);
    while (
      entry &&
      (entry.variables.length !== variables.length || entry.variables.some((each, i) => each !== variables[i]))
    )
      entry = entry.other;
    return entry;
  }

  #insert(entry: Entry): void {
    this.size++;
    this.#table.set(entry.hash, entry);
    for (const variable of entry.variables) {
      const entries = this.#occurrences.get(variable);
      if (entries) entries.add(entry);
      else this.#occurrences.set(variable, new Set([entry]));
    }
  }

  #remove(entry: Entry): void {
    this.size--;
    for (const variable of entry.variables) this.#occurrences.get(variable)?.delete(entry);
    let before = this.#table.get(entry.hash);
    if (before === entry)
      return void (entry.other ? this.#table.set(entry.hash, entry.other) : this.#table.delete(entry.hash));
    while (before && before.other !== entry) before = before.other;
    if (before) before.other = entry.other;
  }
}
