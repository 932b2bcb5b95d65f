import { assignedBy } from '../../systemverilog/source/assignment.ts';
import { split, unwrap } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Item, type Statement, statementsIn } from '../../systemverilog/source/outline.ts';
import { defaultIn, writtenIn } from '../../systemverilog/source/templates.ts';
import { errorAt, isLookedUp, nameOf, type Token, type Tokens } from '../../systemverilog/source/token.ts';
import { ASSIGNS_FIRST, COMBINATIONAL } from '../probe.ts';
import { normaliseLoads } from './asynchronous.ts';
import type { Context } from './context.ts';
import { deferrableAssignments } from './mixed-assignments.ts';
import { blockingTargets, isSimulatorTask, liftStatement, type Surroundings } from './statements.ts';

type Procedure = Extract<Item, { kind: 'procedure' }>;
type Relocate = Surroundings['relocate'];

export function liftProcedure({ keyword, body }: Procedure, context: Context, relocate: Relocate): Tokens {
  const write = code(keyword);
  const statements = statementsIn(body);
  const around: Surroundings = {
    context,
    within: 'always',
    outer: context.scope,
    blocks: [],
    counters: [],
    keep: 'everything',
    relocate,
  };
  if (keyword.text === 'final') {
    const assertion = statements.find((each) => each.kind === 'assertion');
    if (assertion)
      throw errorAt(assertion.keyword, "an assertion under 'final' is not supported", 'a proof has no last cycle');
    return [];
  }
  if (keyword.text === 'initial') return liftInitial(keyword, body, { ...around, within: 'initial' });

  const timing = leadingEvent(body, context);
  const events = split(unwrap(timing?.timing.slice(1) ?? []), 'or', ',').map(unwrap);
  const edges = events.filter(([first]) => /^(?:pos|neg)?edge$/.test(first?.text));
  const inner = timing?.body ?? body;
  const clock = clockAmong(edges, statements);
  const procedureClock = clock && writtenIn(clock, context.scope);
  const sampled = samplerFor(inner, context);
  const rewritten = clock && deferrableAssignments(inner, context.collector);
  const lift = (statement: Statement): Tokens =>
    liftStatement(statement, {
      ...around,
      rewritten,
      context: { ...context, procedureClock, clock: procedureClock ?? context.clock, sampled },
    });

  const loads = edges.filter((edge) => edge !== clock);
  const normalised =
    loads.length > 0 && edges.length === events.length ? normaliseLoads(loads, inner, context) : undefined;
  if (clock && normalised) {
    const mark = normalised.assignsFirst ? write`(* ${ASSIGNS_FIRST} *)` : [];
    return write`${mark} always @(${relocate(write`${clock} or ${normalised.event}`, context.scope)}) ${lift(normalised.body)}`;
  }
  const [signal, gate] = events.length === 1 && clock ? split(clock, 'iff') : [];
  if (gate)
    return write`always @(${relocate(signal, context.scope)}) if (${relocate(gate, context.scope)}) begin ${lift(inner)} end`;
  const sensitivity = relocate(timing?.timing ?? [], context.scope);
  if (clock || keyword.text === 'always_latch') return write`${keyword} ${sensitivity} ${lift(inner)}`;
  // Yosys infers no latch under `always_comb`, and leaves a loop instead.
  const heedsPragmas = context.collector.comparison !== undefined;
  const claimsFull = statements.some(
    (each) => each.kind === 'control' && (each.claimsFull || (heedsPragmas && each.pragmas?.includes('full_case'))),
  );
  const mark =
    keyword.text === 'always_comb' || claimsFull ? write`(* ${COMBINATIONAL} = ${claimsFull ? 2 : 1} *)` : [];
  return write`${mark} always ${keyword.text === 'always_comb' ? write`@*` : sensitivity} ${lift(inner)}`;
}

/** The `@…` that a procedure begins with, if any, with `$global_clock` spelled out. */
function leadingEvent(body: Statement, { scope }: Context): Extract<Statement, { kind: 'timed' }> | undefined {
  if (body.kind !== 'timed' || body.timing[0].text !== '@') return undefined;
  const [name, ...rest] = unwrap(body.timing.slice(1));
  if (name?.text !== '$global_clock' || rest.length > 0) return body;
  const event = scope.inherited((outer) => defaultIn(outer, outer.clockings.get(name.text)));
  if (!event) throw errorAt(name, "the 'global clocking' of another module cannot be used here", 'name its clock');
  return { ...body, timing: code(name)`@(${unwrap(event)})` };
}

