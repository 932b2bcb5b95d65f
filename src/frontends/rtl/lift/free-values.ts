/** Yosys's ways to say "any value": `$anyconst`, `$anyseq` and `rand` variables. */
import { words } from '../../../formats/verilog/keywords.ts';
import { findOutside, isAttribute, isClosing, isOpening, skip, split } from '../../systemverilog/source/brackets.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import type { Scope } from '../../systemverilog/source/scope.ts';
import { errorAt, isIdentifier, placeOf, type Token, type Tokens } from '../../systemverilog/source/token.ts';
import { SHARED_ANCHOR } from '../probe.ts';
import { type Context, probeVector } from './context.ts';
import { isConstant } from './matching.ts';

export const isFreeValue = ({ text }: Token): boolean => /^\$a(?:ny|ll)(?:const|seq)$/.test(text);

/**
 * The left side of a shift takes the width of its context, as these do when `width` is empty. It is signed so that it
 * leaves the sign of the expression to the other operands.
 */
export function freeValue(name: Token, width: Tokens, { collector }: Context): Tokens {
  if (name.text.startsWith('$all')) {
    const hint = `only "for some value" can be said, with ${name.text.replace('all', 'any')}`;
    throw errorAt(name, `${name.text} is not supported`, hint);
  }
  const write = code(name);
  const kind = name.text === '$anyconst' ? 'anyconst' : 'anyseq';
  const probe = collector.add({ kind, place: placeOf(name), clocks: [] });
  const shift = write`(1'sb0 >> ${probeVector(name, probe, [], SHARED_ANCHOR)})`;
  return width.length > 0 ? write`((${width})'${shift})` : shift;
}

/** Where nothing gives it a width, a free value would silently be one bit. */
export function refuseUnsized(tokens: Tokens): void {
  if (!tokens.some(isFreeValue)) return;
  const open: number[] = [];
  const text = (index: number): string => tokens[index]?.text ?? '';
  tokens.forEach((token, index) => {
    if (isOpening(token)) open.push(index);
    else if (isClosing(token)) open.pop();
    if (!isFreeValue(token) || (text(index + 1) === '(' && text(index + 2) !== ')')) return;
    let [before, after] = [index - 1, index + (text(index + 1) === '(' ? 3 : 1)];
    for (; /^[-+~(]$/.test(text(before)); before--) {
      if (text(before) !== '(') continue;
      if (text(after) !== ')' || /^(?:\$\w+|')$/.test(text(before - 1))) break;
      after++;
    }
    const opening = open.findLast((at) => at <= before) ?? -1;
    const isAlone = /^[[{(,]$/.test(text(before)) && /^(?:[\]}),]|[-+]:)/.test(text(after) + text(after + 1));
    const isSelfDetermined =
      text(opening) === '(' ? /^(?:\$\w+|signed'|unsigned')$/.test(callee(tokens, opening)) : text(opening - 1) !== "'";
    if (/^(?:<<<?=?|>>>?=?)$/.test(text(before)) || (isAlone && opening >= 0 && isSelfDetermined))
      throw errorAt(token, `nothing here gives ${token.text} a width`, `write it as ${token.text}(WIDTH)`);
  });
}

const callee = (tokens: Tokens, opening: number): string =>
  tokens[opening - 1]?.text === "'" ? `${tokens[opening - 2]?.text}'` : (tokens[opening - 1]?.text ?? '');

/** For tokens that are about to be printed several times, since each copy would choose a value of its own. */
export function refuseFreeValues(tokens: Tokens, where: string): void {
  const free = tokens.find(isFreeValue);
  if (free) throw errorAt(free, `${free.text} in ${where} is not supported`, 'assign it to a wire first');
}

const NOT_VARIABLES = words('assign wire uwire tri parameter localparam defparam let');

/** A declaration with `rand` as an attribute, and with each free initialiser as a continuous assignment. */
export function withFreeVariables(tokens: Tokens, scope: Scope): Tokens {
  let start = 0;
  while (isAttribute(tokens, start)) start = skip(tokens, start);
  let end = start;
  while (/^(?:rand|const)$/.test(tokens[end].text)) end++;
  const qualifiers = tokens.slice(start, end);
  const rand = qualifiers.find(({ text }) => text === 'rand');
  if (rand) {
    if (findOutside(tokens, '=') >= 0) throw errorAt(rand, "a 'rand' variable with a value is not supported");
    const attribute = qualifiers.length > 1 ? 'anyconst' : 'anyseq';
    return code(rand)`${tokens.slice(0, start)} (* ${attribute} *) ${tokens.slice(end)}`;
  }
  if (!tokens.some(isFreeValue) || tokens.some(({ text }) => NOT_VARIABLES.has(text))) return tokens;

  const write = code(tokens[0]);
  const assignments: Token[] = [];
  const declarators = split(tokens.slice(0, -1), ',').flatMap((declarator) => {
    const equals = findOutside(declarator, '=');
    const [name, value] = [declarator[equals - 1], declarator.slice(equals + 1)];
    if (!isIdentifier(name) || !value.some(isFreeValue) || !isConstant(value, scope)) return write`, ${declarator}`;
    assignments.push(...write`assign ${name} = ${value};`);
    return write`, ${declarator.slice(0, equals)}`;
  });
  return write`${declarators.slice(1)}; ${assignments}`;
}
