/**
 * Rewriting a 64-bit multiplier makes and drops millions of terms, so they are records in one typed array, and their
 * coefficients are digits rather than BigInts. A coefficient is only ever added to, or multiplied by a small number.
 */

/** The address of a monomial, of distinct variables, and its coefficient. It is used again once the term has gone. */
export type Term = number & { readonly brand: 'Term' };

/** A sum of products of up to three variables. */
export interface Value {
  readonly variables: readonly number[];
  /** For each subset of the variables, the coefficient of their product, from -8 to 8. */
  readonly coefficients: Int8Array;
}

/** A digit times 8, plus a digit and a carry, fits in 31 bits. */
const DIGIT_BITS = 26;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** A term's record: these fields, its digits, and a factor for each variable in ascending order. */
const CHAIN = 0;
const HASH = 1;
const DEGREE = 2;
const DIGITS = 3;
/** A factor is a link in the list of its variable's occurrences. */
const VARIABLE = 0;
const PREVIOUS = 1;
const NEXT = 2;
const OWNER = 3;
const FACTOR = 4;
/** Address 0 ends every list. The record there holds the coefficient that `add` is given. */
const NONE = 0;
/** The hash of a free record. */
const GONE = -1;
const MAX_WORDS = 2 ** 30;

function doubled(array: Int32Array, least: number): Int32Array<ArrayBuffer> {
  if (least > MAX_WORDS) throw new RangeError('the polynomial is too large');
  const larger = new Int32Array(Math.min(MAX_WORDS, 2 * least));
  larger.set(array);
  return larger;
}

/** A polynomial in variables that are 0 or 1, modulo a power of two. It is zero as a function only if it has no terms. */
export class Polynomial {
  size = 0;
  readonly #digits: number;
  readonly #topMask: number;
  /** Where a record's factors begin. */
  readonly #header: number;
  readonly #onChange: (variable: number) => void;
  #memory: Int32Array;
  #used: number;
  /** By degree, the first of a chain of free records. */
  readonly #free: Int32Array;
  #buckets = new Int32Array(1024);
  /** For each variable: its first and last factor, and how many it has. */
  readonly #first: Int32Array;
  readonly #last: Int32Array;
  readonly #counts: Int32Array;
  /** The product that is being looked up, its length and its hash. */
  readonly #product: Int32Array;
  #degree = 0;
  #hash = 0;
  /** The hash table in which `growth` adds up coefficients. */
  #trial = new Int32Array(1024);

  /** Variables are less than `variableCount`. `onChange` hears of each variable of a term that comes, goes or changes. */
  constructor(bits: number, variableCount: number, onChange: (variable: number) => void) {
    this.#digits = Math.ceil(bits / DIGIT_BITS);
    this.#topMask = DIGIT_MASK >> (DIGIT_BITS * this.#digits - bits);
    this.#used = this.#header = DIGITS + this.#digits;
    this.#memory = new Int32Array(1024 * this.#header);
    this.#free = new Int32Array(variableCount + 1);
    this.#first = new Int32Array(variableCount);
    this.#last = new Int32Array(variableCount);
    this.#counts = new Int32Array(variableCount);
    this.#product = new Int32Array(variableCount);
    this.#onChange = onChange;
  }

