import { skip } from './brackets.ts';
import { isLookedUp, type Token, type Tokens } from './token.ts';

const ASSIGNMENT = /^(?:(?:[-+*/%&|^<]|<<<?|>>>?)?=|\+\+|--)$/;

/** The variables that a simple statement assigns, and whether it does so at once. */
export function assignedBy(tokens: Tokens): { left?: Tokens; targets: Token[]; blocking: boolean } {
  let at = 0;
  while (at < tokens.length && !ASSIGNMENT.test(tokens[at].text)) at = skip(tokens, at);
  if (at === tokens.length) return { targets: [], blocking: false };
  const left = at === 0 ? tokens.slice(1) : tokens.slice(0, at);
  const targets: Token[] = [];
  for (let index = 0; index < left.length; index = left[index].text === '[' ? skip(left, index) : index + 1) {
    if (isLookedUp(left, index)) targets.push(left[index]);
  }
  return { left, targets, blocking: tokens[at].text !== '<=' };
}
