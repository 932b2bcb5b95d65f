/** Sequences and properties, from slang's tree to the syntax that the monitor compiler takes. */
import type { Clock, Term } from '../../../model/word/term.ts';
import { findDisable } from '../../sva/compile.ts';
import type { Assignment, BinaryOperator, Range, Temporal, ValueId, WindowOperator } from '../../sva/syntax.ts';
import {
  addressOf,
  type Assertion,
  type Expression,
  type ExpressionOf,
  nameIn,
  type Repetition,
  type Ticks,
} from '../slang/tree.ts';
import type { Timed } from './check.ts';
import { clockOf, defaultDisableOf, inferringScope, isInferred, keyOfClock } from './clocks.ts';
import { assignedValue, inContext } from './conversions.ts';
import { isStep } from './effects.ts';
import type { Execution, Reference } from './execution.ts';
import { identical } from './matching.ts';

const BINARY: Readonly<Record<string, BinaryOperator | undefined>> = {
  And: 'and',
  Or: 'or',
  Intersect: 'intersect',
  Throughout: 'throughout',
  Within: 'within',
  Iff: 'iff',
  Until: 'until',
  SUntil: 's_until',
  UntilWith: 'until_with',
  SUntilWith: 's_until_with',
  Implies: 'implies',
  OverlappedImplication: '|->',
  NonOverlappedImplication: '|=>',
  OverlappedFollowedBy: '#-#',
  NonOverlappedFollowedBy: '#=#',
};

const WINDOWS: Readonly<Record<string, WindowOperator | undefined>> = {
  NextTime: 'nexttime',
  SNextTime: 's_nexttime',
  Always: 'always',
  SAlways: 's_always',
  Eventually: 'eventually',
  SEventually: 's_eventually',
};

const REPETITIONS = { Consecutive: '*', GoTo: '->', Nonconsecutive: '=' } as const;

/** The most operators in a row. The monitor compiler recurs over them. */
const MAX_CHAIN = 1000;

const rangeOf = ({ min, max }: Ticks): Range => ({ min, max: max === '$' ? Infinity : max });

interface Local {
  readonly id: ValueId;
  readonly symbol: ExpressionOf<'AssertionInstance'>['localVars'][number] & { kind: 'LocalAssertionVar' };
}

export class PropertyReader {
  readonly #outer: Execution;
  readonly #values: Term[] = [];
  readonly #localNames = new Map<ValueId, string>();
  /** The local variables that are in scope, by their addresses. */
  readonly #locals = new Map<number, Local>();
  readonly #clocks = new Map<string, Clock>();

  constructor(outer: Execution) {
    this.#outer = outer;
  }

