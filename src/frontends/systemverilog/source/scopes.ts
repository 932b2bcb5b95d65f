/** Facts about scopes that slang does not print. A scope is known by the index of the keyword that opens it. */
import { nameOf, type Tokens } from './token.ts';

export interface ScopeFacts {
  /** For each module, interface or program that is nested in another, that other. */
  readonly enclosing: ReadonlyMap<number, number>;
  /** The name in the `default clocking NAME;` that stands directly in a scope. */
  readonly defaultClockings: ReadonlyMap<number, string>;
  /** The keyword that opens the scope which slang has placed at a token. */
  readonly openerOf: (at: number | undefined) => number | undefined;
}

const DEFINITION = /^(?:(?:macro)?module|interface|program|checker)$/;

function opensScope(tokens: Tokens, at: number): boolean {
  if (tokens[at].text === 'begin') return true;
  const isMention = /^(?:[(,]|virtual|extern|typedef)$/.test(tokens[at - 1]?.text ?? '');
  return DEFINITION.test(tokens[at].text) && !isMention && tokens[at + 1]?.text !== 'class';
}

export function scopeFactsOf(tokens: Tokens): ScopeFacts {
  const [enclosing, defaultClockings, openers] = [
    new Map<number, number>(),
    new Map<number, string>(),
    new Map<number | undefined, number>(),
  ];
  const open: number[] = [];
  const textAt = (at: number): string => tokens[at]?.text ?? '';
  tokens.forEach(({ text }, at) => {
    const outer = open.at(-1);
    if (/^end(?:module|interface|program|checker)?$/.test(text)) open.pop();
    else if (opensScope(tokens, at)) {
      // slang places a scope at its name, which may also stand before `begin`, or else at its keyword.
      const name =
        text !== 'begin'
          ? at + (/^(?:automatic|static)$/.test(textAt(at + 1)) ? 2 : 1)
          : textAt(at + 1) === ':'
            ? at + 2
            : at - 2;
      if (name > at || textAt(at - 1) === ':') openers.set(name, at);
      openers.set(at, at);
      if (outer !== undefined && text !== 'begin') enclosing.set(at, outer);
      open.push(at);
    } else if (text === 'default' && textAt(at + 1) === 'clocking' && textAt(at + 3) === ';' && outer !== undefined) {
      // After a condition, it is the only item of a block of its own.
      if (!/^(?:[):]|else)$/.test(textAt(at - 1))) defaultClockings.set(outer, nameOf(tokens[at + 2]));
    }
  });
  return { enclosing, defaultClockings, openerOf: (at) => openers.get(at) };
}
