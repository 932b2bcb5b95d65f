import { FALSE, isConstant, type Lit, not, notIf, TRUE, type Word } from '../../../model/aig/aig.ts';
import { InputError } from '../../../model/errors.ts';
import { constantValue } from '../../../model/word/gates.ts';
import { compileTriggered } from '../../sva/compile.ts';
import { MAX_STATES } from '../../sva/limits.ts';
import { countOf } from '../../sva/lowering.ts';
import { type FunctionProbe, PREFIX } from '../probe.ts';
import type { Cell, Net, Netlist, Nets } from '../yosys/netlist.ts';
import type { Clocks } from './clocks.ts';
import { ExpressionCone } from './expression-cone.ts';
import type { ProbeCell } from './probe-cells.ts';
import { clockAt } from './timing.ts';
import type { Wiring } from './wiring.ts';

/** The value of a sampled-value function, `.triggered`, `$initstate` or a free value. The nets in `cut` ignore their drivers. */
export function blastFunction(
  probeCell: ProbeCell<FunctionProbe>,
  clocks: Clocks,
  wiring: Wiring,
  isProbe: (cell: Cell) => boolean,
  cut: ReadonlySet<Net>,
): Word {
  const { probe, cell, values } = probeCell;
  const { builder, netlist } = wiring;
  if (probe.kind === 'initstate') return [clocks.firstStep];
  if (probe.kind === 'anyconst') return cell.connections.Y.map(() => wiring.unknowns.constant());
  if (probe.kind === 'anyseq') return cell.connections.Y.map(() => builder.input());
  const clocking = clocks.ofProbe(probeCell);
  if (probe.kind === 'triggered') {
    const { syntax, localNames } = probe.temporal;
    return [
      compileTriggered(
        { syntax, clocking, values: { localNames, words: values.map((nets) => wiring.word(nets)) } },
        TRUE,
      ),
    ];
  }

  // Before the first tick, a variable has its initial value, and anything else is `x` (16.5.1).
  const nets = probe.kind === 'rose' || probe.kind === 'fell' ? cell.connections.A.slice(0, 1) : cell.connections.A;
  const { initial: declared, leaves } = firstValues(nets, netlist, isProbe);
  // The global clock is Yosys's own, and there the past starts at any value.
  const isOpen =
    probe.clocks.some(({ signal, edge }) => clockAt(netlist, values[signal][0], edge).isGlobal) ||
    leaves.some((leaf) => cut.has(leaf));
  const initial = isOpen ? [] : declared;
  const operand = wiring.word(nets);
  if (probe.kind === 'past') {
    const ticks = countOf(wiring.word(values[probe.ticks]));
    if (ticks === undefined || ticks < 1 || ticks > MAX_STATES) {
      throw new InputError(`the number of ticks in $past must be a constant from 1 to ${MAX_STATES}`, {
        place: probe.place,
      });
    }
    const enable = wiring.bit(values[probe.enable][0]);
    let word = operand;
    for (let tick = 0; tick < ticks; tick++) word = word.map((lit, bit) => clocking.past(lit, initial[bit], enable));
    return word;
  }

  // At the first tick, a signal that has a value differs from that `x`, and a register that is still `x` does not.
  // After --reset there is a real past, and what came before the reset is left open. So it is for an immediate
  // assumption, where `assume ($stable(in))` is a common way to hold an input still.
  const isRegister = (net: Net): boolean =>
    /^\$(?:.*dff|dlatch|memrd)/.test(netlist.driver(net)?.type ?? '') || leafValue(net, netlist, isProbe) !== undefined;
  const isUndriven = (net: Net): boolean => {
    const origin = netlist.origin(net).net;
    return origin === 'x' || (typeof origin === 'number' && !netlist.driver(origin) && !netlist.inputNets.has(origin));
  };
  const isAssumed = 'inAssumption' in probe && probe.inAssumption;
  const first = clocks.hasReset || isOpen || isAssumed || leaves.some(isUndriven) ? FALSE : not(clocking.hasTicked);
  const changedAtFirst = leaves.every(isRegister) ? FALSE : TRUE;
  const changed = operand.map((lit, bit): Lit => {
    const differs = builder.xor(lit, clocking.past(lit, initial[bit]));
    return initial[bit] === undefined ? builder.mux(first, changedAtFirst, differs) : differs;
  });
  return [
    probe.kind === 'stable'
      ? not(builder.any(changed))
      : builder.and(changed[0], notIf(operand[0], probe.kind === 'fell')),
  ];
}

/** The bits of an expression that the initial values of its variables settle, and the signals that it reads. */
function firstValues(
  nets: Nets,
  netlist: Netlist,
  isProbe: (cell: Cell) => boolean,
): { initial: (Lit | undefined)[]; leaves: Nets } {
  const cone = new ExpressionCone(netlist, nets, isProbe);
  const initial = cone
    .evaluate((leaf) => leafValue(leaf, netlist, isProbe))
    .map((lit) => (isConstant(lit) ? lit : undefined));
  return { initial, leaves: cone.leaves };
}

const litOfConstant = (net: Net | undefined): Lit | undefined => (net === '0' ? FALSE : net === '1' ? TRUE : undefined);

function leafValue(net: Net, netlist: Netlist, isProbe: (cell: Cell) => boolean): Lit | undefined {
  const copied = netlist.copied(net)?.net;
  // Yosys drives the bits of a variable that nothing assigns with their initial value.
  if (typeof copied === 'string') return litOfConstant(copied);
  if (copied !== undefined)
    return netlist.wireOf(net)?.name.includes(PREFIX) ? leafValue(copied, netlist, isProbe) : undefined;
  const cell = netlist.driver(net);
  const memory = cell?.type === '$memrd_v2' ? netlist.memoryOf(cell) : undefined;
  if (!cell || !memory) return netlist.initialValue(net);
  const { initial } = firstValues(cell.connections.ADDR, netlist, isProbe);
  const address = initial.every((lit) => lit !== undefined) ? constantValue(initial) : undefined;
  if (address === undefined) return undefined;
  const index =
    Number(memory.start_offset < 0 ? BigInt.asIntN(initial.length, address) : address) - memory.start_offset;
  return litOfConstant(netlist.initialWords(memory).get(index)?.[cell.connections.DATA.indexOf(net)]);
}
