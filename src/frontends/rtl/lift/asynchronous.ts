import { assignedBy } from '../../systemverilog/source/assignment.ts';
import { split, unwrap } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Statement } from '../../systemverilog/source/outline.ts';
import type { Token, Tokens } from '../../systemverilog/source/token.ts';
import type { Context } from './context.ts';

interface Branch {
  readonly head: Tokens;
  readonly body: Statement;
}

/**
 * Puts a procedure with asynchronous loads into the one shape that Yosys reads correctly, and gives its event:
 *
 *     if (load) LOADS else if (never) LOADS else CLOCKED
 *
 * Yosys takes one load to a flip-flop, so a set and a reset become one load of a value that they choose. And it makes no
 * flip-flop for a bit that only the load assigns, so the clocked side gets a copy of the load that never runs.
 * A procedure of another shape gives nothing.
 */
export function normaliseLoads(
  loads: readonly Tokens[],
  body: Statement,
  context: Context,
): { event: Tokens; body: Statement; assignsFirst?: boolean } | undefined {
  if (body.kind === 'block') {
    const last = body.body.findLastIndex((each) => !isEmpty(each));
    const inner = last < 0 ? undefined : normaliseLoads(loads, body.body[last], context);
    const first = body.body.slice(0, last);
    const assignsFirst =
      inner?.assignsFirst || first.some((each) => each.kind === 'simple' && assignedBy(each.tokens).left);
    return inner && { event: inner.event, body: { ...body, body: [...first, inner.body] }, assignsFirst };
  }
  const [at] = loads[0];
  const write = code(at);
  const branches: Branch[] = [];
  let clocked: Statement = body;
  const untested = new Set(loads);
  while (branches.length === 0 || (loads.length > 1 && untested.size > 0)) {
    while (clocked.kind === 'block' && clocked.body.length === 1) clocked = clocked.body[0];
    const [head, taken, , otherwise]: readonly (Tokens | Statement | undefined)[] =
      clocked.kind === 'control' ? clocked.parts : [];
    if (!head || !taken || !isTokens(head) || head[0].text !== 'if' || isTokens(taken)) return undefined;
    for (const term of loads.length > 1 ? split(unwrap(head.slice(1)), '||', '|') : []) {
      const load = loads.find((each) => levelTested(term, each) === 'active');
      if (!load) return undefined;
      untested.delete(load);
    }
    branches.push({ head, body: taken });
    clocked = otherwise && !isTokens(otherwise) ? otherwise : { kind: 'simple', tokens: write`;` };
  }

  if (loads.length === 1 && levelTested(branches[0].head.slice(1), loads[0]) === 'inactive') {
    [branches[0], clocked] = [{ head: write`if (!${branches[0].head.slice(1)})`, body: clocked }, branches[0].body];
  }

  const choose = ({ head, body: taken }: Branch, otherwise: Statement): Statement => ({
    kind: 'control',
    claimsFull: false,
    parts: [head, write`begin`, taken, write`end else`, otherwise],
  });
  const loaded = branches
    .slice(0, -1)
    .reduceRight((rest, branch) => choose(branch, rest), branches[branches.length - 1].body);
  const never = declareWire(write`1'b0`, context);
  const otherwise = choose({ head: write`if (${never})`, body: { kind: 'copy', body: loaded } }, clocked);
  if (loads.length === 1) return { event: loads[0], body: choose(branches[0], otherwise) };

  const levels = loads.flatMap(([edge, ...signal]) => write`|| ${edge.text === 'negedge' ? '!' : ''}(${signal})`);
  const load = declareWire(levels.slice(1), context);
  return { event: write`posedge ${load}`, body: choose({ head: write`if (${load})`, body: loaded }, otherwise) };
}

/** Whether a condition is just that the signal of an edge is at the level to which the edge leads, or at the other. */
function levelTested(condition: Tokens, [edge, ...signal]: Tokens): 'active' | 'inactive' | undefined {
  const spelled = (tokens: Tokens): string =>
    unwrap(tokens)
      .map(({ text }) => text)
      .join('');
  const [test, name] = [spelled(condition), spelled(signal)];
  const comparedWith = (bit: number): string[] => [`${name}==${bit}`, `${name}==1'b${bit}`, `${name}=='${bit}`];
  const isHigh = [name, ...comparedWith(1)].includes(test);
  if (!isHigh && ![`!${name}`, `~${name}`, ...comparedWith(0)].includes(test)) return undefined;
  return isHigh === (edge.text === 'posedge') ? 'active' : 'inactive';
}

const isEmpty = (statement: Statement): boolean => statement.kind === 'simple' && statement.tokens.length === 1;

function declareWire(value: Tokens, context: Context): Token {
  const name = context.collector.fresh(value[0], 'load');
  context.declare(code(name)`wire ${name} = ${value};`);
  return name;
}
