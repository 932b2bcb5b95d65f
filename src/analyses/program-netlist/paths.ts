/** The conditions under which a program gets somewhere: the active bits of its netlist. */
import { FALSE, type Lit, not, TRUE } from '../../model/aig/aig.ts';
import { Feasibility, type Path } from './feasibility.ts';
import type { Example } from './oracle.ts';
import { Selections } from './selections.ts';

/** A proof that only tidies up is not worth more. */
const SMALL_EFFORT = 200;

export interface Case<Key> {
  readonly key: Key;
  readonly guard: Lit;
}

/** The path conditions of symbolic execution: how they fork and merge. */
export class Paths extends Feasibility {
  readonly root: Path = { depth: 0, condition: TRUE, active: TRUE };
  readonly selections = new Selections(this);

  narrow(path: Path, condition: Lit): Path {
    if (condition === TRUE) return path;
    return { parent: path, depth: path.depth + 1, condition, active: this.builder.and(path.active, condition) };
  }

  /** The paths on which the condition is true and false, where they may be taken. */
  fork(path: Path, condition: Lit): [Path | undefined, Path | undefined] {
    if (condition === TRUE) return [path, undefined];
    if (condition === FALSE) return [undefined, path];
    const [yes, no] = [this.narrow(path, condition), this.narrow(path, not(condition))];
    const [mayBeTrue, mayBeFalse] = [this.mayBe(yes.active), this.mayBe(no.active)];
    return mayBeTrue && mayBeFalse ? [yes, no] : [mayBeTrue ? path : undefined, mayBeFalse ? path : undefined];
  }

  /** The path that is active when one of these is, and for each a literal that then says whether it is the one. */
  join(paths: readonly Path[]): { path: Path; selects: Lit[] } {
    const common = paths.reduce(commonBeginning);
    const since = new Map<Path | undefined, Lit>([[common, TRUE]]);
    const selects = paths.map((path) => {
      const steps: Path[] = [];
      for (let step = path; !since.has(step) && step.parent; step = step.parent) steps.push(step);
      for (const step of steps.reverse())
        since.set(step, this.builder.and(since.get(step.parent) ?? TRUE, step.condition));
      return since.get(path) ?? TRUE;
    });
    const any = this.builder.any(selects);
    const isWhole = !this.mayBe(this.builder.and(common.active, not(any)), SMALL_EFFORT);
    return { path: isWhole ? common : this.narrow(common, any), selects };
  }

  /** Lets `lit`, which the path is known to imply, stand for it if the two are equal. */
  rename(path: Path, lit: Lit): void {
    const { builder } = this;
    if (lit < path.active && !this.mayBe(builder.xor(lit, path.active), SMALL_EFFORT)) path.active = lit;
  }

  /**
   * Finds the cases that can arise on a path, one example at a time. `rest` is the condition for any other, and is FALSE
   * unless there are more than `limit`, or the solver gave up. The only case has the guard TRUE.
   */
  cases<Key>(path: Path, caseOf: (example: Example) => Case<Key>, limit = Infinity): { found: Case<Key>[]; rest: Lit } {
    const { builder } = this;
    const found: Case<Key>[] = [];
    for (let rest = TRUE; ;) {
      const example = this.ask(builder.and(path.active, rest));
      if (example === 'impossible')
        return { found: found.length === 1 ? [{ ...found[0], guard: TRUE }] : found, rest: FALSE };
      if (example === 'unknown' || found.length >= limit) return { found, rest };
      const next = caseOf(example);
      if (!example(next.guard)) throw new Error('an example is not in the case that it gave');
      found.push(next);
      rest = builder.and(rest, not(next.guard));
    }
  }
}

function commonBeginning(a: Path, b: Path): Path {
  while (a !== b) {
    if (a.depth >= b.depth) a = a.parent as Path;
    else b = b.parent as Path;
  }
  return a;
}
