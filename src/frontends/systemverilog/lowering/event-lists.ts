/** Synthesis ignores the event list of a combinational procedure, and so does the model. A simulator does not. */
import type { Expression, Statement, Timing } from '../slang/tree.ts';
import { type Effects, namesIn } from './effects.ts';
import { Executor } from './executor.ts';
import type { Lowering } from './lowering.ts';
import type { Cell, Variable } from './variable.ts';

function variablesOf(lowering: Lowering, addresses: Iterable<number>): Variable[] {
  return [...addresses].flatMap((address) => lowering.variableOf(lowering.symbolAt(String(address))) ?? []);
}

/** Runs `body`, and warns if it reads something that `events` do not cover. There are none for `@*`. */
export function runWithEventList(
  run: Executor,
  { timing, stmt: body }: { timing: Timing; stmt: Statement },
  events: readonly { expr: Expression }[],
  { now, later, asserts }: Effects,
): void {
  const { lowering } = run;
  const [read, listed] = [new Map<Cell, bigint>(), new Map<Cell, bigint>()];
  if (events.length > 0) run.access.readBits = read;
  run.run(body);
  if (!asserts && now.size + later.size === 0) return;
  // `@*` does not look into functions (IEEE 1800-2017, 9.4.2.2).
  const whole = new Set(
    variablesOf(lowering, events.length > 0 ? [] : namesIn(lowering, body, { followsCalls: false })),
  );
  const named = new Set(whole);
  for (const { expr } of events) {
    const variables = variablesOf(lowering, namesIn(lowering, expr));
    for (const variable of variables) named.add(variable);
    if (expr.kind === 'NamedValue' || expr.kind === 'HierarchicalValue') whole.add(variables[0]);
    else {
      const list = Executor.reading(lowering, run.setting.scope);
      list.access.readBits = listed;
      list.evaluate(expr);
    }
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
