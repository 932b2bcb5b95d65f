/** What follows `` `ifdef ``: a macro's name, or a Boolean expression of names in parentheses (IEEE 1800-2023, 22.6). */
import { errorAt, MAX_NESTING, type Token } from './token.ts';

/** `next` takes the next token of the source. */
export function readCondition(
  directive: Token,
  next: () => Token | undefined,
  isDefined: (macro: string) => boolean,
): boolean {
  const operand = (depth: number): boolean => {
    const token = next();
    if (token?.kind === 'word') return isDefined(token.text);
    if (depth > MAX_NESTING) throw errorAt(directive, `this is nested more than ${MAX_NESTING} deep`);
    if (token?.text === '!' && depth > 0) return !operand(depth + 1);
    if (token?.text !== '(') throw errorAt(directive, `expected a macro's name after ${directive.text}`);
    let [before, product] = [false, operand(depth + 1)];
    for (let operator = next(); operator?.text !== ')'; operator = next()) {
      if (operator?.text === '&&') product = operand(depth + 1) && product;
      else if (operator?.text === '||') [before, product] = [before || product, operand(depth + 1)];
      else throw errorAt(directive, `only '!', '&&' and '||' are supported after ${directive.text}`);
    }
    return before || product;
  };
  return operand(0);
}
