import { split } from '../../verilog/brackets.ts';
import { Cursor } from '../../verilog/cursor.ts';
import { parseItems } from '../../verilog/item-parser.ts';
import { code } from '../../verilog/lexer.ts';
import type { Item } from '../../verilog/outline.ts';
import { Scope } from '../../verilog/scope.ts';
import { bindArguments, substitute, useAt } from '../../verilog/templates.ts';
import { errorAt, type Token, type Tokens } from '../../verilog/token.ts';
import type { Context } from './context.ts';

/** If `tokens` instantiate a checker, each instance as a generate block with the actuals put in. */
export function expandChecker(tokens: Tokens, context: Context, depth: number): Item[] | undefined {
  const use = useAt(tokens, 0, context.scope);
  if (use?.template.kind !== 'checker') return undefined;
  const { template } = use;
  return split(tokens.slice(use.end, -1), ',').map((instance) => {
    const cursor = new Cursor(instance, use.name);
    const name = cursor.identifier();
    if (cursor.peek() === '[')
      throw errorAt(name, 'an array of checker instances is not supported', "use a 'for' loop");
    const actuals = cursor.group();
    cursor.expectEnd();
    const body = substitute(withFreeVariables(template.body), bindArguments({ ...use, actuals }, context));
    context.charge(use.name, body, depth);
    const scope = new Scope('block', template.scope, name, context.scope);
    const write = code(name);
    return {
      kind: 'scope',
      scope,
      head: write`if (1) begin : ${name}`,
      items: parseItems(body, scope),
      tail: write`end`,
    };
  });
}

/** A `rand` variable takes any value in each cycle, and a `rand const` one any value, once. */
function withFreeVariables(body: Tokens): Tokens {
  const result: Token[] = [];
  for (let index = 0; index < body.length; index++) {
    const token = body[index];
    if (token.text !== 'rand') {
      result.push(token);
      continue;
    }
    const isConstant = body[index + 1]?.text === 'const';
    const declaration = new Cursor(body.slice(index + (isConstant ? 2 : 1)), token).throughSemicolon();
    if (declaration.some(({ text }) => text === '='))
      throw errorAt(token, "a 'rand' variable with a value is not supported");
    result.push(...code(token)`(* ${isConstant ? 'anyconst' : 'anyseq'} *)`);
    if (isConstant) index++;
  }
  return result;
}
