import { errorAt, SourceFile, type Span, type Token, type Tokens } from './token.ts';

const PATTERNS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['word', /[A-Za-z_][\w$]*|\\\S+/y],
  ['number', /\d\w*(?:\.\d\w*)?|'[sS]?[bodhBODH](?:[\da-fA-FxXzZ?_]+|[ \t]+[\da-fA-FxXzZ?_]+(?![\w$]))?|'[01xXzZ]/y],
  ['system', /\$[\w$]+/y],
  ['string', /"(?:[^"\\\n]|\\[^])*"/y],
  ['directive', /`[A-Za-z_][\w$]*|``|`"|`\\`"/y],
  ['operator', /\|->|\|=>|#-#|#=#|##|::|<->|->|\+\+|--|&&|\|\||[=!]=[=?]?|(?:<<<?|>>>?|[-+*/%&|^<>])=?|[^]/uy],
];

/**
 * Splits a file into tokens. They are printed again with their spacing, so an operator that gateproof does not
 * look at may come out in pieces.
 */
export function lex(file: SourceFile): Token[] {
  const { text } = file;
  const tokens: Token[] = [];
  let gap: Token['gap'] = 'newline';
  const widen = (wider: Token['gap']): void => {
    if (gap !== 'newline' && (wider !== 'space' || gap === 'none')) gap = wider;
  };
  for (let offset = 0; offset < text.length;) {
    const char = text[offset];
    if (char <= ' ' && /\s/.test(char)) {
      widen(char === '\n' ? 'newline' : 'space');
      offset++;
    } else if (char === '\\' && /^[ \t]*\n/.test(text.slice(offset + 1, offset + 80))) {
      widen('continuation');
      offset = text.indexOf('\n', offset) + 1;
    } else if (text.startsWith('//', offset)) {
      const end = text.indexOf('\n', offset);
      offset = end < 0 ? text.length : text[end - 1] === '\\' ? end - 1 : end;
    } else if (text.startsWith('/*', offset)) {
      const end = text.indexOf('*/', offset + 2);
      if (end < 0) throw errorAt({ file, offset, length: 2 }, 'this comment is never closed');
      widen('space');
      offset = end + 2;
    } else {
      for (const [kind, pattern] of PATTERNS) {
        pattern.lastIndex = offset;
        if (!pattern.test(text)) continue;
        const length = pattern.lastIndex - offset;
        tokens.push({ kind, text: text.slice(offset, offset + length), gap, file, offset, length });
        offset += length;
        break;
      }
      gap = 'none';
    }
  }
  return tokens;
}

/** The tokens of `text`, as if they stood at `span`. */
export function lexAt(text: string, { file, offset, length }: Span): Token[] {
  return lex(new SourceFile(file.path, text)).map(({ kind, text, gap }) => ({
    kind,
    text,
    gap: gap === 'none' ? gap : 'space',
    file,
    offset,
    length,
  }));
}

type Insert = Token | Tokens | string | number;

/** A template tag for writing SystemVerilog around the user's tokens. Faults in the new text are reported at `span`. */
export const code =
  (span: Span) =>
  (pieces: TemplateStringsArray, ...inserts: Insert[]): Token[] => {
    const tokens: Token[] = [];
    let text = pieces[0];
    const add = (added: Tokens): void => {
      added.forEach((token, index) => tokens.push(index === 0 ? spaced(token) : token));
    };
    inserts.forEach((insert, index) => {
      if (typeof insert === 'object') {
        add(lexAt(text, span));
        add('kind' in insert ? [insert] : insert);
        text = '';
      } else {
        text += insert;
      }
      text += pieces[index + 1];
    });
    add(lexAt(text, span));
    return tokens;
  };

export const spaced = (token: Token): Token => (token.gap === 'none' ? { ...token, gap: 'space' } : token);
