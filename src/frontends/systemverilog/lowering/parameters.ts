/** Checks the values that slang has worked out for parameters, by evaluating them again. */
import { InputError } from '../../../model/errors.ts';
import { formatBits } from '../../../model/word/bits.ts';
import { simulate } from '../../../model/word/simulator.ts';
import { type Term, valueOf } from '../../../model/word/term.ts';
import { addressOf, type Expression, type SymbolOf, walk } from '../slang/tree.ts';
import { parseConstant } from './constants.ts';
import { assignedValue, isUnsizedUnknown } from './conversions.ts';
import { calleeOf } from './effects.ts';
import type { Hierarchy, Scope } from './hierarchy.ts';
import type { TimeZero } from './initial.ts';
import type { Lowering } from './lowering.ts';
import { leavesOf } from './sampled.ts';

/** The addresses of the parameters that a `defparam` sets. The tree still shows their defaults as their initialisers. */
export const overriddenParameters = ({ scopes }: Hierarchy): Set<number> =>
  new Set(
    scopes
      .flatMap(({ symbol }) => symbol.members ?? [])
      .flatMap((member) => (member.kind === 'DefParam' && member.target ? addressOf(member.target) : [])),
  );

/**
 * slang skips the initialisers of static variables in a constant call, and fills a wide parameter with zeros above an
 * unsized `'bx`. The second is put right. The first may already have shaped types and generate blocks, so it is an error.
 */
export function checkParameter(
  lowering: Lowering,
  timeZero: TimeZero,
  symbol: SymbolOf<'Parameter'>,
  scope: Scope,
): void {
  const { initializer } = symbol;
  const type = lowering.typeOf(symbol);
  if (!initializer || (type.kind !== 'integral' && type.kind !== 'unpacked')) return;
  let [calls, computes, isWidened] = [false, false, false];
  walk(initializer, (node) => {
    calls ||= calleeOf(lowering, node as Expression) !== undefined;
    computes ||= !/^(?:\w+Literal|NamedValue|Conversion)$/.test(node.kind);
    isWidened ||= isUnsizedUnknown(lowering, node as Expression);
    return true;
  });
  if (!computes && !isWidened) return;
  const omitted = lowering.omissions.length;
  let ours: Term;
  try {
    ours = assignedValue(timeZero.executor(scope), initializer, type);
  } catch (error) {
    // A constant function may use what no hardware can, such as a queue.
    if (error instanceof InputError) return;
    throw error;
  } finally {
    lowering.omissions.length = omitted;
  }
  if (leavesOf(ours).length > 0) return;
  if (isWidened && !calls) return void lowering.parameters.set(symbol, ours);
  const theirs = parseConstant(lowering, symbol.value, type, () => lowering.originAt(symbol, "an 'x'"));
  if (!theirs || ours === theirs || valueOf(ours) === undefined) return;
  const [own, other] = simulate([ours, theirs], () => undefined).map((bits) =>
    formatBits(bits).replace(/^0+(?=.)/, ''),
  );
  const message = `the value of '${symbol.name}' is in doubt: it is 'b${own} when its code is run, and 'b${other} to slang`;
  const hint = calls ? "make the function and its variables 'automatic'" : 'write it in another way';
  if (own !== other) lowering.errors.push(lowering.errorAt(symbol, message, hint));
}
