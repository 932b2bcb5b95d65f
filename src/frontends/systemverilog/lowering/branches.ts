/** `if` and `case` (IEEE 1800-2017, 12.4 and 12.5), with what they claim about their branches. */
import { type Term, valueOf } from '../../../model/word/term.ts';
import { isMarked, type Statement, type StatementOf, type TreeNode } from '../slang/tree.ts';
import { skip } from '../source/brackets.ts';
import { effectsOf, mayAct } from './effects.ts';
import type { Execution, Slot, Write } from './execution.ts';
import type { Lowering } from './lowering.ts';
import { matchesItem } from './matching.ts';
import type { Branch } from './store.ts';

/** Under `initial`, a condition that is `x` or `z` is false, as in a simulator. Elsewhere it may go either way. */
export const asCondition = ({ terms, setting }: Execution, value: Term): Term =>
  setting.mode === 'initial' && value.op === 'constant' ? terms.known(value) : value;

/** The slots that were assigned from the `first` assignment on, each once. */
function writesFrom({ writes }: Execution, first: number): Write[] {
  const reaches = new Map<Slot, bigint>();
  for (const { slot, reach } of writes.slice(first)) reaches.set(slot, (reaches.get(slot) ?? 0n) | reach);
  return [...reaches].map(([slot, reach]) => ({ slot, reach }));
}

/** Where no branch is taken in spite of the claim that one is, what the others assign is any value, and no latch. */
function leaveOpen(run: Execution, node: TreeNode, first: number): void {
  const { lowering, terms } = run;
  if (run.setting.mode !== 'combinational') return;
  for (const write of writesFrom(run, first)) {
    const open = lowering.open(write.slot.cell.width, node, 'a branch that is claimed to be impossible');
    run.overwrite(write, (before, assigned) => (assigned ? terms.blend(assigned, before, open) : before));
  }
}

export function conditional(
  run: Execution,
  node: StatementOf<'Conditional'>,
  claim?: { node: TreeNode; first: number },
): void {
  const { ifTrue, ifFalse, check } = node;
  const full = claim ?? (check === 'Unique' || check === 'Priority' ? { node, first: run.writes.length } : undefined);
  const condition = asCondition(run, run.decide(node, node.conditions));
  run.store.choose([{ condition, run: () => run.run(ifTrue) }], () => {
    if (ifFalse?.kind === 'Conditional') conditional(run, ifFalse, full);
    else if (ifFalse) run.run(ifFalse);
    else if (full) leaveOpen(run, full.node, full.first);
  });
}

/** The comments between the head of a `case` and its first item, if they are meant for synthesis. */
function pragmasOf({ hierarchy: { tokens } }: Lowering, { at = 0 }: TreeNode): string {
  while (at < tokens.length - 1 && !/^case[xz]?$/.test(tokens[at].text)) at++;
  const [head, next] = [tokens[skip(tokens, at + 1) - 1], tokens[skip(tokens, at + 1)]];
  const between = head?.file === next?.file ? head.file.text.slice(head.offset + head.length, next.offset) : '';
  return between.match(/(?:\/\/|\/\*)\s*(?:synopsys|synthesis|pragma)\s.*/g)?.join(' ') ?? '';
}

/** The most bits of a subject for which it is checked whether the items list every value. */
const MAX_LISTED_BITS = 16;

/** Whether the items are constants that leave no value of the subject out, so that no default is needed. */
function isComplete(run: Execution, subject: Term, matches: readonly Term[]): boolean {
  const { lowering, terms } = run;
  const open = terms
    .aligned([subject])
    .reduce((sum, [part]) => sum + (valueOf(part) === undefined ? part.width : 0), 0);
  return open <= MAX_LISTED_BITS && matches.length > 1 && !lowering.conditions.canBeTrue(terms.not(terms.any(matches)));
}

/** As synthesis reads them, `unique`, `priority`, `full_case` and `parallel_case` make a don't-care of what breaks them. */
function spoilIfBroken(run: Execution, node: StatementOf<'Case'>, matches: readonly Term[], first: number): void {
  const { lowering, terms } = run;
  const pragmas = pragmasOf(lowering, node);
  const claims = (name: string): boolean => isMarked(node, name) || pragmas.includes(name);
  let [seen, broken] = [terms.false, terms.false];
  for (const match of matches) [seen, broken] = [terms.or(seen, match), terms.or(broken, terms.and(seen, match))];
  if (!node.check.startsWith('Unique') && !claims('parallel_case')) broken = terms.false;
  const isFull = node.check === 'Unique' || node.check === 'Priority' || claims('full_case');
  if (isFull && !node.defaultCase) broken = terms.or(broken, terms.not(seen));
  const writes = writesFrom(run, first).filter(({ slot }) => slot.cell.variable.cellCount === 1);
  if (writes.length === 0 || !lowering.conditions.canBeTrue(broken)) return;
  lowering.trustedClaims.add(node.at);
  const spoil = (write: Write): void =>
    run.overwrite(write, ({ width }) =>
      lowering.open(width, node, "a 'case' that breaks its claim to be full or parallel"),
    );
  run.store.choose([{ condition: broken, run: () => writes.forEach(spoil) }]);
}

export function caseStatement(run: Execution, node: StatementOf<'Case'>): void {
  const { lowering, terms, setting } = run;
  const first = run.writes.length;
  const branches: Branch[] = [];
  let subject = terms.false;
  const decided = (): Term => {
    subject = run.evaluate(node.expr);
    for (const { expressions, stmt } of node.items) {
      const acting = expressions.find((item) => mayAct(item) && acts(lowering, item));
      if (acting && branches.some(({ condition }) => condition !== terms.false))
        throw lowering.errorAt(acting, "an item of a 'case' that assigns or asserts is not supported");
      const condition = terms.any(expressions.map((item) => matchesItem(run, node, subject, item)));
      branches.push({ condition, run: () => run.run(stmt) });
      if (condition === terms.true) break;
    }
    return branches.find(({ condition }) => condition !== terms.false)?.condition ?? terms.false;
  };
  if (setting.decide) setting.decide(node, decided);
  else decided();

  const matches = branches.map(({ condition }) => condition);
  const isFull = node.check === 'Unique' || node.check === 'Priority' || isMarked(node, 'full_case');
  const fallback: Statement | undefined = node.defaultCase;
  const mayLatch = !fallback && (setting.mode === 'combinational' || setting.mode === 'latch');
  if (mayLatch && !isFull && isComplete(run, subject, matches))
    run.store.choose(branches.slice(0, -1), branches.at(-1)?.run);
  else run.store.choose(branches, () => (fallback ? run.run(fallback) : isFull && leaveOpen(run, node, first)));
  if (lowering.options.comparison?.trustsClaims && setting.mode !== 'initial' && run.store.isAlive)
    spoilIfBroken(run, node, matches, first);
}

function acts(lowering: Lowering, node: TreeNode): boolean {
  const { now, later, asserts } = effectsOf(lowering, node);
  return asserts || [...now, ...later].some(({ isHidden }) => !isHidden);
}
