import { split } from '../../systemverilog/source/brackets.ts';
import { Cursor } from '../../systemverilog/source/cursor.ts';
import { parseItems } from '../../systemverilog/source/item-parser.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import type { Item } from '../../systemverilog/source/outline.ts';
import { Scope } from '../../systemverilog/source/scope.ts';
import { bindArguments, substitute, useAt } from '../../systemverilog/source/templates.ts';
import { errorAt, type Tokens } from '../../systemverilog/source/token.ts';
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
    const body = substitute(template.body, bindArguments({ ...use, actuals }, context));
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
