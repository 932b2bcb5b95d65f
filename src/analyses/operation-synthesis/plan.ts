/** A cluster's operations, cut into positions: what each tests and assigns in each of its cycles. */
import { earliestOf } from '../../frontends/itl/moment.ts';
import { endOf, type Graph, type Operation } from '../../frontends/itl/spec.ts';
import { conjunctsOf, readingsOf, type Signal, type Term } from '../../frontends/itl/term.ts';
import type { Terms } from '../../frontends/itl/terms.ts';
import { InputError } from '../../model/errors.ts';
import { type Assignment, AssignmentReader } from './assignments.ts';

export const MAX_VARIANTS = 256;

export interface Position {
  readonly id: number;
  readonly variant: Variant;
  readonly cycle: number;
  /** The assumptions that are known by the end of this cycle, and no sooner. */
  readonly conditions: Term[];
  /** The same as seen from this cycle, so that those of two operations can be compared. */
  readonly tests: Term[];
  assignments: Assignment[];
}

/** An operation with fixed timing: one of its own for each cycle in which each of its waits can end. */
export interface Variant {
  readonly name: string;
  readonly operation: Operation;
  /** Its successors start in this cycle. */
  readonly length: number;
  readonly positions: Position[];
  /** The last cycle with a condition. */
  readonly final: number;
  successors: readonly Variant[];
}

export interface Plan {
  readonly terms: Terms;
  readonly graph: Graph;
  /** True in a cycle that resets the control. `start`'s cycle 0 is the one after it. */
  readonly reset: Term;
  readonly start: Variant;
  readonly variants: readonly Variant[];
  readonly positions: readonly Position[];
}

/** Whether two lists of tests plainly exclude each other. */
export function contradict(terms: Terms, some: readonly Term[], others: readonly Term[]): boolean {
  const refutes = (known: readonly Term[], test: Term): boolean => {
    if (test === terms.false) return true;
    if (test.operator === 'not') return conjunctsOf(test.operands[0]).every((part) => known.includes(part));
    const [subject, wanted] = test.operands;
    const isOtherValue = ({ operator, operands: [a, b] }: Term): boolean =>
      operator === 'equal' && a === subject && b.value !== undefined && b !== wanted;
    return test.operator === 'equal' && wanted.value !== undefined && known.some(isOtherValue);
  };
  return some.some((test) => refutes(others, test)) || others.some((test) => refutes(some, test));
}

/** With `!(a || b)` taken apart too, since its parts may be known in different cycles. */
const partsOfCondition = (terms: Terms, term: Term): Term[] =>
  conjunctsOf(term).flatMap((part) => {
    const [inner] = part.operands;
    if (part.operator !== 'not' || inner.operator !== 'or') return part === terms.true ? [] : [part];
    return inner.operands.flatMap((each) => partsOfCondition(terms, terms.not(each)));
  });

interface Timing {
  readonly suffix: string;
  readonly conditions: readonly Term[];
  readonly known: ReadonlyMap<Term, Term>;
}

function timingsOf(terms: Terms, { name, waits }: Operation): Timing[] {
  let timings: Timing[] = [{ suffix: '', conditions: [], known: new Map() }];
  for (const { moment, place } of waits) {
    timings = timings.flatMap(({ suffix, conditions, known }) => {
      const simplified = terms.rewriting((term) => known.get(term));
      return moment.cases.flatMap(({ cycle, when }) => {
        const parts = partsOfCondition(terms, simplified(when));
        if (parts.includes(terms.false)) return [];
        const more = new Map(known);
        for (const other of moment.cases) more.set(other.when, other.when === when ? terms.true : terms.false);
        for (const part of parts) more.set(part, terms.true).set(terms.not(part), terms.false);
        return { suffix: `${suffix}_by${cycle}`, conditions: [...conditions, ...parts], known: more };
      });
    });
    if (timings.length > MAX_VARIANTS)
      throw new InputError(`the waits of '${name}' can end in more than ${MAX_VARIANTS} ways`, {
        place,
        hint: 'split it into operations that enter, stay in and leave a waiting state',
      });
  }
  return timings;
}

/** The control is reset for as long as the sequence's first condition lasts. */
function resetOf(terms: Terms, { assumptions, place }: Operation): { condition: Term; start: number } {
  const parts = assumptions.flatMap(({ term }) => partsOfCondition(terms, term));
  if (parts.some(({ first, last }) => first !== last))
    throw new InputError('this reset sequence cannot be synthesised', {
      place,
      hint: "say what the inputs are in each cycle, as in 'at t: rst'",
    });
  const conditionAt = (cycle: number): Term =>
    terms.all(parts.filter(({ last }) => last === cycle).map((part) => terms.shifted(part, -cycle)));
  const first = Math.min(...parts.map(({ last }) => last));
  let start = first + 1;
  while (conditionAt(start) === conditionAt(first)) start++;
  return { condition: conditionAt(first), start };
}

interface Draft extends Pick<Variant, 'name' | 'operation' | 'length'> {
  readonly conditions: readonly Term[];
  readonly assignments: readonly Assignment[];
}

