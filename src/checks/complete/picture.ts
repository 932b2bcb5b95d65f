/** From a property set to its graphs and timing diagrams. They illustrate, and no verdict rests on them. */
import { describe } from '../../frontends/itl/describe.ts';
import { earliestOf, formatCycle, latestOf } from '../../frontends/itl/moment.ts';
import { blocksOf, type Cluster, type Fact, type Operation, type Spec } from '../../frontends/itl/spec.ts';
import { memoised, type Signal, type Term, termsBelow } from '../../frontends/itl/term.ts';
import { Terms } from '../../frontends/itl/terms.ts';
import { formatValue } from '../../frontends/itl/types.ts';
import { located } from '../../model/errors.ts';
import type { DiagramRow, DiagramSpan, GraphPicture, OperationPicture } from '../../model/result/picture.ts';

const MAX_ROWS = 64;
const MAX_SPANS_IN_ROW = 256;
const MAX_TEXT = 160;
const ROLES: readonly DiagramRow['role'][] = ['input', 'internal', 'output', 'condition'];

type Mark = DiagramSpan & Pick<DiagramRow, 'name' | 'role'>;
/** The value of a term, where it is known. */
type Knowledge = (term: Term) => boolean | undefined;

interface Setting {
  readonly terms: Terms;
  readonly known: Knowledge;
  /** Values that the operation compares with in several cycles, as it does a freeze variable. */
  readonly frozen: ReadonlySet<Term>;
}

export function picturesOf({ terms, top }: Spec): GraphPicture[] {
  // Only the names of macros are kept. That of a freeze variable would turn up in operations that have no such variable.
  const names = new Terms();
  for (const [term, label] of terms.labels) if (label.cycle !== undefined) names.labels.set(term, label);
  return blocksOf(top)
    .flatMap(({ clusters }) => clusters)
    .filter(({ operations }) => operations.length > 0)
    .map((cluster) => pictureOf(names, cluster));
}

function pictureOf(terms: Terms, { name, operations, graph }: Cluster): GraphPicture {
  const indices = new Map(operations.map((operation, index) => [operation, index]));
  return {
    name,
    operations: operations.map((operation) => ({
      ...diagramOf(terms, operation),
      results: ['', ' -> *', ' applies', ' determines'].map((ending) => `${name}.${operation.name}${ending}`),
    })),
    edges: [...(graph?.successors ?? [])].flatMap(([from, successors]) =>
      successors.map((to) => ({
        from: indices.get(from) ?? 0,
        to: indices.get(to) ?? 0,
        result: `${name}.${from.name} -> ${to.name}`,
      })),
    ),
  };
}

function diagramOf(terms: Terms, operation: Operation): Omit<OperationPicture, 'results'> {
  const { name, resetEnd, assumptions, commitments, waits, end } = operation;
  const waiting = waits.map(({ name, moment: { cases }, place }): Fact => {
    return { term: cases[cases.length - 1].when, text: `${name} is still to come`, place };
  });
  const setting = { terms, known: knowledgeOf(operation), frozen: frozenIn([...assumptions, ...commitments]) };
  const rows = rowsOf([
    ...assumptions.flatMap((fact) => marksOf(setting, fact, 'assumed')),
    ...waiting.flatMap((fact) => marksOf({ ...setting, known: () => undefined }, fact, 'assumed')),
    ...commitments.flatMap((fact) => marksOf(setting, fact, 'proved')),
  ]);
  const triggers = assumptions.map(({ text, cycle }) => clip(text) + (cycle ? ` at ${formatCycle(cycle)}` : ''));
  return {
    name,
    isReset: resetEnd !== undefined,
    trigger: [...new Set(triggers)].slice(0, MAX_ROWS),
    rows: rows.slice(0, MAX_ROWS).map((row) => ({ ...row, spans: row.spans.slice(0, MAX_SPANS_IN_ROW) })),
    isCut: rows.length > MAX_ROWS || rows.some(({ spans }) => spans.length > MAX_SPANS_IN_ROW),
    waits: waits.map(({ name, moment }) => ({ name, earliest: earliestOf(moment), latest: latestOf(moment) })),
    end: end && latestOf(end),
  };
}

/** What follows, by the rules of `!`, `&&` and `||` alone, if each wait ends in its last cycle. */
function knowledgeOf({ waits }: Operation): Knowledge {
  const given = new Map<Term, boolean>();
  for (const { moment } of waits) moment.cases.forEach(({ when }, at, all) => given.set(when, at === all.length - 1));
  for (const [{ operator, operands }, value] of given) {
    if (operator === 'not') given.set(operands[0], !value);
    else if (operator === (value ? 'and' : 'or')) for (const operand of operands) given.set(operand, value);
  }
  return memoised<boolean | undefined>((term, operands) => {
    if (term.width > 1 || given.has(term)) return given.get(term);
    if (term.value !== undefined) return term.value === 1n;
    if (term.operator === 'not') return operands[0] === undefined ? undefined : !operands[0];
    if (term.operator !== 'and' && term.operator !== 'or') return undefined;
    const decisive = term.operator === 'or';
    return operands.includes(decisive) ? decisive : operands.includes(undefined) ? undefined : !decisive;
  });
}