  *terms(): Generator<Term> {
    for (const first of this.#buckets)
      for (let term = first; term !== NONE; term = this.#memory[term + CHAIN]) yield term as Term;
  }

  /** Oldest first. */
  termsWith(variable: number): Term[] {
    const memory = this.#memory;
    const terms: Term[] = [];
    for (let at = this.#first[variable]; at !== NONE; at = memory[at + NEXT]) terms.push(memory[at + OWNER] as Term);
    return terms;
  }

  has(term: Term): boolean {
    return this.#memory[term + HASH] !== GONE;
  }

  /** The number of terms with `variable`. */
  countOf(variable: number): number {
    return this.#counts[variable];
  }

  /** In ascending order. */
  variablesOf(term: Term): number[] {
    const variables: number[] = [];
    for (let at = term + this.#header, end = this.#endOf(term); at < end; at += FACTOR)
      variables.push(this.#memory[at + VARIABLE]);
    return variables;
  }

  /** Whether `variable` is in no product. */
  isLinearIn(variable: number): boolean {
    const memory = this.#memory;
    for (let at = this.#first[variable]; at !== NONE; at = memory[at + NEXT])
      if (memory[memory[at + OWNER] + DEGREE] > 1) return false;
    return true;
  }

  /** Adds `value` times 2 to the power of `exponent`. */
  add(value: Value, exponent: number): void {
    this.#memory.fill(0, NONE, this.#header);
    this.#memory[NONE + DIGITS + Math.floor(exponent / DIGIT_BITS)] = 1 << (exponent % DIGIT_BITS);
    this.#expand(NONE, -1, -1, value);
  }

  /** Puts `value`, which must be without it, in the place of `variable`. */
  replace(variable: number, value: Value): void {
    for (let at = this.#first[variable]; at !== NONE; at = this.#memory[at + NEXT])
      this.#announce(this.#memory[at + OWNER]);
    while (this.#first[variable] !== NONE) {
      const term = this.#memory[this.#first[variable] + OWNER];
      this.#expand(term, variable, -1, value);
      this.#remove(term);
    }
  }

  /** In one term, puts `value` in the place of the product of its two variables. It must not have that product. */
  replaceProduct(term: Term, value: Value): void {
    this.#announce(term);
    this.#expand(term, value.variables[0], value.variables[1], value);
    this.#remove(term);
  }

  /** By about how many terms `replace` would make the polynomial grow. Products with one hash count as one. */
  growth(variable: number, { variables, coefficients }: Value): number {
    const memory = this.#memory;
    const digits = this.#digits;
    // An entry is the hash, whether the sum is other than 0, and its digits.
    const stride = 2 + digits;
    const mask = -1 >>> Math.clz32(2 * coefficients.length * this.#counts[variable] + 1);
    if (this.#trial.length < stride * (mask + 1)) this.#trial = new Int32Array(2 * stride * (mask + 1));
    const trial = this.#trial.fill(0, 0, stride * (mask + 1));
    let growth = -this.#counts[variable];
    for (let at = this.#first[variable]; at !== NONE; at = memory[at + NEXT]) {
      const term = memory[at + OWNER];
      for (let subset = 0; subset < coefficients.length; subset++) {
        if (coefficients[subset] === 0) continue;
        this.#multiply(term, variable, -1, variables, subset);
        const key = ~this.#hash;
        let slot = this.#hash & mask;
        while (trial[stride * slot] !== 0 && trial[stride * slot] !== key) slot = (slot + 1) & mask;
        const entry = stride * slot;
        if (trial[entry] === 0) {
          trial[entry] = key;
          const known = this.#find();
          if (known !== NONE) trial[entry + 1] = this.#accumulate(trial, entry + 2, known, 1);
        }
        const isPresent = this.#accumulate(trial, entry + 2, term, coefficients[subset]);
        growth += isPresent - trial[entry + 1];
        trial[entry + 1] = isPresent;
      }
    }
    return growth;
  }

  #endOf(term: number): number {
    return term + this.#header + FACTOR * this.#memory[term + DEGREE];
  }

  #announce(term: number): void {
    for (let at = term + this.#header, end = this.#endOf(term); at < end; at += FACTOR)
      this.#onChange(this.#memory[at + VARIABLE]);
  }

  /** Adds `value` times `source` without the variables `a` and `b`. No product may be that of `source` itself. */
  #expand(source: number, a: number, b: number, { variables, coefficients }: Value): void {
    for (let subset = 0; subset < coefficients.length; subset++) {
      if (coefficients[subset] === 0) continue;
      this.#multiply(source, a, b, variables, subset);
      const known = this.#find();
      const term = known === NONE ? this.#insert() : known;
      const isPresent = this.#accumulate(this.#memory, term + DIGITS, source, coefficients[subset]);
      if (isPresent === 1 || known !== NONE) this.#announce(term);
      if (isPresent === 0) this.#remove(term);
    }
  }

  /** Sets the product to the variables of `term` but `a` and `b`, and a subset of `others`. */
  #multiply(term: number, a: number, b: number, others: readonly number[], subset: number): void {
    const memory = this.#memory;
    const product = this.#product;
    let degree = 0;
    for (let at = term + this.#header, end = this.#endOf(term); at < end; at += FACTOR) {
      const variable = memory[at + VARIABLE];
      if (variable !== a && variable !== b) product[degree++] = variable;
    }
    for (let i = 0; i < others.length; i++) {
      if (((subset >> i) & 1) === 0) continue;
      let place = degree;
      while (place > 0 && product[place - 1] > others[i]) place--;
      if (place > 0 && product[place - 1] === others[i]) continue;
      for (let k = degree++; k > place; k--) product[k] = product[k - 1];
      product[place] = others[i];
    }
    let hash = 0;
    for (let i = 0; i < degree; i++) {
      hash = Math.imul(hash ^ (product[i] + 1), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.#degree = degree;
    this.#hash = hash & 0x3fffffff;
  }

  /** Adds a multiple of the coefficient of `term` to the digits at `to`. Returns 0 if the sum is 0, and otherwise 1. */
  #accumulate(target: Int32Array, to: number, term: number, multiple: number): number {
    const memory = this.#memory;
    const top = this.#digits - 1;
    let any = 0;
    for (let i = 0, carry = 0; i <= top; i++) {
      const sum = (target[to + i] + Math.imul(multiple, memory[term + DIGITS + i]) + carry) | 0;
      any |= target[to + i] = sum & (i === top ? this.#topMask : DIGIT_MASK);
      carry = sum >> DIGIT_BITS;
    }
    return any === 0 ? 0 : 1;
  }

  /** The term with the product, or NONE. */
  #find(): number {
    const memory = this.#memory;
    const degree = this.#degree;
    for (
      let term = this.#buckets[this.#hash & (this.#buckets.length - 1)];
      term !== NONE;
      term = memory[term + CHAIN]
    ) {
      if (memory[term + HASH] !== this.#hash || memory[term + DEGREE] !== degree) continue;
      let i = 0;
      while (i < degree && memory[term + this.#header + FACTOR * i + VARIABLE] === this.#product[i]) i++;
      if (i === degree) return term;
    }
    return NONE;
  }

  /** A new term with the product, and a coefficient of 0. */
  #insert(): number {
    if (++this.size > this.#buckets.length) this.#rehash();
    const degree = this.#degree;
    let term = this.#free[degree];
    if (term === NONE) {
      term = this.#used;
      this.#used += this.#header + FACTOR * degree;
      if (this.#used > this.#memory.length) this.#memory = doubled(this.#memory, this.#used);
    } else {
      this.#free[degree] = this.#memory[term + CHAIN];
    }
    const memory = this.#memory;
    memory[term + HASH] = this.#hash;
    memory[term + DEGREE] = degree;
    this.#link(term);
    let at = term + DIGITS;
    while (at < term + this.#header) memory[at++] = 0;
    for (let i = 0; i < degree; i++, at += FACTOR) {
      const variable = this.#product[i];
      const last = this.#last[variable];
      memory[at + VARIABLE] = variable;
      memory[at + PREVIOUS] = last;
      memory[at + NEXT] = NONE;
      memory[at + OWNER] = term;
      if (last === NONE) this.#first[variable] = at;
      else memory[last + NEXT] = at;
      this.#last[variable] = at;
      this.#counts[variable]++;
    }
    return term;
  }

  #link(term: number): void {
    const bucket = this.#memory[term + HASH] & (this.#buckets.length - 1);
    this.#memory[term + CHAIN] = this.#buckets[bucket];
    this.#buckets[bucket] = term;
  }

  #rehash(): void {
    const old = this.#buckets;
    this.#buckets = new Int32Array(4 * old.length);
    for (let bucket = 0; bucket < old.length; bucket++) {
      for (let term = old[bucket], next; term !== NONE; term = next) {
        next = this.#memory[term + CHAIN];
        this.#link(term);
      }
    }
  }

  #remove(term: number): void {
    const memory = this.#memory;
    this.size--;
    for (let at = term + this.#header, end = this.#endOf(term); at < end; at += FACTOR) {
      const variable = memory[at + VARIABLE];
      const previous = memory[at + PREVIOUS];
      const next = memory[at + NEXT];
      if (previous === NONE) this.#first[variable] = next;
      else memory[previous + NEXT] = next;
      if (next === NONE) this.#last[variable] = previous;
      else memory[next + PREVIOUS] = previous;
      this.#counts[variable]--;
    }
    const bucket = memory[term + HASH] & (this.#buckets.length - 1);
    let before = this.#buckets[bucket];
    if (before === term) {
      this.#buckets[bucket] = memory[term + CHAIN];
    } else {
      while (memory[before + CHAIN] !== term) before = memory[before + CHAIN];
      memory[before + CHAIN] = memory[term + CHAIN];
    }
    memory[term + HASH] = GONE;
    memory[term + CHAIN] = this.#free[memory[term + DEGREE]];
    this.#free[memory[term + DEGREE]] = term;
  }
}
