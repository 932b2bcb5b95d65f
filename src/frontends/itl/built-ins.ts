/** The functions that every `.itl` file has. */
import { suggestion } from '../../model/suggestion.ts';
import { errorAt, type Token } from '../systemverilog/source/token.ts';
import type { Context } from './scope.ts';
import type { Expression } from './syntax.ts';
import type { Terms } from './terms.ts';
import { vector } from './types.ts';
import { type Bits, type Operators, sized } from './values.ts';

/** What a function needs of the evaluator that calls it. */
interface Caller {
  readonly terms: Terms;
  readonly operators: Operators;
  bits(expression: Expression, context: Context): Bits;
  constant(expression: Expression, context: Context): bigint;
  integer(expression: Expression, context: Context): number;
}

const SHIFTS = ['prev', 'next', '$past'];
const OTHERS = [
  '$stable',
  '$changed',
  '$rose',
  '$fell',
  '$signed',
  '$unsigned',
  '$bits',
  '$clog2',
  '$countones',
  '$onehot',
  '$onehot0',
] as const;

export function callBuiltIn(evaluator: Caller, name: Token, args: readonly Expression[], context: Context): Bits {
  const { terms, operators } = evaluator;
  const moved = (cycles: number): Bits => evaluator.bits(args[0], { ...context, now: context.now + cycles });
  if (SHIFTS.includes(name.text)) {
    if (args.length < 1 || args.length > 2)
      throw errorAt(name, `${name.text}() takes a value, and optionally a number of cycles`);
    const cycles = args.length === 2 ? evaluator.integer(args[1], context) : 1;
    if (cycles < 0) throw errorAt(args[1].span, 'the number of cycles cannot be negative');
    return moved(name.text === 'next' ? cycles : -cycles);
  }
  const known = OTHERS.find((each) => each === name.text);
  if (!known) {
    const macros = context.scope.names.filter((each) => context.scope.find(each)?.kind === 'macro');
    throw errorAt(
      name,
      `'${name.text}' is not a macro or a function`,
      suggestion(name.text, [...macros, ...SHIFTS, ...OTHERS]),
    );
  }
  if (args.length !== 1) throw errorAt(name, `${known}() takes one argument`);
  const [{ span }] = args;
  const number = (value: number): Bits => operators.number(BigInt(value), span);
  const fixed = (): Bits => operators.requireSized(moved(0), span);
  const count = (): Bits => {
    const { term } = fixed();
    const width = term.width.toString(2).length;
    const ones = Array.from({ length: term.width }, (_, bit) => terms.resize(terms.slice(term, bit, 1), width));
    return { ...sized(ones.reduce((sum, one) => terms.apply('add', [sum, one]))), isSized: false };
  };
  switch (known) {
    case '$stable':
    case '$changed':
      return operators.binary(known === '$stable' ? '==' : '!=', moved(0), moved(-1), span);
    case '$rose':
    case '$fell': {
      const [now, before] = [moved(0), moved(-1)].map(({ term }) => terms.slice(term, 0, 1));
      return sized(terms.all(known === '$rose' ? [now, terms.not(before)] : [terms.not(now), before]));
    }
    case '$signed':
    case '$unsigned': {
      const { term } = fixed();
      return sized(term, vector(term.width, known === '$signed'));
    }
    case '$bits': {
      const entity = args[0].kind === 'name' ? context.scope.find(args[0].name.text) : undefined;
      return number((entity?.kind === 'type' ? entity : fixed()).type.width);
    }
    case '$clog2': {
      const value = evaluator.constant(args[0], context);
      return number(value <= 1n ? 0 : (value - 1n).toString(2).length);
    }
    case '$countones':
      return count();
    case '$onehot':
    case '$onehot0':
      return operators.binary(known === '$onehot' ? '==' : '<=', count(), number(1), span);
  }
}
