/** Gates and switches (IEEE 1800-2017, clause 28). */
import type { Term } from '../../../model/word/term.ts';
import { type Expression, nameIn, type SymbolOf } from '../slang/tree.ts';
import { driveTarget, joinNets, strengthsOf } from './connections.ts';
import type { Execution } from './execution.ts';
import { tableOutput } from './tables.ts';

function gateOutput(
  { lowering, terms }: Execution,
  node: SymbolOf<'PrimitiveInstance'>,
  inputs: readonly Term[],
): Term {
  const name = nameIn(node.primitiveType);
  const [data, control, other] = inputs;
  const passed = (condition: Term, value: Term): Term =>
    terms.ite(condition, value, terms.z(1, lowering.originAt(node, "a 'z'", 'literal')));
  const [, inverted, op] = /^(n?)(and|or|xor)$/.exec(name.replace('xnor', 'nxor')) ?? [];
  if (op === 'and' || op === 'or' || op === 'xor') {
    const value = terms.buffer(inputs.reduce((a, b) => terms.binary(op, a, b)));
    return inverted ? terms.not(value) : value;
  }
  switch (name) {
    case 'buf':
      return terms.buffer(data);
    case 'not':
      return terms.not(data);
    case 'bufif0':
    case 'bufif1':
    case 'notif0':
    case 'notif1':
      return passed(
        name.endsWith('1') ? control : terms.not(control),
        name.startsWith('buf') ? terms.buffer(data) : terms.not(data),
      );
    case 'nmos':
    case 'pmos':
      return passed(name === 'nmos' ? control : terms.not(control), data);
    case 'cmos':
      return passed(terms.or(control, terms.not(other)), data);
    case 'pullup':
      return terms.true;
    case 'pulldown':
      return terms.false;
    default:
      throw lowering.errorAt(node, `'${name}' is not supported`);
  }
}

export function lowerPrimitive(run: Execution, node: SymbolOf<'PrimitiveInstance'>): void {
  const { lowering, terms } = run;
  const name = nameIn(node.primitiveType);
  const outputs = node.ports.flatMap((port): Expression[] => (port.kind === 'Assignment' ? [port.left] : []));
  const table = lowering.symbolAt(node.primitiveType);
  if (!table && name === 'tran') return joinNets(run, node, outputs);
  const inputs = node.ports
    .filter(({ kind }) => kind !== 'Assignment')
    .map((port) => terms.slice(run.evaluate(port), 0, 1));
  const value =
    table?.kind === 'Primitive' ? tableOutput(lowering, table, node, inputs) : gateOutput(run, node, inputs);
  const strengths = strengthsOf(node, !table && name.startsWith('pull') ? 'Pull' : 'Strong');
  const stores = table?.kind === 'Primitive' && table.isSequential;
  for (const output of outputs) {
    const { width } = lowering.typeOf(output);
    driveTarget(
      run,
      output,
      !table && name.startsWith('pull') ? terms.repeat(value, width) : terms.extend(value, width),
      { node, strengths, stores },
    );
  }
}
