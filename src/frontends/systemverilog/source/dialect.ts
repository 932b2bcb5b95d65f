/**
 * Spells the formal dialect of Yosys in a form that slang accepts. Apart from `withNetsAsVariables`, which acts on
 * slang's own findings, this is the only change to the user's text. Each new token keeps the place of the old one.
 */
import { findOutside, isClosing, isOpening, skip } from './brackets.ts';
import { code } from './lexer.ts';
import { append, errorAt, type Token, type Tokens } from './token.ts';

/** The system functions that slang must be told of. `$step` stands for a global clock that the design does not declare. */
export const DIALECT_FUNCTIONS: readonly string[] = ['$anyconst', '$anyseq', '$initstate', '$step'];

const isFreeValue = ({ text }: Token): boolean => /^\$a(?:ny|ll)(?:const|seq)$/.test(text);

/** The parts of UVM that a checker reports through. They say nothing about the design. */
const UVM_STAND_IN = `package uvm_pkg;
  typedef enum {UVM_NONE = 0, UVM_LOW = 100, UVM_MEDIUM = 200, UVM_HIGH = 300, UVM_FULL = 400, UVM_DEBUG = 500} uvm_verbosity;
  ${['info', 'warning', 'error', 'fatal']
    .map(
      (level) => `function automatic void uvm_report_${level}(string id, string message, int verbosity = 0,
        string filename = "", int line = 0, string context_name = "", bit report_enabled_checked = 0);
        ${level === 'error' || level === 'fatal' ? `$${level};` : ''} endfunction`,
    )
    .join(' ')}
  endpackage`;

export function spellForSlang(tokens: Tokens): Tokens {
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  const has = (first: string, second: string): boolean =>
    tokens.some(({ text }, at) => text === first && textAt(at + 1) === second);
  const hasGlobalClocking = has('global', 'clocking');
  const uvm = has('package', 'uvm_pkg') ? undefined : tokens.find(({ text }) => text === 'uvm_pkg');
  const spelled: Token[] = uvm ? code(uvm)`${UVM_STAND_IN}` : [];
  refuseUnsized(tokens);
  for (let at = 0, braces = 0, nested = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const { text } = token;
    braces += Number(text === '{') - Number(text === '}');
    if (text === 'checker' || (text === 'class' && textAt(at - 1) !== 'typedef')) nested++;
    else if (text === 'endchecker' || text === 'endclass') nested--;

    if (token.kind === 'system' && isFreeValue(token)) {
      const end = textAt(at + 1) === '(' ? skip(tokens, at + 1) : at + 1;
      append(spelled, freeValue(token, tokens.slice(at + 2, end - 1)));
      at = end - 1;
    } else if (text === '$global_clock' && !hasGlobalClocking) {
      append(spelled, textAt(at - 1) === '@' ? code(token)`(posedge $step)` : code(token)`posedge $step`);
    } else if (nested + braces === 0 && (text === 'rand' || (text === 'const' && textAt(at + 1) === 'rand'))) {
      const isConstant = text === 'const' || textAt(at + 1) === 'const';
      const declaration = tokens.slice(
        at,
        tokens.findIndex((each, index) => index > at && each.text === ';'),
      );
      if (findOutside(declaration, '=') >= 0) throw errorAt(token, "a 'rand' variable with a value is not supported");
      append(spelled, code(token)`(* ${isConstant ? 'anyconst' : 'anyseq'} *)`);
      if (isConstant) at++;
    } else if (text === 'untyped' && textAt(at - 1) === '(') {
      // slang does not expect it before the first formal argument, which is untyped anyway.
      continue;
    } else if (text === 'enum' && textAt(at + 1) === '[') {
      append(spelled, [token, ...code(token)`logic`]);
    } else if (text === 'restrict' && textAt(at + 1) === '(') {
      spelled.push({ ...token, text: 'assume' });
    } else if (
      text === '(' &&
      /^(?:assert|assume)$/.test(textAt(at - 1)) &&
      /^(?:s_)?eventually$/.test(textAt(at + 1))
    ) {
      append(spelled, code(token)`property (`);
    } else if (
      text === 'eventually' &&
      textAt(at + 1) !== '[' &&
      textAt(at - 1) === '(' &&
      /^(?:assert|assume|property)$/.test(textAt(at - 2))
    ) {
      spelled.push({ ...token, text: 's_eventually' });
    } else if (text === '`unconnected_drive') {
      throw errorAt(token, '`unconnected_drive is not supported', 'connect the ports, or declare them tri0 or tri1');
    } else spelled.push(token);
  }
  return spelled;
}

/**
 * The left side of a shift takes the width of its context, as a free value does when `width` is empty. It is signed so
 * that it leaves the sign of the expression to the other operands.
 */
function freeValue(name: Token, width: Tokens): Tokens {
  if (name.text.startsWith('$all')) {
    const hint = `only "for some value" can be said, with ${name.text.replace('all', 'any')}`;
    throw errorAt(name, `${name.text} is not supported`, hint);
  }
  const shift = code(name)`(1'sb0 >> ${name})`;
  return width.length > 0 ? code(name)`((${width})'${shift})` : shift;
}

/** Where nothing gives it a width, a free value would silently be one bit. */
function refuseUnsized(tokens: Tokens): void {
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

/**
 * Yosys takes a `wire` that a procedure assigns for a `reg`. `names` are the tokens that declare such nets. It gives
 * the new text, and the tokens that were declared as nets and are now variables.
 */
export function withNetsAsVariables(tokens: Tokens, names: readonly number[]): { tokens: Tokens; nets: Set<Token> } {
  const replacements = new Map<number, Tokens>();
  const nets = new Set<Token>();
  for (const name of names) {
    let at = name;
    while (at > 0 && !/^(?:wire|output|input|inout|;)$/.test(tokens[at].text)) at--;
    const token = tokens[at];
    if (token.text === 'wire' && /^(?:input|inout)$/.test(tokens[at - 1].text)) continue;
    if (token.text !== 'wire' && token.text !== 'output') continue;
    replacements.set(at, token.text === 'wire' ? code(token)`var` : code(token)`output var`);
    for (let index = at + 1; !/^(?:input|output|inout|[;)])$/.test(tokens[index].text); index = skip(tokens, index))
      nets.add(tokens[index]);
  }
  return { tokens: tokens.flatMap((token, at) => replacements.get(at) ?? [token]), nets };
}
