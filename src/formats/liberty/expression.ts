import { combination, type Formula, negation, negationIf, ONE, ZERO } from '../../model/netlist/formula.ts';

const MAX_NESTING = 100;

const TOKEN = /\\?"[^"\\]*\\?"|[\w.$]+(?:\[\d+\])?|\S/g;
const isOperand = (token: string | undefined): boolean => token !== undefined && /^(?:[\w.$(!~"]|\\")/.test(token);

/** A Boolean function. `'` and `!` bind most tightly, then `^`, then `*`, `&` and a space, then `+` and `|`. */
export function parseFunction(
  text: string,
  resolve: (name: string) => Formula,
  error: (message: string) => Error,
): Formula {
  const tokens: readonly (string | undefined)[] = text.match(TOKEN) ?? [];
  let at = 0;
  const refuse = (why: string): Error => error(`the function "${text}" ${why}`);
  const accept = (...spellings: string[]): boolean => {
    const found = spellings.includes(tokens[at] ?? '');
    if (found) at++;
    return found;
  };
  const chain = (kind: 'and' | 'or' | 'xor', operand: () => Formula, goesOn: () => boolean): Formula => {
    const operands = [operand()];
    while (goesOn()) operands.push(operand());
    return combination(kind, operands);
  };
  const sum = (depth: number): Formula => {
    const parity = (): Formula =>
      chain(
        'xor',
        () => factor(depth),
        () => accept('^'),
      );
    const product = (): Formula => chain('and', parity, () => accept('*', '&') || isOperand(tokens[at]));
    return chain('or', product, () => accept('+', '|'));
  };
  const factor = (depth: number): Formula => {
    let isNegated = false;
    while (accept('!', '~')) isNegated = !isNegated;
    const token = tokens[at++];
    if (token === undefined || !isOperand(token))
      throw refuse(`lacks an operand ${token ? `before '${token}'` : 'at its end'}`);
    let formula: Formula;
    if (token === '(') {
      if (depth === MAX_NESTING) throw refuse(`is nested more than ${MAX_NESTING} deep`);
      formula = sum(depth + 1);
      if (!accept(')')) throw refuse("lacks a ')'");
    } else {
      formula = token === '0' ? ZERO : token === '1' ? ONE : resolve(token.replace(/\\?"/g, ''));
    }
    while (accept("'")) formula = negation(formula);
    return negationIf(formula, isNegated);
  };
  const formula = sum(0);
  if (at < tokens.length) throw refuse(`has a stray '${tokens[at]}'`);
  return formula;
}
