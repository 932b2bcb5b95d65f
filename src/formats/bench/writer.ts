import { evaluateFormula, plainGateOf } from '../../model/netlist/formula.ts';
import { uniqueNetNames } from '../../model/netlist/names.ts';
import type { Gate, Net, Netlist } from '../../model/netlist/netlist.ts';

function gateText({ formula, inputs }: Gate, nameOf: (net: Net) => string): string {
  const plain = plainGateOf(formula);
  if (inputs.length === 0) return evaluateFormula(formula, 0) ? 'vdd' : 'gnd';
  if (plain)
    return `${plain.name === 'buf' ? 'BUFF' : plain.name.toUpperCase()}(${plain.reads.map((index) => nameOf(inputs[index])).join(', ')})`;
  const rows = Array.from({ length: 2 ** inputs.length }, (_, values) => Number(evaluateFormula(formula, values)));
  return `LUT 0x${BigInt(`0b${rows.reverse().join('')}`).toString(16)} (${inputs.map(nameOf).join(', ')})`;
}

/** For a netlist that came from this format. */
export function writeBench(netlist: Netlist): string {
  const names = uniqueNetNames(netlist);
  const nameOf = (net: Net): string => names[net];
  return [
    ...netlist.ports.map(({ direction, name }) => `${direction.toUpperCase()}(${name})`),
    ...netlist.registers.map(({ output, data }) => `${nameOf(output)} = DFF(${nameOf(data)})`),
    ...netlist.gates.map((gate) => `${nameOf(gate.output)} = ${gateText(gate, nameOf)}`),
    '',
  ].join('\n');
}
