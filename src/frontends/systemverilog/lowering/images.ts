/** `$readmemh` and `$readmemb` (IEEE 1800-2017, 21.4). */
import { dirname, isAbsolute, join } from 'node:path';
import { readText } from '../../../formats/text-file.ts';
import type { Term } from '../../../model/word/term.ts';
import type { Expression, ExpressionOf } from '../slang/tree.ts';
import { isUnpackedArray, lengthOf, lowestOf } from '../slang/types.ts';
import { isFile } from '../source/preprocessor.ts';
import { errorAt, SourceFile } from '../source/token.ts';
import { targetOf } from './assignments.ts';
import { parseDigits } from './constants.ts';
import { convert } from './conversions.ts';
import type { Execution } from './execution.ts';
import { countOf } from './references.ts';
import { cellCountOf } from './variable.ts';

const ENTRY = /\/\/.*|\/\*[^]*?\*\/|(@?[^\s/@]+|\S)/g;

function imageOf(run: Execution, node: Expression): SourceFile {
  const { lowering } = run;
  const { hierarchy, options } = lowering;
  const bytes = lowering.textOf(
    convert(run, node, run.evaluate(node), lowering.typeOf(node), hierarchy.types.of('string')),
  );
  if (bytes === undefined) throw lowering.errorAt(node, 'the name of a memory image must be constant');
  const name = Buffer.from(bytes, 'latin1').toString();
  const place = hierarchy.placeOf(node);
  const folders = [options.baseDir, dirname(place.file), ...options.includeDirs];
  const path = (isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))).find(isFile);
  if (!path) throw lowering.errorAt(node, `cannot find the file "${name}"`, 'add its folder with -I');
  return new SourceFile(path, readText(path, place));
}

export function readMemory(run: Execution, node: ExpressionOf<'Call'>): Term {
  const { lowering, terms } = run;
  const { subroutine, arguments: [name, memory, ...bounds] = [] } = node;
  if (run.setting.mode !== 'initial') throw lowering.errorAt(node, `${subroutine} is supported only under 'initial'`);
  const [array, ...others] = targetOf(run, memory.kind === 'Assignment' ? memory.left : memory);
  const { type, variable } = array;
  if (others.length > 0 || array.steps.length > 0 || !isUnpackedArray(type) || variable.leaf.kind !== 'integral')
    throw lowering.errorAt(memory, `${subroutine} needs a whole array of packed words`);
  const file = imageOf(run, name);

  // Addresses are those of the first dimension. The words of further ones follow each other, lowest index first.
  const [lowest, stride] = [lowestOf(type.array), cellCountOf(type.array.element)];
  const highest = lowest + lengthOf(type.array) - 1;
  const [start = lowest, finish = highest] = bounds.map((bound) => countOf(run, bound));
  const isInside = (address: number): boolean =>
    address >= Math.min(start, finish) && address <= Math.max(start, finish);
  if (Math.min(start, finish) < lowest || Math.max(start, finish) > highest)
    throw lowering.errorAt(node, `the addresses of ${subroutine} must lie from ${lowest} to ${highest}`);
  const [bitsPerDigit, digit] = subroutine === '$readmemh' ? [4, /^[\da-fxz]+$/i] : [1, /^[01xz]+$/i];
  const origin = lowering.originAt(node, "an 'x' in a memory image");
  let [address, word] = [start, 0];
  for (const { 1: entry, index } of file.text.matchAll(ENTRY)) {
    if (entry === undefined) continue;
    const span = { file, offset: index, length: entry.length };
    const digits = entry.replaceAll('_', '').replaceAll('?', 'z');
    if (/^@[\da-f]+$/i.test(digits)) {
      [address, word] = [Number.parseInt(digits.slice(1), 16), 0];
      if (!isInside(address)) throw errorAt(span, `this address is outside '${variable.symbol.name}'`);
      continue;
    }
    if (!digit.test(digits))
      throw errorAt(span, `'${entry}' is not a ${bitsPerDigit === 4 ? 'hexadecimal' : 'binary'} word`);
    if (!isInside(address)) {
      lowering.warn(node, `'${file.path}' has more words than fit, and the rest are not read`);
      break;
    }
    const value = terms.constant(parseDigits(digits, bitsPerDigit, variable.leaf.width), origin);
    const cell = array.cell + (address - lowest) * stride + word;
    run.write({ ...array, type: variable.leaf, cell }, variable.leaf.isFourState ? value : terms.known(value));
    if (++word === stride) [address, word] = [address + (start <= finish ? 1 : -1), 0];
  }
  return terms.number(0, 0);
}
