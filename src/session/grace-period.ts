import type { Verdict } from '../model/problem/obligation.ts';
import { answerWithin, type Question } from './questions.ts';

const SHORTEST_MS = 3000;
const LONGEST_MS = 60_000;
const SHARE_OF_RUN = 0.2;
/** Shrinking a conflict asks one question after another. Together they get this many times what one does. */
const ROUNDS = 10;

/** Side questions may take as long as the user's own, and after those only a short while more. */
export class GracePeriod {
  readonly #started: Promise<void>;
  #markStarted = (): void => {};
  readonly #shortestMs: number;
  #eachMs = 0;
  #end = Infinity;

  constructor(shortestMs = SHORTEST_MS) {
    this.#shortestMs = shortestMs;
    this.#started = new Promise((resolve) => (this.#markStarted = resolve));
  }

  /** The user's own questions are settled, after this long. */
  start(seconds: number): void {
    this.#eachMs = Math.min(LONGEST_MS, Math.max(this.#shortestMs, 1000 * seconds * SHARE_OF_RUN));
    this.#end = performance.now() + ROUNDS * this.#eachMs;
    this.#markStarted();
  }

  get isOver(): boolean {
    return performance.now() >= this.#end;
  }

  async answer(question: Question): Promise<Verdict> {
    await Promise.race([question.verdict, this.#started]);
    return answerWithin(question, Math.max(0, Math.min(this.#eachMs, this.#end - performance.now())));
  }
}