  /** `clock` is that of the context. A property also takes the default `disable iff`, unless it has its own. */
  read(node: Assertion, clock: Clock, takesDisable: boolean): Timed {
    let syntax = this.#temporal(node, clock);
    const named = [...this.#clocks.values()].filter(({ edges }) => edges !== 'implicit');
    const clocks = named.length > 0 ? named : [clock];
    const disable =
      takesDisable && !findDisable(syntax).disable ? defaultDisableOf(this.#outer.setting.scope) : undefined;
    if (disable)
      syntax = {
        kind: 'abort',
        operator: 'disable',
        condition: this.#condition(disable, clocks[0]),
        operand: syntax,
        place: syntax.place,
      };
    return { syntax, values: this.#values, localNames: this.#localNames, clocks };
  }

  /** An execution in which each local variable holds the term that stands for it. */
  #sampler(clock: Clock): { run: Execution; variables: Map<Local, Reference> } {
    const run = this.#outer.sampled(clock, true);
    // A local variable of another property has no value here, as within `.triggered`.
    for (const [address, { variable }] of run.frame.locals)
      if (variable.symbol.kind === 'LocalAssertionVar') run.frame.locals.delete(address);
    const declare = (local: Local): Reference =>
      run.declare(local.symbol, run.lowering.typeOf(local.symbol), this.#values[local.id]);
    return { run, variables: new Map([...this.#locals.values()].map((local) => [local, declare(local)])) };
  }

  #add(value: Term): ValueId {
    return this.#values.push(value) - 1;
  }

  #condition(node: Expression, clock: Clock): ValueId {
    return this.#add(this.#sampler(clock).run.test(node));
  }

  #tick(clock: Clock): Clock {
    this.#clocks.set(keyOfClock(clock), clock);
    return clock;
  }

  #temporal(node: Assertion, clock: Clock): Temporal {
    const { lowering } = this.#outer;
    const place = lowering.hierarchy.placeOf(node);
    const read = (child: Assertion): Temporal => this.#temporal(child, clock);
    const repeated = (operand: Temporal, repetition?: Repetition): Temporal =>
      repetition
        ? { kind: 'repeat', operator: REPETITIONS[repetition.kind], operand, range: rangeOf(repetition), place }
        : operand;
    switch (node.kind) {
      case 'Simple':
        return repeated(
          node.expr.kind === 'AssertionInstance'
            ? this.#instance(node.expr, clock)
            : { kind: 'boolean', value: this.#condition(node.expr, this.#tick(clock)), place },
          node.repetition,
        );
      case 'SequenceConcat': {
        if (node.elements.length > MAX_CHAIN) throw lowering.errorAt(node, `this has more than ${MAX_CHAIN} operators`);
        const [first, ...rest] = node.elements;
        const delay = (left: Temporal | undefined, element: typeof first): Temporal => {
          this.#tick(clock);
          return { kind: 'delay', left, range: rangeOf(element), right: read(element.sequence), place };
        };
        return rest.reduce(delay, first.max === 0 ? read(first.sequence) : delay(undefined, first));
      }
      case 'SequenceWithMatch':
        return repeated(this.#withItems(read(node.expr), node.matchItems, clock), node.repetition);
      case 'FirstMatch':
        return {
          kind: 'unary',
          operator: 'first_match',
          operand: this.#withItems(read(node.seq), node.matchItems, clock),
          place,
        };
      case 'Unary': {
        const operator = WINDOWS[node.op];
        if (node.op === 'Not') return { kind: 'unary', operator: 'not', operand: read(node.expr), place };
        if (!operator) break;
        this.#tick(clock);
        const { min = operator.endsWith('nexttime') ? 1 : 0, max = operator.endsWith('nexttime') ? min : '$' } = node;
        return { kind: 'window', operator, range: rangeOf({ min, max }), operand: read(node.expr), place };
      }
      case 'Binary': {
        const operator = BINARY[node.op];
        if (!operator) break;
        return { kind: 'binary', operator, left: read(node.left), right: read(node.right), place };
      }
      case 'Clocking': {
        const { scope } = this.#outer.setting;
        const isOwn = isInferred(node.clocking) && inferringScope(scope) === scope;
        return this.#temporal(node.expr, isOwn ? clock : clockOf(this.#outer, node.clocking));
      }
      case 'StrongWeak':
        return { kind: 'unary', operator: node.strength, operand: read(node.expr), place };
      case 'Abort': {
        const operator = `${node.isSync ? 'sync_' : ''}${node.action}_on` as const;
        return {
          kind: 'abort',
          operator,
          condition: this.#condition(node.condition, clock),
          operand: read(node.expr),
          place,
        };
      }
      case 'DisableIff':
        return {
          kind: 'abort',
          operator: 'disable',
          condition: this.#condition(node.condition, clock),
          operand: read(node.expr),
          place,
        };
      case 'Conditional': {
        const condition = this.#condition(node.condition, this.#tick(clock));
        return { kind: 'if', condition, whenTrue: read(node.if), whenFalse: node.else && read(node.else), place };
      }
      case 'Case': {
        const otherwise: Temporal | undefined = node.defaultCase && read(node.defaultCase);
        const choice = (
          whenFalse: Temporal | undefined,
          { expressions, body }: (typeof node.items)[number],
        ): Temporal => {
          const condition = this.#add(this.#matches(node, expressions, this.#tick(clock)));
          return { kind: 'if', condition, whenTrue: read(body), whenFalse, place };
        };
        const chain = node.items.reduceRight(choice, otherwise);
        if (chain) return chain;
        break;
      }
      default:
    }
    throw lowering.errorAt(node, `this kind of property is not supported (slang calls it ${node.kind})`);
  }

  /** All expressions of a `case` are compared at the width of the widest, and as signed only if all are (12.5). */
  #matches(node: Extract<Assertion, { kind: 'Case' }>, items: readonly Expression[], clock: Clock): Term {
    const { run } = this.#sampler(clock);
    const { lowering, terms } = run;
    const types = [node.expr, ...node.items.flatMap((item) => item.expressions)].map((each) => lowering.typeOf(each));
    const [width, isSigned] = [Math.max(...types.map((type) => type.width)), types.every((type) => type.isSigned)];
    const [value, ...options] = [node.expr, ...items].map((each) =>
      run.evaluate(inContext(lowering, each, width, !isSigned)),
    );
    const isOpen = (option: Term): boolean => option.op === 'constant' && option.bits.unknown !== 0n;
    return terms.any(
      options.map((option) => (isOpen(option) ? identical(run, value, option) : terms.compare('eq', value, option))),
    );
  }

  /** A call among the match items is not run. `omitActions` sees to it that nothing depends on one. */
  #withItems(operand: Temporal, items: readonly Expression[], clock: Clock): Temporal {
    const assignments = items.flatMap((item): Assignment[] => {
      if (item.kind !== 'Assignment' && !isStep(item)) return [];
      const { run, variables } = this.#sampler(clock);
      run.evaluate(item);
      return [...variables].flatMap(([{ id }, reference]) => {
        const value = run.read(reference);
        return value === this.#values[id] ? [] : [{ variable: id, value: this.#add(value) }];
      });
    });
    return assignments.length === 0
      ? operand
      : { kind: 'assign', when: 'after', assignments, operand, place: operand.place };
  }

  /** slang has put in the arguments, but for `local` ones, which are variables that are copied in and out (16.8.2). */
  #instance(node: ExpressionOf<'AssertionInstance'>, outerClock: Clock): Temporal {
    const { lowering, terms } = this.#outer;
    const block = lowering.hierarchy.clockingOf(node.symbol);
    const clock = block ? clockOf(this.#outer, block.event) : outerClock;
    if (node.body.kind === 'Invalid') throw lowering.errorAt(node, 'a recursive property is not supported');
    const [before, after]: Assignment[][] = [[], []];
    const symbols = node.localVars.filter((each) => each.kind === 'LocalAssertionVar');
    const formals = lowering.symbolAt(node.symbol)?.members ?? [];
    for (const symbol of symbols) {
      const type = lowering.typeOf(symbol);
      if (type.kind !== 'integral' && type.kind !== 'unpacked')
        throw lowering.errorAt(symbol, `a local variable of type '${type.text}' is not supported`);
      const formal = formals.find(({ name }) => name === symbol.name);
      const actual = node.localVars.find((each) => each.kind === undefined && nameIn(each.symbol) === symbol.name);
      const bound = actual && 'body' in actual ? actual.body : undefined;
      const direction = formal?.kind === 'AssertionPort' ? formal.direction : undefined;
      if (formal && !bound) throw lowering.errorAt(node, `the argument for '${symbol.name}' is not supported`);
      const source = direction === 'Out' ? undefined : (bound ?? symbol.initializer);
      const first = source && assignedValue(this.#sampler(clock).run, source, type);
      const variable = terms.input(type.width);
      const id = this.#add(variable);
      lowering.localVariables.add(variable);
      this.#localNames.set(id, symbol.name);
      this.#locals.set(symbol.addr, { id, symbol });
      if (first) before.push({ variable: id, value: this.#add(first) });
      if (bound && direction?.endsWith('Out')) after.push(this.#copyOut(bound, variable, type.isSigned));
    }
    let body = this.#temporal(node.body, clock);
    for (const { addr } of symbols) this.#locals.delete(addr);
    if (after.length > 0)
      body = { kind: 'assign', when: 'after', assignments: after, operand: body, place: body.place };
    return before.length > 0
      ? { kind: 'assign', when: 'before', assignments: before, operand: body, place: body.place }
      : body;
  }

  #copyOut(actual: Expression, value: Term, isSigned: boolean): Assignment {
    const { lowering, terms } = this.#outer;
    if (actual.kind === 'Conversion') return this.#copyOut(actual.operand, value, isSigned);
    const local = actual.kind === 'NamedValue' ? this.#locals.get(addressOf(actual.symbol)) : undefined;
    if (!local) throw lowering.errorAt(actual, 'only a whole local variable can take the result of a sequence');
    return { variable: local.id, value: this.#add(terms.extend(value, this.#values[local.id].width, isSigned)) };
  }
}
