/** A netlist with faults built in, and without the gates that they leave idle. */
import { COPY } from '../../model/netlist/builder.ts';
import type { SiteFault } from '../../model/netlist/fault.ts';
import { compact, folded, input, ONE, partialValue, ZERO } from '../../model/netlist/formula.ts';
import type { Gate, Net, Netlist } from '../../model/netlist/netlist.ts';
import type { ScanModel } from './scan-model.ts';

/** Everything that a port or a flip-flop depends on. A cell stays or goes as a whole. */
function withoutIdleGates(netlist: Netlist): Netlist {
  const { ports, gates, registers, cells } = netlist;
  const drivers = new Map(gates.map((gate) => [gate.output, gate]));
  const needed = new Set([
    ...ports.flatMap(({ nets }) => nets),
    ...registers.flatMap(({ output, data, clock, load }) =>
      [output, data, clock?.net ?? [], load ? [load.active, load.value] : []].flat(),
    ),
  ]);
  const isStored = new Set(registers.flatMap(({ cell }) => cell ?? []));
  for (const net of [...isStored].flatMap(({ inputs }) => [...inputs.values()])) needed.add(net);
  for (const net of needed) {
    const driver = drivers.get(net);
    for (const each of [...(driver?.inputs ?? []), ...(driver?.cell?.inputs.values() ?? [])]) needed.add(each);
  }
  const kept = gates.filter(({ output }) => needed.has(output));
  const used = new Set([...kept.flatMap(({ cell }) => cell ?? []), ...isStored]);
  return { ...netlist, gates: kept, cells: cells?.filter((cell) => used.has(cell)) };
}

/** Cells keep their tied pins. With `keepsCells` false they become plain gates, and any gate is simplified. */
export function withFaults(model: ScanModel, faults: readonly SiteFault[], keepsCells: boolean): Netlist {
  const { netlist } = model;
  const nets = [...netlist.nets];
  const place = { file: netlist.file };
  const constants = [ZERO, ONE].map((formula): Gate => ({
    type: 'constant',
    output: nets.push(undefined) - 1,
    inputs: [],
    formula,
    place,
  }));
  const known = new Map<Net, boolean>(constants.map(({ output }, value) => [output, value === 1]));
  const stems = new Map(faults.flatMap(({ site, value }) => (site.reader ? [] : [[site.net, value] as const])));
  const tied = new Map<object, Map<number | string, boolean>>();
  const tie = (owner: object, pin: number | string, value: boolean): unknown =>
    tied.set(owner, (tied.get(owner) ?? new Map<number | string, boolean>()).set(pin, value));
  for (const { site, value } of faults) {
    if (site.reader?.kind === 'register') tie(site.reader.register, 0, value);
    if (site.reader?.kind === 'register' && site.reader.register.cell)
      tie(site.reader.register.cell, site.reader.register.pin ?? '', value);
    for (const { gate, index } of site.reader?.kind === 'pin' ? site.reader.uses : []) {
      tie(gate, index, value);
      if (gate.cell) tie(gate.cell, gate.pins?.[index] ?? '', value);
    }
  }
  const read = (owner: object, pin: number | string, net: Net): Net => {
    const source = model.sourceOf(net);
    const value = tied.get(owner)?.get(pin) ?? stems.get(source) ?? known.get(source);
    return value === undefined ? net : constants[Number(value)].output;
  };
  const cells = new Map(
    (keepsCells ? (netlist.cells ?? []) : []).map((cell) => [
      cell,
      { ...cell, inputs: new Map([...cell.inputs].map(([pin, net]) => [pin, read(cell, pin, net)])) },
    ]),
  );

  const rebuilt = new Map<Gate, Gate>();
  for (const gate of model.gates) {
    const inputs = gate.inputs.map((net, index) => (gate.pins?.[index] === '' ? net : read(gate, index, net)));
    const valueOf = (index: number): boolean | undefined => known.get(inputs[index]);
    const value =
      (nets[gate.output] === undefined && gate.cell ? undefined : stems.get(gate.output)) ??
      (gate.cell && keepsCells ? undefined : partialValue(gate.formula, valueOf));
    const { output } = gate;
    if (value !== undefined) {
      known.set(output, value);
      rebuilt.set(gate, { type: 'constant', output, inputs: [], formula: value ? ONE : ZERO, place: gate.place });
    } else if (gate.cell && keepsCells) {
      rebuilt.set(gate, { ...gate, inputs, cell: cells.get(gate.cell) });
    } else {
      const { formula, reads } = compact(folded(gate.formula, (index) => valueOf(index) ?? input(index)));
      rebuilt.set(gate, {
        ...gate,
        inputs: reads.map((index) => inputs[index]),
        formula,
        cell: undefined,
        pins: undefined,
      });
    }
  }
  const wires = netlist.gates.filter((gate) => gate.type === 'assign' && gate.formula === COPY && !rebuilt.has(gate));
  const registers = netlist.registers.map((register) => ({
    ...register,
    data: read(register, 0, register.data),
    cell: register.cell && cells.get(register.cell),
  }));
  return withoutIdleGates({
    ...netlist,
    nets,
    references: undefined,
    gates: [...constants, ...rebuilt.values(), ...wires],
    registers,
    cells: [...cells.values()],
  });
}