function frozenIn(facts: readonly Fact[]): Set<Term> {
  const uses = new Map<Term, number>();
  const frozen = new Set<Term>();
  for (const { operator, operands, last } of termsBelow(facts.map(({ term }) => term))) {
    for (const operand of operator === 'equal' ? operands.filter((each) => each.last < last) : []) {
      if ((uses.get(operand) ?? last) !== last) frozen.add(operand);
      uses.set(operand, last);
    }
  }
  return frozen;
}

/** A mark for each signal that the fact gives a value, and one in the user's words if it says more than that. */
function marksOf(setting: Setting, { term, text, cycle, place }: Fact, part: Mark['part']): Mark[] {
  const { known } = setting;
  const about = { part, origin: located(place, clip(text)) };
  const marks: Mark[] = [];
  let saysMore = false;
  const claims = new Map([[term, true]]);
  for (const [claim, isTrue] of claims) {
    if (known(claim) === isTrue) continue;
    const { operator, operands } = claim;
    const open = operands.filter((operand) => known(operand) !== !isTrue);
    if (operator === 'not') claims.set(operands[0], !isTrue);
    else if (operator === (isTrue ? 'and' : 'or')) for (const operand of operands) claims.set(operand, isTrue);
    else if ((operator === 'and' || operator === 'or') && open.length === 1) claims.set(open[0], isTrue);
    else {
      const assignment = assignmentOf(setting, claim, isTrue);
      if (assignment) marks.push({ ...assignment, ...about });
      else saysMore = true;
    }
  }
  if (!saysMore) return marks;
  const [from, to] =
    cycle === undefined && term.value === undefined ? [term.first, term.last] : [cycle ?? 0, cycle ?? 0];
  return [...marks, { name: clip(text), role: 'condition', from, to, value: 'holds', ...about }];
}

/** The signal that a term is, or is a part of. */
function signalOf(term: Term): Signal | undefined {
  const inner = term.operator === 'extend' ? term.operands[0] : term;
  return (inner.operator === 'slice' ? inner.operands[0] : inner).signal;
}

/** Reads `ready` and `cmd == NOP` as values of signals. Of two signals, the later is given the value of the earlier. */
function assignmentOf(
  { terms, frozen }: Setting,
  claim: Term,
  isTrue: boolean,
): Omit<Mark, 'part' | 'origin'> | undefined {
  const sides = claim.operator === 'equal' ? claim.operands : [claim];
  const subject = sides.filter(signalOf).sort((a, b) => b.last - a.last)[0] as Term | undefined;
  const signal = subject && signalOf(subject);
  if (!signal) return undefined;
  const cycle = subject.last;
  const row = { name: describe(terms, subject, cycle), role: signal.role, from: cycle, to: cycle };
  const other = sides.find((side) => side !== subject);
  if (!other) return { ...row, value: isTrue };
  // Told from its own cycle, a frozen value reads the same wherever it is used.
  const isEarlier = other.value === undefined && other.last < cycle && (frozen.has(other) || other.last === 0);
  const text =
    other.value !== undefined && subject.signal
      ? formatValue(other.value, signal.type)
      : isEarlier
        ? `${describe(terms, other, other.last)} @ ${formatCycle(other.last)}`
        : describe(terms, other, cycle).replace(/^\((.*)\)$/, '$1');
  return { ...row, value: clip(isTrue ? text : `≠ ${text}`) };
}

/** Joins marks that are alike. One that clashes with another goes into a second row of the same name. */
function rowsOf(marks: readonly Mark[]): DiagramRow[] {
  const lanes = new Map<string, { role: Mark['role']; spans: DiagramSpan[] }[]>(marks.map(({ name }) => [name, []]));
  for (const { name, role, ...span } of marks.toSorted((a, b) => a.from - b.from)) {
    const rows = lanes.get(name) ?? [];
    const endOf = ({ spans }: Pick<DiagramRow, 'spans'>): DiagramSpan => spans[spans.length - 1];
    const alike = rows.find((row) => {
      const { to, value, part } = endOf(row);
      return to + 1 >= span.from && value === span.value && part === span.part;
    });
    const free = rows.find((row) => endOf(row).to < span.from);
    if (alike) alike.spans[alike.spans.length - 1] = { ...endOf(alike), to: Math.max(endOf(alike).to, span.to) };
    else if (free) free.spans.push(span);
    else if (rows.length <= MAX_ROWS) rows.push({ role, spans: [span] });
  }
  return [...lanes]
    .flatMap(([name, rows]) => rows.map((row) => ({ name, ...row })))
    .sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role));
}

const clip = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT - 1)}…` : text);
