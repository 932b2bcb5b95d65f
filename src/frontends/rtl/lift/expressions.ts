import { words } from '../../../formats/verilog/keywords.ts';
import { type ClockEvent, parseClockEvent } from '../../sva/clock-event.ts';
import { findDisable } from '../../sva/compile.ts';
import type { Operand } from '../../sva/operands.ts';
import { PropertyParser } from '../../sva/parser.ts';
import { findOutside, skip, split } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import type { Template } from '../../systemverilog/source/scope.ts';
import {
  bindArguments,
  declareType,
  defaultIn,
  substitute,
  type Use,
  useAt,
  writtenIn,
} from '../../systemverilog/source/templates.ts';
import {
  append,
  errorAt,
  isIdentifier,
  nameOf,
  placeOf,
  type Token,
  type Tokens,
} from '../../systemverilog/source/token.ts';
import { type ClockSlot, type FunctionProbe, PREFIX, SHARED_ANCHOR, type TemporalBody } from '../probe.ts';
import { BIT_FUNCTIONS, bitFunction } from './bit-functions.ts';
import { addClock, type Context, probeVector } from './context.ts';
import { freeValue, isFreeValue, refuseFreeValues, refuseUnsized } from './free-values.ts';
import { spellOutInside, startOfSubject } from './matching.ts';

export const SAMPLED_FUNCTIONS = words('$past $rose $fell $stable $changed $sampled');

/** Replaces what Yosys cannot read in ordinary expressions, by probes or by plain code. */
export function liftExpressions(tokens: Tokens, context: Context, depth = 0): Tokens {
  refuseUnsized(tokens);
  const result: Token[] = [];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index];
    const use = useAt(tokens, index, context.scope);
    let replacement: Tokens | undefined;
    let end = index + 1;
    if (use && (use.template.kind !== 'let' || needsExpanding(use.template))) {
      const isMethod = use.template.kind === 'sequence' && tokens[use.end]?.text === '.';
      end = isMethod ? use.end + (tokens[use.end + 2]?.text === '(' ? 4 : 2) : use.end;
      replacement = isMethod
        ? triggered(tokens.slice(index, use.end), tokens[use.end + 1] ?? token, context, depth + 1)
        : expandLet(use, context, depth + 1);
    } else if (token.text === '$initstate') {
      replacement = oneBit(
        token,
        { kind: 'initstate', place: placeOf(token), clocks: [] },
        code(token)`1'b0`,
        [],
        context,
      );
    } else if (isFreeValue(token)) {
      if (tokens[end]?.text === '(') end = skip(tokens, end);
      replacement = freeValue(token, tokens.slice(index + 2, end - 1), context);
    } else if (SAMPLED_FUNCTIONS.has(token.text) || BIT_FUNCTIONS.includes(token.text)) {
      if (tokens[end]?.text !== '(') throw errorAt(token, `${token.text} needs arguments`);
      end = skip(tokens, end);
      const written = split(tokens.slice(index + 2, end - 1), ',');
      if (!SAMPLED_FUNCTIONS.has(token.text)) refuseFreeValues(written.flat(), token.text);
      // `$past(x).field` is `$past(x.field)`, and likewise for a fixed select.
      for (; token.text === '$past' && written[0]?.length > 0 && isFixedSelect(tokens, end); end = skip(tokens, end)) {
        const start = tokens[end].text === '.' ? end++ : end;
        written[0] = [...written[0], ...tokens.slice(start, skip(tokens, end))];
      }
      replacement = SAMPLED_FUNCTIONS.has(token.text)
        ? sampledFunction(token, written, context, depth + 1)
        : bitFunction(
            token,
            written.map((argument) => liftExpressions(argument, context, depth + 1)),
          );
    } else if (token.text === 'inside' && tokens[end]?.text === '{') {
      const start = startOfSubject(result);
      const set = tokens.slice(index + 2, skip(tokens, index + 1) - 1);
      replacement = spellOutInside(result.slice(start), liftExpressions(set, context, depth), context.scope);
      if (replacement) refuseFreeValues(tokens.slice(0, index), "an expression with 'inside'");
      if (replacement) [result.length, end] = [start, index + set.length + 3];
    } else if (tokens[end]?.text === '.' && context.scope.inherited((scope) => scope.clockings.get(token.text))) {
      throw errorAt(token, 'the members of a clocking block are not supported', 'name the signal itself');
    } else if (isMemoryIndex(tokens, index, context)) {
      // Yosys takes a memory's address as unsigned, so -1 in two bits would be word 3. Widening keeps the sign.
      end = skip(tokens, index);
      const address = liftExpressions(tokens.slice(index + 1, end - 1), context, depth);
      replacement = code(token)`[$bits(${address})'(${address}) | 33'sd0]`;
    } else if (token.kind === 'system' && token.text.endsWith('_gclk')) {
      throw errorAt(token, `the global-clock function ${token.text} is not supported`);
    }
    if (replacement) context.charge(token, replacement, depth);
    append(result, replacement ?? [token]);
    index = end;
  }
  return result;
}

