/** The user's names for the terms of a model. */
import type { Signal } from '../../../model/aig/design.ts';
import { maskOf } from '../../../model/word/bits.ts';
import { MAX_SHOWN_WORDS } from '../../../model/word/design.ts';
import type { WordMemory, WordSignal } from '../../../model/word/model.ts';
import { isUnpackedArray, type Type } from '../slang/types.ts';
import { rangeOf, type Terminal } from './boundary.ts';
import { parseInteger } from './constants.ts';
import type { Lowering } from './lowering.ts';
import { type Cell, cellOrder } from './variable.ts';

const labelsByType = new WeakMap<Type, Signal['labels']>();

function labelsOf(type: Type): Signal['labels'] {
  if (!type.members || labelsByType.has(type)) return labelsByType.get(type);
  const entries = type.members.flatMap(({ name, value }) => {
    const bits = parseInteger(value, type.width);
    return bits?.unknown === 0n ? [[String(bits.ones), name]] : [];
  });
  labelsByType.set(type, Object.fromEntries(entries));
  return labelsByType.get(type);
}

const dimensionsOf = (type: Type): NonNullable<Signal['dimensions']> =>
  isUnpackedArray(type) ? [[type.array.left, type.array.right], ...dimensionsOf(type.array.element)] : [];

const isRegister = ({ drivers, width }: Cell): boolean =>
  drivers.reduce(
    (bits, { low, value, stores }) => (stores ? bits | (maskOf(value.width) << BigInt(low)) : bits),
    0n,
  ) === maskOf(width);

export interface Names {
  readonly signals: WordSignal[];
  readonly memories: WordMemory[];
}

/** Each element of an unpacked array is a signal of its own, but a port of the top module is always one. */
export function namesOf(lowering: Lowering, terminals: readonly Terminal[]): Names {
  const { terms, hierarchy } = lowering;
  const ports = new Map(terminals.map(({ variable, direction }) => [variable, direction]));
  const names: Names = { signals: [], memories: [] };
  for (const variable of lowering.variables.values()) {
    const { symbol, scope, leaf, memory, cells, cellCount, type } = variable;
    const isBits = leaf.kind === 'integral' || leaf.kind === 'unpacked';
    if (!scope || scope.kind === 'package' || scope.isBox || variable.isHidden || !isBits) continue;
    const declaration = hierarchy.placeOf(symbol);
    const place = { file: declaration.file, line: declaration.line };
    const about = { scope: scope.path, name: symbol.name, range: rangeOf(leaf), labels: labelsOf(leaf), place };
    const element = type === leaf ? about : { ...about, dimensions: dimensionsOf(type) };
    if (memory) names.memories.push({ ...element, memory, suffix: (address) => variable.suffixOf(address) });
    else if (ports.has(variable)) {
      const all = cellOrder(type).map((index) => variable.cell(index));
      const role = ports.get(variable) === 'input' ? 'input' : all.every(isRegister) ? 'register' : undefined;
      const term = terms.concat(all.map((cell) => lowering.wireOf(cell)));
      names.signals.push({
        ...about,
        ...(cellCount > 1 && { range: undefined, labels: undefined }),
        term,
        role,
        declaration,
      });
    } else if (cellCount <= MAX_SHOWN_WORDS) {
      const isStorage =
        symbol.kind === 'Variable' && [...cells.values()].every(({ drivers }) => drivers.every(({ stores }) => stores));
      for (const cell of [...cells.values()].sort((a, b) => a.index - b.index)) {
        const role = !isRegister(cell) ? undefined : type === leaf ? 'register' : 'memory';
        if (cell.wire)
          names.signals.push({
            ...element,
            name: symbol.name + variable.suffixOf(cell.index),
            ...(type !== leaf && { isStorage }),
            term: cell.wire,
            role,
            declaration,
          });
      }
    }
  }
  return names;
}
