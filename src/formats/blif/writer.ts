import { InputError } from '../../model/errors.ts';
import { evaluateFormula, type Formula } from '../../model/netlist/formula.ts';
import { uniqueNetNames } from '../../model/netlist/names.ts';
import type { Netlist, NetlistRegister } from '../../model/netlist/netlist.ts';
import { irredundantCover, MAX_TABLE_INPUTS, tabulate } from '../../model/netlist/truth-table.ts';

const TRIGGERS = { rising: 're', falling: 'fe', high: 'ah', low: 'al' };

/** One table, or for a wide gate one for each of its parts. */
function tablesOf(formula: Formula, inputs: readonly string[], output: string): string[] {
  if (inputs.length === 0) return [`.names ${output}`, ...(evaluateFormula(formula, 0) ? ['1'] : [])];
  if (inputs.length <= MAX_TABLE_INPUTS) {
    const cubes = irredundantCover(tabulate(inputs.length, (values) => Number(evaluateFormula(formula, values))));
    return [`.names ${inputs.join(' ')} ${output}`, ...cubes.map((cube) => `${cube} 1`)];
  }
  const [top, isInverted] = formula.kind === 'not' ? [formula.operand, true] : [formula, false];
  const operands =
    top.kind === 'input' || top.kind === 'not'
      ? [top]
      : top.kind === 'xor' && top.operands.length > 2
        ? [top.operands[0], { ...top, operands: top.operands.slice(1) }]
        : top.operands;
  const lines: string[] = [];
  const parts = operands.map((operand, index) => {
    const plain = operand.kind === 'not' ? operand.operand : operand;
    const name = plain.kind === 'input' ? inputs[plain.index] : `${output}$${index}`;
    if (plain.kind !== 'input') lines.push(...tablesOf(plain, inputs, name));
    return { name, bit: (value: boolean) => Number(value === (plain === operand)) };
  });
  const row = (values: readonly boolean[], result: boolean): string =>
    `${parts.map(({ bit }, index) => bit(values[index])).join('')} ${Number(result !== isInverted)}`;
  const rows =
    top.kind === 'xor'
      ? [row([true, false], true), row([false, true], true)]
      : [
          row(
            parts.map(() => top.kind !== 'or'),
            top.kind !== 'or',
          ),
        ];
  return [...lines, `.names ${parts.map(({ name }) => name).join(' ')} ${output}`, ...rows];
}

/** Flat, and with every cell as a table. */
export function writeBlif(netlist: Netlist): string {
  const names = uniqueNetNames(netlist);
  const unspellable = [netlist.name, ...names].find((name) => name.includes('#'));
  if (unspellable !== undefined)
    throw new InputError(`the name '${unspellable}' cannot be written as BLIF, where '#' begins a comment`, {
      hint: 'use gate-level Verilog',
    });
  const latchOf = ({ data, output, clock, load, initial, place }: NetlistRegister): string => {
    if (load)
      throw new InputError('a flip-flop with an asynchronous set or reset cannot be written as BLIF', {
        place,
        hint: 'use gate-level Verilog',
      });
    return `.latch ${names[data]} ${names[output]} ${clock ? `${TRIGGERS[clock.on]} ${names[clock.net]} ` : ''}${initial === undefined ? 3 : Number(initial)}`;
  };
  const portsOf = (wanted: string): string =>
    netlist.ports.flatMap(({ direction, name }) => (direction === wanted ? name : [])).join(' ');
  return [
    `.model ${netlist.name.replace(/\s/g, '_')}`,
    `.inputs ${portsOf('input')}`,
    `.outputs ${portsOf('output')}`,
    ...netlist.registers.map(latchOf),
    ...netlist.gates.flatMap(({ formula, inputs, output }) =>
      tablesOf(
        formula,
        inputs.map((net) => names[net]),
        names[output],
      ),
    ),
    '.end',
    '',
  ].join('\n');
}
