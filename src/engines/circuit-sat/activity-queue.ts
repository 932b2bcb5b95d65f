const BUCKETS = 32;
const NOT_QUEUED = BUCKETS;
const DECAY = 0.95;
const RESCALE_AT = 1e30;

/**
 * Variables by recent activity in conflicts. A heap would cost more than a typical query, so they are kept in buckets
 * of about equal activity, each a stack (Su et al., "Deeply optimizing the SAT solver for the IC3 algorithm").
 */
export class ActivityQueue {
  readonly activity: Float32Array;
  /** The bits of each activity, whose top ones are its logarithm. */
  readonly #bits: Int32Array;
  /** The slot after the last variable's holds the amount of the next bump. */
  readonly #increment: number;
  readonly #bucketOf: Uint8Array;
  readonly #heads = new Int32Array(BUCKETS);
  /** Linked entries of two words, a variable and the next entry. 0 ends a list. */
  #entries = new Int32Array(1024);
  #end = 2;
  #occupied = 0;

  constructor(variables: number) {
    this.activity = new Float32Array(variables + 1).fill(1, variables);
    this.#bits = new Int32Array(this.activity.buffer);
    this.#increment = variables;
    this.#bucketOf = new Uint8Array(variables).fill(NOT_QUEUED);
  }

  bump(variable: number): void {
    this.activity[variable] += this.activity[this.#increment];
  }

  decay(): void {
    const { activity } = this;
    if ((activity[this.#increment] /= DECAY) < RESCALE_AT) return;
    for (let i = 0; i < activity.length; i++) activity[i] = activity[i] < 1 ? 0 : activity[i] / RESCALE_AT;
  }

  /** Queues `variable` with the activity of `like`, unless it is already queued with as much. */
  push(variable: number, like: number): void {
    const age = 5 + ((this.#bits[this.#increment] - this.#bits[like]) >> 23);
    const bucket = age < 20 ? Math.max(age, 0) : Math.min(BUCKETS - 1, 18 + (age >> 3));
    if (this.#bucketOf[variable] <= bucket) return;
    this.#bucketOf[variable] = bucket;
    if (this.#end === this.#entries.length) {
      const grown = new Int32Array(2 * this.#end);
      grown.set(this.#entries);
      this.#entries = grown;
    }
    this.#entries[this.#end] = variable;
    this.#entries[this.#end + 1] = this.#heads[bucket];
    this.#heads[bucket] = this.#end;
    this.#end += 2;
    this.#occupied |= 1 << bucket;
  }

  /** Removes and returns one of the most active variables, or 0 if there is none. */
  pop(): number {
    while (this.#occupied !== 0) {
      const bucket = 31 - Math.clz32(this.#occupied & -this.#occupied);
      const entry = this.#heads[bucket];
      const variable = this.#entries[entry];
      if ((this.#heads[bucket] = this.#entries[entry + 1]) === 0) this.#occupied ^= 1 << bucket;
      if (this.#bucketOf[variable] !== bucket) continue;
      this.#bucketOf[variable] = NOT_QUEUED;
      return variable;
    }
    return 0;
  }

  clear(): void {
    if (this.#occupied !== 0) {
      for (let entry = 2; entry < this.#end; entry += 2) this.#bucketOf[this.#entries[entry]] = NOT_QUEUED;
      this.#heads.fill(0);
    }
    this.#occupied = 0;
    this.#end = 2;
  }
}
