/** Terms in words for a person: short rather than exact. */
import type { Operator, Term } from './term.ts';
import type { Terms } from './terms.ts';
import { formatValue, indexAt, type Type, vector } from './types.ts';

export const SYMBOLS: Partial<Record<Operator, string>> = {
  and: '&',
  or: '|',
  xor: '^',
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
  remainder: '%',
  shiftLeft: '<<',
  shiftRight: '>>',
  equal: '==',
  less: '<',
};

const MAX_DEPTH = 4;
const MAX_OPERANDS = 6;

export const shiftedName = (name: string, cycles: number): string =>
  cycles === 0
    ? name
    : `${cycles < 0 ? 'prev' : 'next'}(${name}${Math.abs(cycles) > 1 ? `, ${Math.abs(cycles)}` : ''})`;

/** The select that picks `width` bits of a value, from bit `low` upwards. */
export function selectOf({ range, element, fields }: Type, low: number, width: number): string {
  const field = [...(fields ?? [])].find(([, each]) => each.low <= low && low + width <= each.low + each.type.width);
  const inner = (type: Type, from: number): string => (width === type.width ? '' : selectOf(type, from, width));
  if (field) return `.${field[0]}${inner(field[1].type, low - field[1].low)}`;
  const step = element?.width ?? 1;
  const [right, left] = [low, low + width - 1].map((bit) => indexAt(range, Math.floor(bit / step)));
  return left === right ? `[${left}]${element ? inner(element, low % step) : ''}` : `[${left}:${right}]`;
}

/** `root` as seen from `cycle`. Anything but a name is in parentheses. */
export function describe(terms: Terms, root: Term, cycle: number): string {
  const print = (term: Term, depth: number, type?: Type): string => {
    const { operator, operands, signal, value, width, low = 0 } = term;
    const label = terms.labels.get(term);
    if (value !== undefined) return formatValue(value, type ?? vector(width));
    if (signal) return shiftedName(signal.name, term.first - cycle);
    if (label) return shiftedName(label.name, (label.cycle ?? cycle) - cycle);
    if (depth > MAX_DEPTH) return '…';
    const named = operands.find((each) => each.signal)?.signal?.type;
    const parts = operands
      .slice(0, MAX_OPERANDS)
      .map((each) => print(each, depth + 1, operator === 'equal' ? named : undefined));
    if (operands.length > MAX_OPERANDS) parts.push('…');
    switch (operator) {
      case 'extend':
        return parts[0];
      case 'slice':
        return parts[0] + selectOf(named ?? vector(operands[0].width), low, width);
      case 'concat':
        return `{${parts.reverse().join(', ')}}`;
      case 'not':
      case 'parity':
        return `${operator === 'parity' ? '^' : width === 1 ? '!' : '~'}${parts[0]}`;
      case 'choose':
        return `(${parts[0]} ? ${parts[1]} : ${parts[2]})`;
      default:
        return `(${parts.join(` ${SYMBOLS[operator]?.repeat(width === 1 && (operator === 'and' || operator === 'or') ? 2 : 1)} `)})`;
    }
  };
  return print(root, 0);
}
