import { words } from '../../formats/verilog/keywords.ts';
import { findOutside, skip, split, unwrap } from '../systemverilog/source/brackets.ts';
import { Cursor } from '../systemverilog/source/cursor.ts';
import { code } from '../systemverilog/source/lexer.ts';
import { bindArguments, type Site, substitute, type Use, useAt, writtenIn } from '../systemverilog/source/templates.ts';
import { errorAt, MAX_NESTING, placeOf, type Span, type Tokens } from '../systemverilog/source/token.ts';
import { type ClockEvent, parseClockEvent } from './clock-event.ts';
import { Operands } from './operands.ts';
import type { Assignment, BinaryOperator, Bound, Range, Temporal, ValueId, WindowOperator } from './syntax.ts';

/** Table 16-3 of IEEE 1800-2017. Prefix operators that are not listed bind loosest. */
const PRECEDENCE: Readonly<Record<BinaryOperator | '##', number>> = {
  '##': 10,
  throughout: 9,
  within: 8,
  intersect: 7,
  and: 5,
  or: 4,
  iff: 3,
  until: 2,
  s_until: 2,
  until_with: 2,
  s_until_with: 2,
  implies: 2,
  '|->': 1,
  '|=>': 1,
  '#-#': 1,
  '#=#': 1,
};
const NOT_PRECEDENCE = 6;
const LEFT_ASSOCIATIVE = words('## within intersect and or');
const PREFIXES = words(`@ not strong weak first_match nexttime s_nexttime always s_always eventually s_eventually
  accept_on reject_on sync_accept_on sync_reject_on disable if case`);
const AFTER_EXPRESSION = words(', ; else endcase');

const isInfix = (text: string): text is BinaryOperator | '##' => Object.hasOwn(PRECEDENCE, text);
const isRepetition = (tokens: Tokens, index: number): boolean =>
  tokens[index]?.text === '[' &&
  (/^(?:[*=]|->)$/.test(tokens[index + 1].text) || (tokens[index + 1].text === '+' && tokens[index + 2].text === ']'));

/** Parses one property, expanding the named sequences and properties that it uses. */
export class PropertyParser {
  readonly operands: Operands;
  /** Every clock that is written in the property. */
  readonly clocks: ClockEvent[] = [];
  /** Whether some part of it lies outside all of those clocks. */
  needsContextClock = false;
  readonly #site: Site;
  #clocked = false;
  #expansions = 0;
  #depth = 0;

  constructor(site: Site) {
    this.#site = site;
    this.operands = new Operands(site);
  }

  /** Parses all of `tokens`. A clock inside them does not flow out. */
  parse(tokens: Tokens, span: Span): Temporal {
    const clocked = this.#clocked;
    const cursor = new Cursor(tokens, span);
    const node = this.#expression(cursor, 0);
    cursor.accept(';');
    cursor.expectEnd();
    this.#clocked = clocked;
    return node;
  }

  #expression(cursor: Cursor, tightest: number): Temporal {
    const depth = this.#depth;
    const deepen = (): void => {
      if (++this.#depth > MAX_NESTING)
        throw errorAt(cursor.span, `this property is more than ${MAX_NESTING} operators deep`);
    };
    deepen();
    let left = this.#prefixed(cursor);
    for (
      let operator = cursor.peek();
      isInfix(operator) && PRECEDENCE[operator] >= tightest;
      operator = cursor.peek()
    ) {
      deepen();
      const place = placeOf(cursor.next());
      const range = operator === '##' ? this.#delay(cursor) : { min: 0, max: 0 };
      const right = this.#expression(cursor, PRECEDENCE[operator] + (LEFT_ASSOCIATIVE.has(operator) ? 1 : 0));
      left =
        operator === '##'
          ? { kind: 'delay', place, left, range, right }
          : { kind: 'binary', place, operator, left, right };
    }
    this.#depth = depth;
    return left;
  }

