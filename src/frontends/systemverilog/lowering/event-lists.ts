/** Synthesis ignores the event list of a combinational procedure, and so does the model. A simulator does not. */
import { type Expression, type Statement, type Timing, type TreeNode, walk } from '../slang/tree.ts';
import { type Effects, namesIn } from './effects.ts';
import { Executor } from './executor.ts';
import type { Lowering } from './lowering.ts';
import type { Cell, Variable } from './variable.ts';

function variablesOf(lowering: Lowering, addresses: Iterable<number | string>): Variable[] {
  return [...addresses].flatMap((address) => lowering.variableOf(lowering.symbolAt(String(address))) ?? []);
}

/** What `@*` waits for. It does not look into functions (IEEE 1800-2017, 9.4.2.2). */
function implicitList(lowering: Lowering, body: TreeNode): Variable[] {
  const links: string[] = [];
  walk(body, (found) => {
    const node = found as Expression;
    if (node.kind === 'NamedValue' || node.kind === 'HierarchicalValue') links.push(node.symbol);
    return true;
  });
  return variablesOf(lowering, links);
}

/** Runs `body`, and warns if it reads something that `events` do not cover. There are none for `@*`. */
export function runWithEventList(
  run: Executor,
  { timing, stmt: body }: { timing: Timing; stmt: Statement },
  events: readonly { expr: Expression }[],
  { now, later, asserts }: Effects,
): void {
  const { lowering } = run;
  const list = Executor.reading(lowering, run.setting.scope);
  const [read, listed] = [new Map<Cell, bigint>(), new Map<Cell, bigint>()];
  if (events.length > 0) [run.access.readBits, list.access.readBits] = [read, listed];
  run.run(body);
  if (!asserts && now.size + later.size === 0) return;
  const whole = new Set(events.length > 0 ? [] : implicitList(lowering, body));
  const named = new Set(whole);
  for (const { expr } of events) {
    const variables = variablesOf(lowering, namesIn(lowering, expr));
    for (const variable of variables) named.add(variable);
    if (expr.kind === 'NamedValue' || expr.kind === 'HierarchicalValue') whole.add(variables[0]);
    else list.evaluate(expr);
  }
  const lacksBits = (variable: Variable): boolean =>
    variable.memory !== undefined ||
    [...variable.cells.values()].some((cell) => ((read.get(cell) ?? 0n) & ~(listed.get(cell) ?? 0n)) !== 0n);
  const lacking = variablesOf(lowering, namesIn(lowering, body)).find((variable) => {
    const isOwn = variable.isHidden || now.has(variable) || later.has(variable);
    return variable.isDriven && !isOwn && !whole.has(variable) && (!named.has(variable) || lacksBits(variable));
  });
  if (!lacking) return;
  const what = `${named.has(lacking) ? 'part of ' : ''}'${lacking.symbol.name}'`;
  lowering.warn(timing, `this event list lacks ${what}; the procedure reacts to all that it reads, as in synthesis`);
}