const isFixedSelect = (tokens: Tokens, index: number): boolean =>
  tokens[index]?.text === '.' ||
  (tokens[index]?.text === '[' && !tokens.slice(index, skip(tokens, index)).some(isIdentifier));

function isMemoryIndex(tokens: Tokens, index: number, { collector }: Context): boolean {
  if (tokens[index].text !== '[' || index === 0 || !collector.arrays.has(nameOf(tokens[index - 1]))) return false;
  const inside = tokens.slice(index + 1, skip(tokens, index) - 1);
  const isRange = findOutside(inside, ':') >= 0 && findOutside(inside, '?') < 0;
  return tokens[0].text !== 'foreach' && !isRange && inside.some(isIdentifier);
}

const expanding = new WeakMap<Template, boolean>();

/** A `let` is left to Yosys unless it samples, for then its meaning depends on the clock where it is used. */
export function needsExpanding(template: Template): boolean {
  if (!expanding.has(template)) {
    expanding.set(template, false);
    const { body, formals, scope } = template;
    const samples = (_: Token, index: number, tokens: Tokens): boolean => {
      const use = useAt(tokens, index, scope);
      if (use) return use.template.kind !== 'let' || needsExpanding(use.template);
      const { text } = tokens[index];
      return SAMPLED_FUNCTIONS.has(text) || isFreeValue(tokens[index]) || /^(?:triggered|\$initstate)$/.test(text);
    };
    expanding.set(template, body.some(samples) || formals.some(samples));
  }
  return expanding.get(template) === true;
}

function expandLet(use: Use, context: Context, depth: number): Tokens {
  const { template, name } = use;
  if (template.kind !== 'let') throw errorAt(name, `the ${template.kind} '${nameOf(name)}' cannot be used here`);
  const body = substitute(writtenIn(template.body, template.scope), bindArguments(use, context));
  context.charge(name, body, depth);
  return code(name)`(${liftExpressions(body, context, depth)})`;
}

function sampledFunction(name: Token, written: readonly Tokens[], context: Context, depth: number): Tokens {
  const write = code(name);
  const isPast = name.text === '$past';
  const [argument, ...rest] = written;
  if (!argument?.length || rest.length > (isPast ? 3 : name.text === '$sampled' ? 0 : 1)) {
    throw errorAt(name, `wrong number of arguments for ${name.text}`);
  }
  const event = rest[isPast ? 2 : 0];
  if (event?.length && (event[0].text !== '@' || event.length < 2))
    throw errorAt(event[0], "expected a clock, as in '@(posedge clk)'");
  const inner = {
    ...context,
    clock: event?.length ? event.slice(1) : context.clock,
    sampled: (tokens: Tokens) => tokens,
  };
  const lift = (tokens: Tokens): Tokens => liftExpressions(context.sampled(tokens), inner, depth);
  const original = lift(argument);
  // A whole unpacked array is shifted as a stream of its bits.
  const isArray =
    context.collector.arrays.has(nameOf(argument[argument.length - 1])) &&
    argument.every((token) => isIdentifier(token) || token.text === '.');
  const operand = isArray
    ? write`${declareType(write`logic [$bits(${original})-1:0]`, context)}'({>>{${original}}})`
    : original;
  const retyped = (value: Tokens): Tokens => {
    const sized = write`($bits(${original})'(${value}))`;
    return isArray ? write`(${declareType(write`type(${original})`, context)}'(${sized}))` : sized;
  };
  if (name.text === '$sampled') return retyped(operand);
  refuseLocals(written.flat(), name.text);

  const operands: Operand[] = [];
  const clock = inner.clock && parseClockEvent(inner.clock, context.scope);
  const shared = { place: placeOf(name), clocks: clock ? [addClock(operands, clock)] : [] };
  if (!isPast) {
    const kind = name.text === '$rose' ? 'rose' : name.text === '$fell' ? 'fell' : 'stable';
    const result = oneBit(
      name,
      { ...shared, kind, inAssumption: context.inAssumption ?? false },
      operand,
      operands,
      context,
    );
    return name.text === '$changed' ? write`(!${result})` : result;
  }
  const ticks = operands.push({ role: 'count', tokens: rest[0]?.length ? lift(rest[0]) : write`1` }) - 1;
  const enable = operands.push({ role: 'boolean', tokens: rest[1]?.length ? lift(rest[1]) : write`1'b1` }) - 1;
  const shift = probeShift(name, { ...shared, kind: 'past', ticks, enable }, operand, operands, context);
  return retyped(shift);
}

