import { findOutside, unwrap } from '../systemverilog/source/brackets.ts';
import type { Scope } from '../systemverilog/source/scope.ts';
import { defaultIn } from '../systemverilog/source/templates.ts';
import { errorAt, MAX_NESTING, nameOf, type Tokens } from '../systemverilog/source/token.ts';

export type Edge = 'posedge' | 'negedge' | 'edge';

/** `@(posedge signal iff gate)`. */
export interface ClockEvent {
  readonly edge: Edge;
  readonly signal: Tokens;
  readonly gate?: Tokens;
}

/** Reads what follows an `@`. Gives nothing for a clock that is left to the context. */
export function parseClockEvent(event: Tokens, scope: Scope, depth = 0): ClockEvent | undefined {
  const tokens = unwrap(event);
  if (tokens.length === 0) throw errorAt(event[0], 'expected a clock here');
  const [first] = tokens;
  if (tokens.length === 1 && depth < MAX_NESTING) {
    const named = (first.scope ?? scope).inherited((outer) => defaultIn(outer, outer.clockings.get(nameOf(first))));
    if (named) return parseClockEvent(named, scope, depth + 1);
    if (first.text === '$inferred_clock') return undefined;
  }
  const several = findOutside(tokens, 'or', ',');
  if (several >= 0) throw errorAt(tokens[several], 'a clock made of several events is not supported');
  const iff = findOutside(tokens, 'iff');
  if (iff === 0 || iff === tokens.length - 1) throw errorAt(tokens[iff], "expected 'CLOCK iff CONDITION'");
  if (iff > 0) {
    const inner = parseClockEvent(tokens.slice(0, iff), scope, depth + 1);
    if (!inner || inner.gate) throw errorAt(tokens[iff], "this use of 'iff' in a clock is not supported");
    return { ...inner, gate: tokens.slice(iff + 1) };
  }
  if (tokens.length > 1 && (first.text === 'posedge' || first.text === 'negedge' || first.text === 'edge')) {
    return { edge: first.text, signal: tokens.slice(1) };
  }
  throw errorAt(first, 'a clock without an edge is not supported', "write 'posedge', 'negedge' or 'edge' before it");
}
