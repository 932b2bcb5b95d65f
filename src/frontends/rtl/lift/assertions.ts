import { words } from '../../../formats/verilog/keywords.ts';
import { parseClockEvent } from '../../sva/clock-event.ts';
import type { Operand } from '../../sva/operands.ts';
import type { Temporal } from '../../sva/syntax.ts';
import { skip } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import type { Assertion } from '../../systemverilog/source/outline.ts';
import { errorAt, isLookedUp, nameOf, placeOf, textOf, type Tokens } from '../../systemverilog/source/token.ts';
import { anchorName, PROBED } from '../probe.ts';
import { addClock, type Context, probeVector } from './context.ts';
import { liftExpressions, liftTemporal } from './expressions.ts';

/** Where an assertion stands within its procedure or subroutine. */
export interface Position {
  readonly within: 'always' | 'initial' | 'subroutine';
  /** The named blocks around it. */
  readonly blocks: readonly string[];
  /** Whether a name is a variable of the procedure itself, or one of its loop counters. */
  isProcedureVariable(name: string): boolean;
}

export const AS_ITEM: Position = { within: 'always', blocks: [], isProcedureVariable: () => false };

const CLOCKLESS_FUNCTIONS = words('initstate anyconst anyseq');

/** The properties that Yosys reads: a condition, or `s_eventually` of one. */
const countsNoTicks = (node: Temporal): boolean =>
  node.kind === 'window'
    ? node.operator === 's_eventually' &&
      node.range.min === 0 &&
      node.range.max === Infinity &&
      node.operand.kind === 'boolean'
    : node.kind === 'boolean';

/** The statement that takes an assertion's place. */
export function liftAssertion(assertion: Assertion, context: Context, position: Position): Tokens {
  const { keyword, label, form, body } = assertion;
  const write = code(keyword);
  if (keyword.text === 'expect') throw errorAt(keyword, "'expect' is not supported", "use 'assert property'");
  if (form !== 'immediate' && position.within === 'subroutine') {
    throw errorAt(keyword, 'a concurrent assertion cannot stand in a function or task');
  }
  const role = keyword.text === 'assert' ? 'assert' : keyword.text === 'cover' ? 'cover' : 'assume';
  const earlier = context.collector.probes.length;
  const lifted = form === 'immediate' ? undefined : liftTemporal(body, context, 0, true);
  const operands: Operand[] = lifted?.operands ?? [
    { role: 'boolean', tokens: liftExpressions(body, { ...context, inAssumption: role === 'assume' }) },
  ];
  const samples = context.collector.probes.slice(earlier).some(({ kind }) => !CLOCKLESS_FUNCTIONS.has(kind));

  const captured = new Map<number, string>();
  const read = lifted ? operands.flatMap(({ tokens }) => tokens.filter((_, index) => isLookedUp(tokens, index))) : [];
  for (const token of new Map(read.map((each) => [nameOf(each), each])).values()) {
    const isOwn = position.isProcedureVariable(nameOf(token)) && (token.scope ?? context.scope) === context.scope;
    if (isOwn) captured.set(operands.push({ role: 'bits', tokens: [token] }) - 1, nameOf(token));
  }

  // `const'(e)` keeps the value that `e` has when the attempt is queued, which is the sampled one only for a constant.
  for (const { tokens } of position !== AS_ITEM && lifted ? [...operands] : []) {
    tokens.forEach(({ text }, index) => {
      if (text !== 'const' || tokens[index + 2]?.text !== '(') return;
      const cast = tokens.slice(index, skip(tokens, index + 2));
      captured.set(operands.push({ role: 'bits', tokens: cast }) - 1, textOf(cast));
    });
  }

  const event = !lifted && context.procedureClock && parseClockEvent(context.procedureClock, context.scope);
  const place = placeOf(label ?? keyword);
  const probe = context.collector.add({
    kind: 'assertion',
    role,
    name: [...position.blocks, label ? nameOf(label) : `${keyword.text}_${place.line}`].join('.'),
    place,
    once: position.within === 'initial',
    clocks: lifted?.clocks ?? (event ? [addClock(operands, event)] : []),
    temporal: lifted?.temporal,
    isClockless: lifted?.clocks.length === 0 && !samples && countsNoTicks(lifted.temporal.syntax),
    captured,
    assignsInAction: assertion.assignsInAction,
  });
  if (position.within === 'subroutine') {
    // A constant function can read no wire, so this probe has no anchor, and elaboration checks such calls itself.
    const kept = keyword.text === 'assert' ? write`(* ${PROBED} *) assert (${operands[0].tokens});` : [];
    return write`begin ${kept} $display( ${probeVector(keyword, probe, operands, "1'b0")}); end`;
  }
  context.declare(write`wire ${anchorName(probe)};`);
  return write`$display(${probeVector(keyword, probe, operands, anchorName(probe))});`;
}