/** `start` is the operation's cycle that becomes cycle 0. */
function draftsOf(terms: Terms, operation: Operation, reader: AssignmentReader, start: number): Draft[] {
  const isReset = operation.resetEnd !== undefined;
  const end = endOf(operation);
  return timingsOf(terms, operation).map(({ suffix, conditions, known }) => {
    const rewrite = known.size > 0 ? terms.rewriting((term) => known.get(term)) : (term: Term): Term => term;
    const moved = (term: Term): Term => terms.shifted(term, -start);
    const assumed = isReset ? [] : operation.assumptions.flatMap(({ term }) => partsOfCondition(terms, rewrite(term)));
    const assignments = operation.commitments.flatMap((fact) => reader.read(moved(rewrite(fact.term)), fact));
    const early = assignments.find(({ cycle }) => cycle < 0 && !isReset);
    if (early) {
      const { text, place } = early.fact;
      throw new InputError(`'${text}' cannot be synthesised: it lies before '${operation.name}' starts`, {
        place,
        hint: 'move it to the operations that come before',
      });
    }
    const length = (end.cases.find(({ when }) => rewrite(when) === terms.true)?.cycle ?? earliestOf(end)) - start;
    return {
      name: operation.name + suffix,
      operation,
      length,
      conditions: [...assumed, ...conditions.map(moved)],
      assignments: assignments.filter(({ cycle }) => cycle >= 0),
    };
  });
}

/** The important state: what every predecessor leaves constant need not be tested. */
function knownAtStart(terms: Terms, predecessors: readonly Draft[]): (term: Term) => Term {
  const [first, ...others] = predecessors.map(({ assignments, length }) => {
    const fixed = assignments.filter(
      ({ signal, cycle, width, value, guard }) =>
        cycle === length && width === signal.type.width && value.value !== undefined && guard === terms.true,
    );
    return new Map(fixed.map(({ signal, value }) => [terms.signal(signal, 0), value]));
  });
  return terms.rewriting((term) =>
    others.every((each) => each.get(term) === first?.get(term)) ? first?.get(term) : undefined,
  );
}

/** Where rivals drive a signal differently in the cycle that tells them apart, the inputs of that cycle must choose. */
function guardDecisions({ terms, variants }: Plan, isDriven: (signal: Signal) => boolean): void {
  const guarded = new Map<Position, Assignment[]>();
  for (const variant of variants) {
    const rivals = new Set(variants.flatMap(({ successors }) => (successors.includes(variant) ? successors : [])));
    for (const position of variant.positions.filter(({ conditions }) => conditions.length > 0)) {
      const { cycle, conditions, assignments } = position;
      const isOnInputs = (term: Term): boolean =>
        readingsOf(term).every((each) => each.cycle < cycle || !isDriven(each.signal));
      const others = [...rivals].flatMap(({ positions }) => positions.at(cycle)?.assignments ?? []);
      const isContested = ({ signal, low, width, value }: Assignment): boolean =>
        others.some(
          (other) =>
            other.signal === signal &&
            other.low < low + width &&
            low < other.low + other.width &&
            other.value !== value &&
            !assignments.includes(other),
        );
      const guard = terms.all(conditions.filter(isOnInputs));
      guarded.set(
        position,
        assignments.map((each) => (isContested(each) ? { ...each, guard: terms.all([each.guard, guard]) } : each)),
      );
    }
  }
  for (const [position, assignments] of guarded) position.assignments = assignments;
}

export function planOf(terms: Terms, graph: Graph, isDriven: (signal: Signal) => boolean): Plan {
  const reader = new AssignmentReader(terms, isDriven);
  const reset = resetOf(terms, graph.reset);
  const drafts = [...graph.successors.keys()].flatMap((each) =>
    draftsOf(terms, each, reader, each === graph.reset ? reset.start : 0),
  );
  const follows = (before: Pick<Draft, 'operation'>, after: Pick<Draft, 'operation'>): boolean =>
    graph.successors.get(before.operation)?.includes(after.operation) ?? false;

  const all: Position[] = [];
  const variants = drafts.map((draft): Variant => {
    const { name, operation, length, assignments } = draft;
    const simplified = knownAtStart(
      terms,
      drafts.filter((other) => follows(other, draft)),
    );
    const conditions = [...new Set(draft.conditions.flatMap((term) => partsOfCondition(terms, simplified(term))))];
    const final = conditions.reduce((latest, { last }) => Math.max(latest, last), 0);
    const last = assignments.reduce((latest, { cycle }) => Math.max(latest, cycle), Math.max(length, final));
    const variant: Variant = { name, operation, length, final, positions: [], successors: [] };
    for (let cycle = 0; cycle <= last; cycle++) {
      const position = { id: all.length, variant, cycle, conditions: [], tests: [], assignments: [] };
      all.push(position);
      variant.positions.push(position);
    }
    for (const condition of conditions) {
      const position = variant.positions[Math.max(0, condition.last)];
      position.conditions.push(condition);
      position.tests.push(terms.shifted(condition, -position.cycle));
    }
    for (const assignment of assignments) variant.positions[assignment.cycle].assignments.push(assignment);
    return variant;
  });
  for (const variant of variants) variant.successors = variants.filter((other) => follows(variant, other));
  const starts = variants.filter(({ operation }) => operation === graph.reset);
  if (starts.length > 1)
    throw new InputError('a reset property that waits cannot be synthesised', {
      place: graph.reset.place,
      hint: 'let an operation after it wait',
    });
  const plan = { terms, graph, reset: reset.condition, start: starts[0], variants, positions: all };
  guardDecisions(plan, isDriven);
  return plan;
}
