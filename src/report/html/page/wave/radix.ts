import type { PageSignal } from '../../contents.ts';

export type Radix = 'enum' | 'hex' | 'unsigned' | 'signed' | 'binary';

const NUMERIC: readonly Radix[] = ['hex', 'unsigned', 'signed', 'binary'];

/** The first is the default. A plain bit has no other. */
export const radixesOf = ({ labels, bits }: PageSignal): readonly Radix[] =>
  labels ? ['enum', ...NUMERIC] : bits.length > 1 ? NUMERIC : ['binary'];

export function formatValue(value: bigint, { bits: { length }, labels, clock }: PageSignal, radix: Radix): string {
  if (clock) return clock === 'rising' ? '↑' : '↓';
  const hex = (): string => value.toString(16).padStart(Math.ceil(length / 4), '0');
  switch (radix) {
    case 'enum':
      return labels?.[value.toString()] ?? hex();
    case 'hex':
      return hex();
    case 'unsigned':
      return value.toString();
    case 'signed':
      return BigInt.asIntN(length, value).toString();
    case 'binary':
      return value.toString(2).padStart(length, '0');
  }
}

/** Such as `[7:4,0]`, in the declared indices. `bits` are ascending positions, and by default all. */
export function formatSelect({ range, bits: all }: PageSignal, bits: readonly number[] = [...all.keys()]): string {
  if (all.length === 1) return '';
  const [left, right] = range ?? [all.length - 1, 0];
  const indexOf = (bit: number): number => (left >= right ? right + bit : right - bit);
  const lows = bits.filter((bit, at) => bits[at - 1] !== bit - 1);
  const highs = bits.filter((bit, at) => bits[at + 1] !== bit + 1);
  const runs = lows.map((low, at) => (low === highs[at] ? indexOf(low) : `${indexOf(highs[at])}:${indexOf(low)}`));
  return `[${[...runs.reverse().slice(0, 4), ...(runs.length > 4 ? ['…'] : [])].join(',')}]`;
}