function refuseLocals(tokens: Tokens, what: string): void {
  const local = tokens.find(({ text }) => text.startsWith(`${PREFIX}local`));
  if (local) throw errorAt(local, `a local variable in the argument of ${what} is not supported`);
}

function triggered(instance: Tokens, method: Token, context: Context, depth: number): Tokens {
  if (method.text !== 'triggered' && method.text !== 'ended') {
    throw errorAt(method, `the method '.${method.text}' is not supported`, "within one clock, use '.triggered'");
  }
  refuseLocals(instance, "a '.triggered' sequence");
  context.charge(instance[0], instance, depth);
  const { temporal, clocks, operands } = liftTemporal(instance, context, depth, false);
  return oneBit(
    method,
    { kind: 'triggered', place: placeOf(method), temporal, clocks },
    code(method)`1'b0`,
    operands,
    context,
  );
}

const probeShift = (at: Token, probe: FunctionProbe, operand: Tokens, operands: Operand[], context: Context): Tokens =>
  code(at)`(${operand}) >> ${probeVector(at, context.collector.add(probe), operands, SHARED_ANCHOR)}`;

const oneBit = (at: Token, probe: FunctionProbe, operand: Tokens, operands: Operand[], context: Context): Tokens =>
  code(at)`({1'(${probeShift(at, probe, operand, operands, context)})})`;

/** Parses a property or sequence, settles its clock, and lifts the expressions in it. */
export function liftTemporal(
  tokens: Tokens,
  context: Context,
  depth: number,
  isAssertion: boolean,
): { temporal: TemporalBody; clocks: ClockSlot[]; operands: Operand[] } {
  const declarations: Tokens[] = [];
  const parser = new PropertyParser({ ...context, declare: (declaration) => declarations.push(declaration) });
  let syntax = parser.parse(writtenIn(tokens, context.scope), tokens[0]);
  const operands = parser.operands.list;
  const disable = context.scope.inherited((scope) => defaultIn(scope, scope.defaultDisable));
  if (isAssertion && disable && !findDisable(syntax).disable) {
    const condition = parser.operands.add('boolean', disable);
    syntax = { kind: 'abort', place: syntax.place, operator: 'disable', condition, operand: syntax };
  }

  const events: ClockEvent[] = [...parser.clocks];
  // A procedure starts attempts at its own clock, so an assertion in it can have no other.
  const inherited = parser.needsContextClock || (isAssertion && context.procedureClock) ? context.clock : undefined;
  const inheritedEvent = inherited && parseClockEvent(inherited, context.scope);
  if (inheritedEvent) events.push(inheritedEvent);
  const inner = { ...context, clock: events[0] && printClock(events[0]), sampled: (same: Tokens) => same };
  for (const declaration of declarations) context.declare(liftExpressions(declaration, inner, depth));
  const clocks = events.map((event) => addClock(operands, event));
  const lift = (operand: Operand): Operand => {
    operand.tokens.forEach((token, index) => {
      if (token.text === '$isunknown')
        refuseLocals(operand.tokens.slice(index, skip(operand.tokens, index + 1)), token.text);
    });
    return { ...operand, tokens: liftExpressions(context.sampled(operand.tokens), inner, depth) };
  };
  return { temporal: { syntax, localNames: parser.operands.localNames }, clocks, operands: operands.map(lift) };
}

function printClock({ edge, signal, gate }: ClockEvent): Tokens {
  const write = code(signal[0]);
  return gate ? write`${edge} ${signal} iff ${gate}` : write`${edge} ${signal}`;
}
