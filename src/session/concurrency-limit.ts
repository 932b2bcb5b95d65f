const MOST_PATIENT = 32;

/**
 * Lets a few tasks run at a time, in order. One that outlasts its patience goes on but gives up its place, so that a hard
 * task never holds up the easy ones behind it. The more have done so, the longer the patience, so that hard tasks do not
 * all crawl along together.
 */
export class ConcurrencyLimit {
  readonly #patienceMs: number;
  readonly #waiting: (() => void)[] = [];
  #free: number;
  #running = 0;
  readonly #places: number;

  constructor(places: number, patienceMs: number) {
    this.#free = this.#places = places;
    this.#patienceMs = patienceMs;
  }

  async pass<Outcome>(task: () => Promise<Outcome>): Promise<Outcome> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    let hasPlace = true;
    const leave = (): void => {
      if (!hasPlace) return;
      hasPlace = false;
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free++;
    };
    const overdue = Math.max(0, ++this.#running - this.#places);
    const timer = setTimeout(leave, this.#patienceMs * Math.min(MOST_PATIENT, 2 ** overdue));
    try {
      return await task();
    } finally {
      this.#running--;
      clearTimeout(timer);
      leave();
    }
  }
}
