import { code } from '../../systemverilog/source/lexer.ts';
import { errorAt, textOf, type Token, type Tokens } from '../../systemverilog/source/token.ts';
import { PREFIX } from '../probe.ts';

/** The widest operand of `$countones`, `$countbits`, and a wildcard comparison that is not constant. */
export const MAX_OPERAND_BITS = 1024;

export const COUNT_ONES = `${PREFIX}count_ones`;

/** Yosys stops at the `$fatal`, so a wider operand is an error rather than a wrong count. */
export const COUNT_ONES_SOURCE = `
  function automatic int ${COUNT_ONES}(logic [${MAX_OPERAND_BITS - 1}:0] value, int width);
    logic [15:0] count = 0;
    if (width > ${MAX_OPERAND_BITS}) $fatal;
    for (int i = 0; i < width; i++) count = (count + value[i]) & ((1 << $clog2(i + 2)) - 1);
    return count;
  endfunction`;

export const BIT_FUNCTIONS: readonly string[] = ['$onehot', '$onehot0', '$countones', '$countbits', '$isunknown'];

/** The bit-vector functions that Yosys lacks, as plain expressions that stay constant for constant operands. */
export function bitFunction(name: Token, [operand, ...controls]: readonly Tokens[]): Tokens {
  const write = code(name);
  if (!operand?.length || controls.length > 0 !== (name.text === '$countbits')) {
    throw errorAt(name, `wrong number of arguments for ${name.text}`);
  }
  const bits = write`$unsigned(${operand})`;
  const atMostOne = write`(!(|(${bits} & (${bits} - 1'b1))))`;
  const ones = write`${COUNT_ONES}(${bits}, $bits(${operand}))`;
  if (name.text === '$onehot0') return atMostOne;
  if (name.text === '$onehot') return write`((|${bits}) && ${atMostOne})`;
  if (name.text === '$isunknown') return write`((^${bits}) === 1'bx)`;
  if (name.text === '$countones') return ones;
  const counted = new Set(controls.map((control) => /^(?:1'b|')?([01])$/i.exec(textOf(control))?.[1]));
  if (counted.has(undefined)) throw errorAt(name, "$countbits is supported only for the literal values '0 and '1");
  if (counted.size === 2) return write`$bits(${operand})`;
  return counted.has('1') ? ones : write`int'($bits(${operand}) - ${ones})`;
}
