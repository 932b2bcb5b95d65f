import type { Cell } from '../../model/netlist/cell.ts';
import { compact, type Formula, input, negation, negationIf, ONE, substitute } from '../../model/netlist/formula.ts';
import type { Functions } from '../../model/netlist/functions.ts';

/** `formula` for the times at which `clock` is 1, if that is one pin or its inverse. */
export function during(clock: Formula, formula: Formula, functions: Functions): Formula {
  const pin = clock.kind === 'not' ? clock.operand : clock;
  if (pin.kind !== 'input') return formula;
  return functions.rebuild(
    substitute(formula, (index) => (index === pin.index ? negationIf(ONE, pin !== clock) : input(index))),
  );
}

/**
 * No output of a clock gate shows its latch while that is open, so a flip-flop that takes the enable as the latch closes
 * does the same. It has no path from the enable to the gated clock, which would be a loop if a gated register fed the enable.
 */
export function withoutHiddenLatch(cell: Cell, functions: Functions): Cell {
  if (cell.state.length !== 1) return cell;
  const [latch] = cell.state;
  const isSeen = (formula: Formula): boolean =>
    compact(during(latch.clock, formula, functions)).reads.includes(cell.inputs.length);
  const readers = [latch.clock, latch.data, ...cell.outputs.flatMap(({ formula, enable }) => [formula, enable ?? ONE])];
  if (latch.kind !== 'latch' || latch.load || readers.some(isSeen)) return cell;
  const clock = functions.rebuild(negation(latch.clock));
  return { ...cell, state: [{ ...latch, kind: 'flip-flop', clock, data: during(latch.clock, latch.data, functions) }] };
}
