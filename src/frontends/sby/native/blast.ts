/** Turns a netlist whose flip-flops all tick in every step into a design. */
import { FALSE, type Lit, not, TRUE, type Word } from '../../../model/aig/aig.ts';
import type { Design, Timing } from '../../../model/aig/design.ts';
import { InputError } from '../../../model/errors.ts';
import { Clocking } from '../../../model/netlist/clocking.ts';
import { finishDesign } from '../../rtl/blast/finish.ts';
import { withHorizon } from '../../rtl/blast/horizon.ts';
import { blastMemories, type MemoryOptions } from '../../rtl/blast/memories.ts';
import { blastOperator, OPERATORS, type Reader } from '../../rtl/blast/operators.ts';
import { inDependencyOrder } from '../../rtl/blast/order.ts';
import { blastPorts } from '../../rtl/blast/ports.ts';
import { refuseRivals } from '../../rtl/blast/rivals.ts';
import { wireSignals } from '../../rtl/blast/signals.ts';
import { blastTristate } from '../../rtl/blast/storage.ts';
import { type Clock, heldClockWarning } from '../../rtl/blast/timing.ts';
import { Wiring } from '../../rtl/blast/wiring.ts';
import { type Cell, inputsOf, type Netlist, outputsOf } from '../../rtl/yosys/netlist.ts';
import { CHECKS, monitorsOf } from './checks.ts';

const GATES: Readonly<Record<string, string | undefined>> = {
  $_AND_: '$and',
  $_NOT_: '$not',
  $_BUF_: '$pos',
  $equiv: '$pos',
};
const REGISTERS = ['$ff', '$_FF_', '$anyinit'];
const QUANTIFIED = ['$allconst', '$allseq'];
const OTHERS = ['$anyconst', '$anyseq', '$initstate', '$tribuf', '$memrd_v2', '$memwr_v2', '$meminit', '$meminit_v2'];

export const isBlastable = (type: string): boolean =>
  Object.hasOwn(GATES, type) ||
  [OPERATORS, REGISTERS, QUANTIFIED, CHECKS, OTHERS].some((types) => types.includes(type));

/** `formalff` marks each wire that was a clock, with the level that it has after the edge. */
function formerClocks(netlist: Netlist): Clock[] {
  const clocks = netlist.wires.flatMap(({ bits, attributes: { replaced_by_gclk: levels = '' } }) =>
    bits.flatMap((net, bit): Clock[] => {
      const level = levels.at(-1 - bit);
      return level === '0' || level === '1' ? [{ net, edge: level === '1' ? 'posedge' : 'negedge' }] : [];
    }),
  );
  return [...new Map(clocks.map((clock) => [clock.net, clock])).values()];
}

function valueOf(cell: Cell, wiring: Wiring, everyStep: Clocking, reader: Reader): Word {
  const { netlist, builder } = wiring;
  const { type, connections } = cell;
  if (type === '$anyconst') return connections.Y.map(() => builder.latch());
  if (type === '$anyseq') return connections.Y.map(() => builder.input());
  if (type === '$initstate') return [not(everyStep.hasTicked)];
  if (type === '$tribuf') return blastTristate(cell, wiring);
  if (REGISTERS.includes(type)) {
    return connections.Q.map((net, bit) => {
      const latch = builder.latch(netlist.initialValue(net));
      builder.setNext(latch, wiring.bit(connections.D[bit]));
      return latch;
    });
  }
  const word = blastOperator({ ...cell, type: GATES[type] ?? type }, reader);
  if (word) return word;
  const place = netlist.placeOf(cell) ?? netlist.topPlace;
  if (!QUANTIFIED.includes(type)) throw new InputError(`Yosys's cell ${type} is not supported`, { place });
  throw new InputError(`${type} is not supported`, {
    place,
    hint: 'gateproof looks for one run, not for all values within it',
  });
}

export function blastFormal(netlist: Netlist, options: MemoryOptions & { readonly multiclock: boolean }): Design {
  const wiring = new Wiring(netlist);
  const { builder } = wiring;
  const everyStep = new Clocking(builder);
  for (const cell of netlist.cells) for (const net of inputsOf(cell)) refuseRivals(netlist, net);

  // What is sampled is the level just before the edge.
  const clocks = formerClocks(netlist);
  const levelOf = ({ edge }: Clock): Lit => (edge === 'posedge' ? FALSE : TRUE);
  const [inputClocks, derived] = [true, false].map((is) =>
    clocks.filter(({ net }) => netlist.inputNets.has(net) === is),
  );
  for (const clock of inputClocks) wiring.set(clock.net, levelOf(clock));
  for (const net of netlist.inputNets) wiring.set(net, builder.input());

  const reader: Reader = {
    builder,
    bit: (net) => wiring.bit(net),
    isUnknown: () => builder.input(),
    isWildcard: () => false,
    chainsCases: true,
  };
  const cells = inDependencyOrder(netlist);
  for (const cell of cells) {
    if (cell.type.startsWith('$mem') || CHECKS.includes(cell.type)) continue;
    wiring.drive(cell, outputsOf(cell), valueOf(cell, wiring, everyStep, reader));
  }
  const memories = blastMemories(cells, { everyStep, stepIsCycle: true, edgeOf: () => undefined }, wiring, options);
  const { properties, assumptions } = monitorsOf(wiring);
  const clock = inputClocks.at(0);
  const wires = wireSignals(wiring, clock);
  wiring.checkComplete();

  const name = [...netlist.inputs].find(([, nets]) => clock && nets.includes(clock.net))?.[0] ?? '';
  const timing: Timing = options.multiclock
    ? { model: 'event', reason: 'multiclock is on', uninitialised: [] }
    : clock
      ? {
          model: 'cycle',
          clock: name,
          edge: clock.edge === 'negedge' ? 'negedge' : 'posedge',
          clocks: wires.clocks,
          uninitialised: [],
        }
      : { model: 'free', uninitialised: [] };
  const hasOtherClocks = inputClocks.length > 1 || derived.length > 0;
  const isRead = clock && netlist.cells.some((cell) => inputsOf(cell, ['CLK']).includes(clock.net));
  const { log } = memories;
  return finishDesign(
    {
      name: netlist.top,
      parameters: netlist.parameters,
      properties: log ? withHorizon(properties, assumptions, log, wiring.draft) : properties,
      assumptions,
      signals: [...wires.signals, ...memories.signals],
      timing,
      ports: blastPorts(wiring),
      exactSteps: log && log.horizon + 1,
      warnings: hasOtherClocks
        ? [
            "the design has several clocks, or a derived one, and all tick in every step; 'multiclock on' tells them apart",
          ]
        : isRead
          ? [heldClockWarning(`'${name}'`)]
          : [],
    },
    wiring,
  );
}