  #prefixed(cursor: Cursor): Temporal {
    while (cursor.accept('@')) this.#clock(cursor);
    const operator = cursor.peek();
    if (operator !== '##' && !PREFIXES.has(operator)) return this.#repeated(cursor, this.#primary(cursor));
    const keyword = cursor.next();
    const place = placeOf(keyword);
    switch (operator) {
      case '##':
        this.needsContextClock ||= !this.#clocked;
        return {
          kind: 'delay',
          place,
          range: this.#delay(cursor),
          right: this.#expression(cursor, PRECEDENCE['##'] + 1),
        };
      case 'not':
        return { kind: 'unary', place, operator, operand: this.#expression(cursor, NOT_PRECEDENCE) };
      case 'strong':
      case 'weak':
      case 'first_match':
        return this.#repeated(cursor, { kind: 'unary', place, operator, operand: this.#parenthesised(cursor) });
      case 'nexttime':
      case 's_nexttime':
      case 'always':
      case 's_always':
      case 'eventually':
      case 's_eventually': {
        this.needsContextClock ||= !this.#clocked;
        const range = this.#window(cursor, operator);
        const operand = this.#expression(cursor, operator.endsWith('nexttime') ? NOT_PRECEDENCE : 0);
        return { kind: 'window', place, operator, range, operand };
      }
      case 'disable':
      case 'accept_on':
      case 'reject_on':
      case 'sync_accept_on':
      case 'sync_reject_on': {
        if (operator === 'disable') cursor.expect('iff');
        this.needsContextClock ||= !this.#clocked && operator.startsWith('sync');
        const condition = this.operands.add('boolean', this.#condition(cursor));
        return { kind: 'abort', place, operator, condition, operand: this.#expression(cursor, 0) };
      }
      case 'if': {
        const condition = this.#boolean(this.#condition(cursor));
        const whenTrue = this.#expression(cursor, 0);
        const whenFalse = cursor.accept('else') ? this.#expression(cursor, 0) : undefined;
        return { kind: 'if', place, condition, whenTrue, whenFalse };
      }
      default:
        return this.#case(cursor);
    }
  }

  #clock(cursor: Cursor): void {
    const start = cursor.index;
    cursor.skip();
    const clock = parseClockEvent(cursor.since(start), this.#site.scope);
    if (clock) this.clocks.push(clock);
    this.#clocked ||= clock !== undefined;
  }

  #condition(cursor: Cursor): Tokens {
    const tokens = cursor.group();
    if (tokens.length === 0) throw errorAt(cursor.tokens[cursor.index - 1], 'expected a condition');
    return tokens;
  }

  /** A `case` is a chain of `if`s on `===`. */
  #case(cursor: Cursor): Temporal {
    const keyword = cursor.tokens[cursor.index - 1];
    const subject = this.#condition(cursor);
    const branches: { labels: Tokens[]; body: Temporal }[] = [];
    let chain: Temporal | undefined;
    while (!cursor.closes('endcase', keyword)) {
      const label = cursor.caseLabel();
      const body = this.#expression(cursor, 0);
      cursor.accept(';');
      if (label[0].text === 'default') chain = body;
      else branches.push({ labels: split(label.slice(0, -1), ','), body });
    }
    if (branches.length > MAX_NESTING) throw errorAt(keyword, `this 'case' has more than ${MAX_NESTING} items`);
    for (const { labels, body } of branches.toReversed()) {
      const tests = labels.flatMap((label) => code(keyword)`((${subject}) === (${label})) ||`).slice(0, -1);
      chain = {
        kind: 'if',
        place: placeOf(keyword),
        condition: this.#boolean(tests),
        whenTrue: body,
        whenFalse: chain,
      };
    }
    if (!chain) throw errorAt(keyword, "this 'case' is empty");
    return chain;
  }

  #primary(cursor: Cursor): Temporal {
    const { tokens, index: start } = cursor;
    const use = this.#temporalUse(tokens, start);
    if (use) {
      cursor.index = use.end;
      return this.#instance(use);
    }
    if (cursor.peek() === '(' && this.#isTemporal(tokens.slice(start, skip(tokens, start)))) {
      return this.#parenthesised(cursor);
    }
    while (!cursor.done && !this.#endsExpression(tokens, cursor.index)) cursor.skip();
    const expression = cursor.since(start);
    if (expression.length === 0) throw cursor.expected('an expression');
    if (this.#isTemporal(expression)) {
      throw errorAt(expression[0], 'a sequence or property stands inside this expression', "use 'and', 'or' or 'not'");
    }
    return { kind: 'boolean', place: placeOf(expression[0]), value: this.#boolean(withoutWeights(expression)) };
  }

  #boolean(tokens: Tokens): ValueId {
    this.needsContextClock ||= !this.#clocked;
    return this.operands.add('boolean', tokens);
  }

