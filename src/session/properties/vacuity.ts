import type { Lit } from '../../model/aig/aig.ts';
import type { Verdict } from '../../model/problem/obligation.ts';
import type { Question, Questions } from '../questions.ts';

/** Asks in the background whether triggers can be reached. Properties with the same trigger share one question. */
export class Triggers {
  readonly #questions: Questions;
  readonly #asked = new Map<Lit, { question: Question; users: number }>();

  constructor(questions: Questions) {
    this.#questions = questions;
  }

  /** The question is withdrawn only when everyone who asked it has withdrawn. */
  ask(trigger: Lit): Question {
    const shared = this.#asked.get(trigger) ?? {
      question: this.#questions.ask({ kind: 'safety', bad: trigger, background: true }),
      users: 0,
    };
    this.#asked.set(trigger, shared);
    shared.users++;
    let giveUp = (): void => {};
    const verdict = new Promise<Verdict>((resolve, reject) => {
      shared.question.verdict.then(resolve, reject);
      giveUp = () => resolve({ status: 'unknown', depth: -1 });
    });
    verdict.catch(() => {});
    const withdraw = (): void => {
      giveUp();
      if (--shared.users === 0) shared.question.withdraw();
    };
    return { verdict, withdraw };
  }
}
