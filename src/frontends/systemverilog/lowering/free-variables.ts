/** A free variable takes any value whatever assigns it, so an assignment to one must not pass unnoticed. */
import { isMarked } from '../slang/tree.ts';
import type { Lowering } from './lowering.ts';
import type { Processes } from './processes.ts';

export function checkFreeVariables(lowering: Lowering, { all, initials, initialisers }: Processes): void {
  if (lowering.freeValues.size === 0) return;
  const assigned = new Set([
    ...initialisers.keys(),
    ...[...all, ...initials].flatMap(({ effects }) => [...effects.now, ...effects.later]),
  ]);
  for (const { symbol } of [...lowering.freeValues.keys()].filter((variable) => assigned.has(variable))) {
    if (isMarked(symbol, 'anyconst') || isMarked(symbol, 'anyseq'))
      lowering.warn(symbol, `'${symbol.name}' takes any value, so what is assigned to it is ignored`);
    else if (!isMarked(symbol, 'gclk'))
      lowering.errors.push(
        lowering.errorAt(symbol, "an assignment to a checker's 'rand' variable is not supported", 'assume its value'),
      );
  }
}
