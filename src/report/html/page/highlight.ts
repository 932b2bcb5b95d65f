/** Source files as lines of coloured pieces. */
import verilog from 'highlight.js/lib/languages/verilog';
import { createLowlight } from 'lowlight';

/** A longer file is coloured a line at a time, which misses comments that span lines. */
const MAX_WHOLE = 200_000;
const MAX_LINE = 2_000;
const ITL_WORDS = `prove at during freeze awaits depends ends determine window graph given require ignore cluster
  endcluster cut macro endmacro internal reset assertion either or exists clock offset`.split(/\s+/);

export interface Piece {
  readonly text: string;
  readonly class?: string;
}

const lowlight = createLowlight({
  verilog,
  itl(hljs) {
    const grammar = verilog(hljs);
    const keywords = grammar.keywords as { keyword: string[] };
    return { ...grammar, aliases: [], keywords: { ...keywords, keyword: [...keywords.keyword, ...ITL_WORDS] } };
  },
});

type Tree = ReturnType<typeof lowlight.highlight>;

function colour(language: string, text: string): Piece[][] {
  const lines: Piece[][] = [[]];
  const visit = (node: Tree['children'][number], outer?: string): void => {
    if (node.type === 'element') {
      for (const child of node.children) visit(child, [node.properties.className].flat().join(' '));
    } else if (node.type === 'text') {
      const [first, ...others] = node.value.split('\n').map((piece) => ({ text: piece, class: outer }));
      lines[lines.length - 1].push(first);
      for (const piece of others) lines.push([piece]);
    }
  };
  for (const node of lowlight.highlight(language, text).children) visit(node);
  return lines;
}

export class SourceFile {
  readonly lines: readonly string[];
  readonly #text: string;
  #whole?: Piece[][];

  constructor(text: string) {
    this.#text = text;
    this.lines = text.replace(/\n$/, '').split('\n');
  }

  /** Lines count from 1. */
  piecesOf(line: number, fileName: string): readonly Piece[] {
    const language = fileName.endsWith('.itl') ? 'itl' : 'verilog';
    const text = this.lines[line - 1];
    if (text.length > MAX_LINE) return [{ text: `${text.slice(0, MAX_LINE)}…` }];
    if (this.#text.length > MAX_WHOLE) return colour(language, text)[0];
    return (this.#whole ??= colour(language, this.#text))[line - 1];
  }
}
