/** The syntax tree of an `.itl` file. docs/itl.md describes the language. */
import type { Span, Token } from '../systemverilog/source/token.ts';

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: bigint; readonly width?: number; readonly signed: boolean }
  /** `'1`, which takes the width of what it is compared with. */
  | { readonly kind: 'ones' }
  | { readonly kind: 'name'; readonly name: Token }
  | { readonly kind: 'member'; readonly base: Expression; readonly name: Token }
  | { readonly kind: 'index'; readonly base: Expression; readonly index: Expression }
  | {
      readonly kind: 'part';
      readonly base: Expression;
      readonly mode: ':' | '+:' | '-:';
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'call'; readonly name: Token; readonly args: readonly Expression[] }
  | { readonly kind: 'cast'; readonly to: Expression; readonly operand: Expression }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: Token; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'inside'; readonly operand: Expression; readonly set: readonly (Expression | Range)[] }
  | { readonly kind: 'choice'; readonly condition: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'concat'; readonly count?: Expression; readonly parts: readonly Expression[] }
  | ({ readonly kind: 'quantified'; readonly body: Expression } & Quantifier)
);

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

export interface Range {
  readonly kind: 'range';
  readonly left: Expression;
  readonly right: Expression;
}

export interface Quantifier {
  readonly isUniversal: boolean;
  readonly index: Token;
  readonly range: Range;
}

export type Statement = { readonly span: Span } & (
  | { readonly kind: 'during' | 'within'; readonly range: Range; readonly body: Expression }
  | { readonly kind: 'at'; readonly time: Expression; readonly body: Expression }
  | { readonly kind: 'block' | 'either'; readonly parts: readonly Statement[] }
  | ({ readonly kind: 'quantified'; readonly body: Statement } & Quantifier)
  | { readonly kind: 'if'; readonly condition: Expression; readonly yes: Statement; readonly no?: Statement }
  | { readonly kind: 'call'; readonly name: Token; readonly args: readonly Expression[] }
);

export type TypeSyntax =
  | { readonly kind: 'vector'; readonly signed: boolean; readonly ranges: readonly Range[]; readonly isInt?: boolean }
  | { readonly kind: 'named'; readonly name: Token }
  | {
      readonly kind: 'enum';
      readonly base?: TypeSyntax;
      readonly members: readonly { readonly name: Token; readonly value?: Expression }[];
    }
  | { readonly kind: 'struct'; readonly fields: readonly { readonly name: Token; readonly type: TypeSyntax }[] };

/** `a, b if guard`. */
export interface Determined {
  readonly values: readonly Expression[];
  readonly guard?: Expression;
}

export type Clause = { readonly span: Span } & (
  | { readonly kind: 'depends'; readonly names: readonly Token[] }
  | {
      readonly kind: 'time';
      readonly name: Token;
      readonly from: Expression;
      readonly latest?: Expression;
      readonly awaits?: Expression;
    }
  | { readonly kind: 'freeze'; readonly name: Token; readonly value: Expression; readonly time: Expression }
  | { readonly kind: 'assume' | 'prove'; readonly statements: readonly Statement[] }
  | { readonly kind: 'ends'; readonly time: Expression }
  | ({ readonly kind: 'determine'; readonly time: Expression } & Determined)
  | { readonly kind: 'window'; readonly values: readonly Expression[]; readonly range: Range }
);

export interface Macro {
  readonly kind: 'macro';
  readonly name: Token;
  readonly parameters: readonly Token[];
  /** An expression, or for a temporal macro a block of statements. */
  readonly body: { readonly expression: Expression } | { readonly statement: Statement };
}

export interface Binding {
  readonly name: Token;
  readonly value?: Expression;
}

export type Item =
  | { readonly kind: 'clock'; readonly name: Token; readonly edge: 'posedge' | 'negedge' }
  | {
      readonly kind: 'parameter';
      readonly name: Token;
      readonly isLocal: boolean;
      readonly type?: TypeSyntax;
      readonly value: Expression;
    }
  | { readonly kind: 'typedef'; readonly name: Token; readonly type: TypeSyntax }
  | {
      readonly kind: 'signal';
      readonly role: 'input' | 'output' | 'internal';
      /** With dots, if it is hierarchical. */
      readonly name: Token;
      /** Its name in the RTL: scopes, each with the index of a generate loop if it has one, and then the signal. */
      readonly path: readonly { readonly name: Token; readonly index?: Expression }[];
      readonly type: TypeSyntax;
      readonly dimension?: Range | Expression;
    }
  | Macro
  | {
      readonly kind: 'constraint' | 'assertion';
      readonly name: Token;
      readonly depends?: readonly Token[];
      readonly body: Expression;
    }
  | { readonly kind: 'property'; readonly name: Token; readonly isReset: boolean; readonly clauses: readonly Clause[] }
  | { readonly kind: 'graph'; readonly from: readonly Token[]; readonly to: readonly Token[] }
  | ({ readonly kind: 'given' } & Determined)
  | ({ readonly kind: 'require'; readonly offset?: Expression } & Determined)
  | { readonly kind: 'ignore' | 'cut' | 'depends'; readonly keyword: Token; readonly names: readonly Token[] }
  | { readonly kind: 'cluster'; readonly name: Token; readonly items: readonly Item[] }
  | {
      readonly kind: 'instance';
      readonly module: Token;
      readonly name: Token;
      readonly parameters: readonly Binding[];
      readonly ports: readonly Binding[];
      /** `.*` */
      readonly connectsByName: boolean;
    };

export type ItemOf<Kind> = Item & { readonly kind: Kind };

export const itemsOf = <Kind extends Item['kind']>(items: readonly Item[], kind: Kind): ItemOf<Kind>[] =>
  items.filter((item): item is ItemOf<Kind> => item.kind === kind);

export interface Module {
  readonly name: Token;
  readonly items: readonly Item[];
}

export const spanning = (first: Span, last: Span): Span => ({
  file: first.file,
  offset: first.offset,
  length: last.offset + last.length - first.offset,
});

/** What the user wrote, on one line and without comments. */
export const sourceOf = ({ file, offset, length }: Span): string =>
  file.text
    .slice(offset, offset + length)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, ' ')
    .replace(/\s+/g, ' ');