/** Of several edges, the clock is the one that no `if` tests (16.14.6). */
function clockAmong(edges: readonly Tokens[], statements: readonly Statement[]): Tokens | undefined {
  const heads = statements.flatMap((each) =>
    each.kind === 'control' && isTokens(each.parts[0]) ? [each.parts[0]] : [],
  );
  const spelled = (tokens: Tokens): string => ` ${tokens.map(({ text }) => text).join(' ')} `;
  const untestedBy = (tests: readonly Tokens[]): Tokens | undefined =>
    edges.find((edge) => !tests.some((head) => spelled(head).includes(spelled(edge.slice(1)))));
  return untestedBy(heads) ?? untestedBy(heads.slice(0, edges.length - 1)) ?? edges.at(0);
}

/** Reads each variable that the procedure assigns at once through a copy that is driven from outside it. */
function samplerFor(body: Statement, context: Context): Context['sampled'] {
  const own = new Set(
    statementsIn(body).flatMap((each) => ('scope' in each && each.scope ? [...each.scope.names] : [])),
  );
  const assigned = new Set(
    [...blockingTargets(body), ...context.collector.assignedBySubroutines].filter((name) => !own.has(name)),
  );
  const copies = new Map<string, Token>();
  const copyOf = (variable: Token): Token => {
    const copy = copies.get(nameOf(variable)) ?? context.collector.fresh(variable, 'sampled');
    if (!copies.has(nameOf(variable)))
      context.declare(code(variable)`var type(${variable}) ${copy}; assign ${copy} = ${variable};`);
    copies.set(nameOf(variable), copy);
    return copy;
  };
  return (tokens) =>
    tokens.map((token, index) => {
      const isShared = isLookedUp(tokens, index) && assigned.has(nameOf(token)) && context.scope.lookUp(nameOf(token));
      return isShared ? copyOf(token) : token;
    });
}

/** Yosys runs an `initial` procedure while it elaborates. Its assertions need the hardware, so they move to a copy. */
function liftInitial(keyword: Token, body: Statement, around: Surroundings): Tokens {
  const write = code(keyword);
  const statements = statementsIn(body);
  const acts = (each: Statement): boolean =>
    each.kind === 'simple' && each.tokens.length > 1 && !isSimulatorTask(each.tokens) && !declares(each.tokens);
  const { assertingSubroutines } = around.context.collector;
  const call = statements
    .flatMap((each) => (each.kind === 'simple' ? each.tokens : []))
    .find(({ text }) => assertingSubroutines.has(text));
  if (call)
    throw errorAt(
      call,
      `'${call.text}' holds an assertion, and calling it under 'initial' is not supported`,
      'write the assertion here',
    );
  const firstAssertion = statements.findIndex(({ kind }) => kind === 'assertion');
  const values = statements.some(acts) ? write`initial ${liftStatement(body, { ...around, keep: 'assignments' })}` : [];
  if (firstAssertion < 0) return values;

  const read = new Set(statements.flatMap((each) => (each.kind === 'assertion' ? each.body.map(nameOf) : [])));
  for (const each of statements.slice(firstAssertion)) {
    const target =
      each.kind === 'simple' ? assignedBy(each.tokens).targets.find((name) => read.has(nameOf(name))) : undefined;
    if (target && around.outer.lookUp(nameOf(target))) {
      throw errorAt(target, "assigning a variable after an assertion on it, under 'initial', is not supported");
    }
  }
  const leading = leadingEvent(body, around.context);
  const clock = leading ? writtenIn(leading.timing.slice(1), around.outer) : around.context.clock;
  const context = { ...around.context, clock };
  const checks = liftStatement(leading?.body ?? body, { ...around, context, keep: 'assertions', isCopy: true });
  return write`${values} (* ${COMBINATIONAL} = 2 *) always ${leading ? leading.timing : write`@*`} ${checks}`;
}

const declares = (tokens: Tokens): boolean =>
  /^(?:automatic|static|int|integer|logic|bit|reg|byte|string|localparam|var)$/.test(tokens[0].text);
