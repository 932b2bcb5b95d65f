import { basename, extname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { type Lit, nodeCount, TRUE, type Word } from '../../model/aig/aig.ts';
import type { Property, Signal } from '../../model/aig/design.ts';
import { labelOf, type ModelFile } from '../model-file.ts';
import { linesOf } from './line.ts';
import { Lowering } from './lowering.ts';
import { Parser } from './parser.ts';
import { type Btor2File, elementsOf, type Node, type Operand, type Role, type Sort } from './syntax.ts';
import { readBtor2Witnesses, type Variable, writeBtor2Witness } from './witness.ts';

/** One line can ask for millions of gates, so the time limit is also checked between gates. */
class StoppableBuilder extends AigBuilder {
  readonly #throwIfStopped: () => void;
  #calls = 0;

  constructor(throwIfStopped: () => void) {
    super();
    this.#throwIfStopped = throwIfStopped;
  }

  override and(a: Lit, b: Lit): Lit {
    if ((++this.#calls & 0xffff) === 0) this.#throwIfStopped();
    return super.and(a, b);
  }
}

const YIELD_EVERY_MS = 50;

export async function readBtor2(text: string, path: string, throwIfStopped = (): void => {}): Promise<ModelFile> {
  let lastYield = performance.now();
  const breathe = async (): Promise<void> => {
    await setImmediate();
    throwIfStopped();
    lastYield = performance.now();
  };
  const parser = new Parser();
  for (const line of linesOf(text, path)) {
    parser.add(line);
    if (performance.now() - lastYield > YIELD_EVERY_MS) await breathe();
  }
  const file = parser.finish();
  const builder = new StoppableBuilder(throwIfStopped);
  const lowering = new Lowering(builder);
  for (const steps = lowering.build(file.nodes); !steps.next().done;) {
    if (performance.now() - lastYield > YIELD_EVERY_MS) await breathe();
  }
  return assemble(file, builder, lowering, basename(path, extname(path)));
}

function assemble(file: Btor2File, builder: AigBuilder, lowering: Lowering, name: string): ModelFile {
  const { aig, map } = builder.finish();
  const bitsOf = (operand: Operand): Word => lowering.valueOf(operand).map(map);
  const valueOf = (node: Node): Word => bitsOf({ node, inverted: false });
  const statements = (role: Role): { name: string; place: Property['place']; bits: Word }[] =>
    file.statements[role].map(({ operands, symbol, place }, i) => ({
      name: symbol ?? `${role[0]}${i}`,
      place,
      bits: operands.flatMap(bitsOf),
    }));
  const variables = (kind: 'input' | 'state'): Variable[] =>
    file.nodes.flatMap((node) =>
      node.kind === kind ? [{ node, bits: valueOf(node), leaves: lowering.leavesOf(node).map(map) }] : [],
    );
  const [bad, justice, constraints, fair] = (['bad', 'justice', 'constraint', 'fair'] as const).map(statements);
  const model = { aig, variables: { '#': variables('state'), '@': variables('input') } };
  const circuit = {
    aig,
    bad: bad.map(({ bits }) => bits[0]),
    constraints: constraints.map(({ bits }) => bits[0]),
    justice: justice.map(({ bits }) => bits),
    fairness: fair.map(({ bits }) => bits[0]),
  };

  const listSignals = (): Signal[] => [
    ...[model.variables['@'], model.variables['#']].flatMap((list) =>
      list.flatMap(({ node, bits }, i) => signalsOf(name, node.symbol ?? `${node.kind}${i}`, node.sort, bits)),
    ),
    ...file.nodes.flatMap((node) =>
      node.kind === 'operation' && node.symbol ? signalsOf(name, node.symbol, node.sort, valueOf(node)) : [],
    ),
    ...statements('output').flatMap((output, i) =>
      signalsOf(name, output.name, file.statements.output[i].operands[0].node.sort, output.bits),
    ),
    ...[...bad, ...justice, ...constraints, ...fair].map((item) => ({
      scope: [name],
      name: item.name,
      bits: item.bits,
    })),
  ];
  let signals: Signal[] | undefined;
  return {
    format: 'btor2',
    design: {
      name,
      aig,
      assumptions: [
        ...constraints.map(({ bits, ...named }) => ({ ...named, always: bits[0], fairness: [] })),
        ...fair.map(({ bits, ...named }) => ({ ...named, always: TRUE, fairness: bits })),
      ],
      properties: [
        ...bad.map(({ bits, ...named }): Property => ({ ...named, kind: 'assert', target: bits[0] })),
        ...justice.map(({ bits, ...named }): Property => ({ ...named, kind: 'assert', justice: bits })),
      ],
      get signals() {
        return (signals ??= listSignals());
      },
      warnings: [],
    },
    circuit,
    witnessExtension: 'wit',
    resolve: (literal) => (literal < 2 * nodeCount(aig) ? (literal as Lit) : undefined),
    writeWitness: (property, trace) => writeBtor2Witness(model, labelOf(circuit, property), trace),
    readWitnesses: (text, path) => readBtor2Witnesses(model, text, path),
  };
}

/** Yosys writes hierarchical names with dots. An array becomes one signal an element. */
function signalsOf(top: string, symbol: string, sort: Sort, bits: Word): Signal[] {
  const path = /^[^.$][^.]*(\.[^.]+)+$/.test(symbol) ? symbol.split('.') : [symbol];
  const scope = [top, ...path.slice(0, -1)];
  const name = path[path.length - 1];
  if (sort.indexWidth === 0) return [{ scope, name, bits }];
  return elementsOf(sort, bits).map((element, i) => ({ scope, name: `${name}[${i}]`, bits: element }));
}