  #endsExpression(tokens: Tokens, index: number): boolean {
    const { text } = tokens[index];
    return isInfix(text) || PREFIXES.has(text) || AFTER_EXPRESSION.has(text) || isRepetition(tokens, index);
  }

  /** A named sequence or property. With a method after it, as in `s.triggered`, it is an ordinary value. */
  #temporalUse(tokens: Tokens, index: number): Use | undefined {
    const use = useAt(tokens, index, this.#site.scope);
    const isTemporal = use?.template.kind === 'sequence' || use?.template.kind === 'property';
    return isTemporal && tokens[use.end]?.text !== '.' ? use : undefined;
  }

  /** Whether `tokens` are more than an ordinary expression. Only plain parentheses are looked into. */
  #isTemporal(tokens: Tokens): boolean {
    for (let index = 0; index < tokens.length;) {
      if (this.#endsExpression(tokens, index) || this.#temporalUse(tokens, index)) return true;
      const isPlain = tokens[index].text === '(' && (index === 0 || tokens[index - 1].kind === 'operator');
      const end = tokens[index].text === ')' ? index + 1 : skip(tokens, index);
      index = isPlain && tokens[end]?.text !== '.' ? index + 1 : end;
    }
    return false;
  }

  /** `(sequence, match items)`. */
  #parenthesised(cursor: Cursor): Temporal {
    const span = cursor.span;
    const inside = cursor.group();
    if (findOutside(inside, 'case') >= 0) return this.parse(inside, span);
    const [body = [], ...items] = split(inside, ',');
    if (items.some((item) => item.length === 0)) throw errorAt(span, 'expected an assignment after each comma');
    const assignments = items.flatMap((item) => this.operands.matchItem(item));
    return assigning('after', assignments, this.parse(body, span));
  }

  #instance(use: Use): Temporal {
    const inputs: Assignment[] = [];
    const outputs: Assignment[] = [];
    const bindings = bindArguments(use, this.#site, (formal, type, actual) => {
      const local = this.operands.declareLocal(formal.name, type);
      if (formal.direction !== 'output') inputs.push(this.operands.assign([local], actual));
      if (formal.direction !== 'input') outputs.push(this.operands.assign(actual, [local]));
      return local;
    });
    const { initialisers, rest } = this.operands.declareLocals(
      writtenIn(use.template.body, use.template.scope),
      bindings,
    );
    const body = substitute(rest, bindings);
    this.#site.charge(use.name, body, ++this.#expansions);
    const node = this.parse(body, use.template.name);
    this.#expansions--;
    return assigning('before', [...inputs, ...initialisers], assigning('after', outputs, node));
  }

  #repeated(cursor: Cursor, operand: Temporal): Temporal {
    if (!isRepetition(cursor.tokens, cursor.index)) return operand;
    const [sign, ...rest] = cursor.group('[');
    const operator = sign.text === '->' || sign.text === '=' ? sign.text : '*';
    const range = operator === '*' && rest.length === 0 ? unbounded(sign.text) : this.#range(rest, sign);
    return { kind: 'repeat', place: placeOf(sign), operator, operand, range };
  }

  #delay(cursor: Cursor): Range {
    const { span, index: start } = cursor;
    if (cursor.peek() === '[') {
      const inside = cursor.group('[');
      return inside.length === 1 && /^[*+]$/.test(inside[0].text)
        ? unbounded(inside[0].text)
        : this.#range(inside, span);
    }
    if (cursor.done) throw cursor.expected('a number of ticks');
    do cursor.skip();
    while (
      cursor.accept('::') ||
      cursor.accept('.') ||
      (/^'[sbodh]/i.test(cursor.peek()) && /^\d/.test(cursor.peek(-1)) && cursor.tokens[cursor.index].gap === 'none')
    );
    return this.#range(cursor.since(start), span);
  }

  #window(cursor: Cursor, operator: WindowOperator): Range {
    const span = cursor.span;
    if (cursor.peek() === '[') return this.#range(cursor.group('['), span);
    if (operator === 'eventually' || operator === 's_always') {
      throw errorAt(cursor.tokens[cursor.index - 1], `'${operator}' needs a range`, "use 's_eventually' or 'always'");
    }
    return operator.endsWith('nexttime') ? { min: 1, max: 1 } : unbounded('*');
  }

  #range(tokens: Tokens, span: Span): Range {
    let colon = -1;
    for (let index = 0, conditionals = 0; index < tokens.length && colon < 0; index = skip(tokens, index)) {
      if (tokens[index].text === '?') conditionals++;
      else if (tokens[index].text === ':' && conditionals-- === 0) colon = index;
    }
    const min = this.#bound(colon < 0 ? tokens : tokens.slice(0, colon), span);
    if (min === Infinity) throw errorAt(span, "'$' can only end a range");
    return { min, max: colon < 0 ? min : this.#bound(tokens.slice(colon + 1), span) };
  }

  #bound(written: Tokens, span: Span): Bound {
    const tokens = unwrap(written);
    if (tokens.length === 0) throw errorAt(span, 'expected a number of ticks');
    if (tokens.length === 1 && tokens[0].text === '$') return Infinity;
    if (tokens.length === 1 && /^\d{1,9}$/.test(tokens[0].text)) return Number(tokens[0].text);
    return { value: this.operands.add('count', tokens) };
  }
}

const unbounded = (sign: string): Range => ({ min: sign === '+' ? 1 : 0, max: Infinity });

const assigning = (when: 'before' | 'after', assignments: Assignment[], operand: Temporal): Temporal =>
  assignments.length === 0 ? operand : { kind: 'assign', place: operand.place, when, assignments, operand };

/** Weights only bias a simulator, so `x dist {…}` is `x inside {…}`. */
function withoutWeights(written: Tokens): Tokens {
  const tokens = unwrap(written);
  const dist = findOutside(tokens, 'dist');
  if (dist < 0) return written;
  const write = code(tokens[dist]);
  const values = split(tokens.slice(dist + 2, -1), ',').flatMap((item) => write`${split(item, ':')[0] ?? []},`);
  return write`(${tokens.slice(0, dist)}) inside {${values.slice(0, -1)}}`;
}
