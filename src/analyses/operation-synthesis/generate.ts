/** From a property set to SystemVerilog (Langer, "High-Level-Synthese von Operationseigenschaften"). */
import { basename } from 'node:path';
import { commentText, identifier, Names } from '../../formats/verilog/names.ts';
import type { Block, Cluster, Instance, Operation, Spec } from '../../frontends/itl/spec.ts';
import type { Signal, Term } from '../../frontends/itl/term.ts';
import { InputError } from '../../model/errors.ts';
import type { GeneratedControl } from '../../model/result/result.ts';
import { type ControlStyle, type Machine, machineOf } from './cluster.ts';
import { checkNames, checkNoLoop, checkOneDriver, ownership, undrivenOf } from './drivers.ts';
import { Netlist } from './netlist.ts';
import { type Plan, planOf } from './plan.ts';
import { clockOf, localName, ModuleWriter } from './writer.ts';

/** The first line, by which a file is known to be safe to replace. */
export const SYNTH_HEADER = '// Written by gateproof synth.';

/** The blocks to generate, outermost first, with a plan for each cluster that has a graph. */
export type Plans = ReadonlyMap<Block, ReadonlyMap<Cluster, Plan>>;

export interface Generated {
  readonly text: string;
  readonly controls: readonly GeneratedControl[];
  /** The control's registers, and the conditions on them under which each operation starts. */
  readonly signals: ReadonlyMap<Block, readonly Signal[]>;
  readonly anchors: ReadonlyMap<Operation, readonly Term[]>;
}

/** `written` are the modules that there is RTL for. */
export function plansOf({ terms, top }: Spec, written: ReadonlySet<string>): Plans {
  if (written.has(top.module))
    throw new InputError(`the RTL files already have a module '${top.module}'`, {
      place: top.place,
      hint: 'name only those of hand-written submodules',
    });
  const blocks = [top];
  const plans = new Map<Block, Map<Cluster, Plan>>();
  for (const block of blocks) {
    const { module, place, clusters, instances } = block;
    if (instances.length === 0 && !clusters.some(({ graph }) => graph))
      throw new InputError(`'${module}' has no graph, so there is nothing to generate it from`, {
        place,
        hint: block === top ? 'add one' : 'add one, or name a file with its RTL',
      });
    checkNames(block);
    const own = new Map(
      clusters.flatMap((cluster) =>
        cluster.graph ? [[cluster, planOf(terms, cluster.graph, ownership(block, cluster))] as const] : [],
      ),
    );
    checkOneDriver([...own.values()]);
    plans.set(block, own);
    blocks.push(...instances.map((instance) => instance.block).filter((inner) => !written.has(inner.module)));
  }
  return plans;
}

function instantiationOf({ module, parameters }: Block): string {
  const literal = (value: bigint): string => (value < 2n ** 31n ? `${value}` : `${value.toString(2).length}'d${value}`);
  const values = [...parameters]
    .filter(([, { isSet }]) => isSet)
    .map(([name, { value }]) => `.${identifier(name)}(${literal(value)})`);
  return identifier(module) + (values.length > 0 ? ` #(${values.join(', ')})` : '');
}

export function generate(
  { terms, top }: Spec,
  plans: Plans,
  written: ReadonlySet<string>,
  styleOf: (plan: Plan) => ControlStyle | undefined,
): Generated {
  const controls: GeneratedControl[] = [];
  const signals = new Map<Block, Signal[]>();
  const anchors = new Map<Operation, readonly Term[]>();
  const moduleNames = new Names();
  for (const name of [...written, top.module]) moduleNames.reserve(name);
  /** By their text, so that instances with the same parameters share one. */
  const modules = new Map<string, { name: string; text: string }>();
  const namesOfBlocks = new Map<Block, string>();

  for (const [block, own] of [...plans].reverse()) {
    const netlist = new Netlist(terms, block === top ? '' : `${block.name.slice(top.name.length + 1)}.`, block.place);
    const taken = [
      clockOf(block),
      ...block.signals.map((signal) => localName(block, signal)),
      ...block.instances.map((each) => each.block.name.slice(block.name.length + 1)),
    ];
    for (const name of [block.module, ...taken]) netlist.names.reserve(name);
    const machines = new Map<string, Machine>();
    for (const [cluster, plan] of own) {
      const name = cluster.name.slice(block.name.length + 1);
      machines.set(name, machineOf(plan, netlist, name ? `${name}_step` : 'step', styleOf(plan)));
    }
    const all = [...machines.values()];
    controls.unshift(
      ...[...own.keys()].map(({ name }, index) => ({
        cluster: name,
        style: all[index].style,
        states: all[index].stateCount,
      })),
    );
    signals.set(
      block,
      all.flatMap(({ encoding }) => encoding.signals),
    );
    for (const machine of all) for (const [operation, cases] of machine.anchors) anchors.set(operation, cases);

    const processes = all.flatMap((machine) => machine.processes);
    const assignments = (): Plan['positions'][number]['assignments'] =>
      [...own.values()].flatMap(({ positions }) => positions.flatMap((each) => each.assignments));
    checkNoLoop(
      processes,
      (signal) =>
        assignments().find(
          (each) => each.signal === signal && Math.max(each.value.last, each.guard.last) === each.cycle,
        )?.fact.place ?? signal.place,
    );
    const instances = new Map(
      block.instances.map((each): [Instance, string] => [
        each,
        namesOfBlocks.get(each.block) ?? instantiationOf(each.block),
      ]),
    );
    const { body } = new ModuleWriter({
      block,
      netlist,
      edge: top.clock?.edge ?? 'posedge',
      machines,
      instances,
      undriven: undrivenOf(block, processes),
    });
    const values = [...block.parameters].map(([name, { value }]) => `${name} = ${value}`);
    const about = `// ${commentText(`From ${basename(block.place.file)}:${block.place.line}${values.length > 0 ? `, with ${values.join(', ')}` : ''}.`)}`;
    let module = modules.get(about + body);
    if (!module) {
      const name = block === top ? identifier(block.module) : moduleNames.fresh(block.module);
      modules.set(about + body, (module = { name, text: `${about}\nmodule ${name}${body}` }));
    }
    namesOfBlocks.set(block, module.name);
  }
  const [first, ...others] = [...modules.values()].map(({ text }) => text).reverse();
  const rest = others.length > 0 ? ['// verilator lint_off DECLFILENAME', ...others] : [];
  return { text: [`${SYNTH_HEADER}\n${first}`, ...rest].join('\n'), controls, signals, anchors };
}
