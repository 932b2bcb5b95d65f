/** From modules to blocks: parameters are set, and instances are connected. */
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { errorAt, placeOf, type Token } from '../systemverilog/source/token.ts';
import { elaborateCluster, signalNamed } from './cluster.ts';
import { Declarations } from './declarations.ts';
import { describe } from './describe.ts';
import { Evaluator } from './evaluator.ts';
import { declaredTwice, Scope } from './scope.ts';
import type { Block, Cluster, Fact, Instance } from './spec.ts';
import { type Binding, type ItemOf, itemsOf, type Module } from './syntax.ts';
import { readingsOf, type Signal, type Term } from './term.ts';
import type { Terms } from './terms.ts';
import { type Bits, constantOf } from './values.ts';

const MAX_BLOCKS = 1000;

export const parametersOf = ({ items }: Module): string[] =>
  itemsOf(items, 'parameter').flatMap(({ name, isLocal }) => (isLocal ? [] : [name.text]));

/** Rewrites terms of an instance in the signals of the block around it. What is not connected stays as it is. */
export function outwards(terms: Terms, { connections }: Pick<Instance, 'connections'>): (term: Term) => Term {
  return terms.substitution((signal, cycle) => {
    const outer = connections.get(signal);
    return outer ? terms.shifted(outer.term, cycle) : terms.signal(signal, cycle);
  });
}

export class Elaboration {
  readonly evaluator = new Evaluator();
  readonly warnings = new Set<string>();
  readonly #modules: ReadonlyMap<string, Module>;
  readonly #open = new Set<Module>();
  #blocks = 0;

  constructor(modules: ReadonlyMap<string, Module>) {
    this.#modules = modules;
  }

  /** `path` is the top module's name, and the instances that lead from it to this one. */
  block(module: Module, path: readonly string[], parameters: ReadonlyMap<string, Bits>): Block {
    const { evaluator } = this;
    const { items } = module;
    const name = path.join('.');
    const warn = (message: string): void => void this.warnings.add(message);
    const scope = new Scope(module.name.text);
    const declarations = new Declarations(
      evaluator,
      path
        .slice(1)
        .map((step) => `${step}.`)
        .join(''),
    );
    declarations.declare(items, scope, parameters);
    refuseTwins(items.flatMap((item) => (item.kind === 'cluster' || item.kind === 'instance' ? [item.name] : [])));
    const outer = elaborateCluster(evaluator, { name, items, scope }, warn);
    const clusters = [outer.cluster];
    for (const each of itemsOf(items, 'cluster')) {
      const inner = new Scope(scope);
      declarations.declare(each.items, inner);
      clusters.push(
        elaborateCluster(evaluator, { name: `${name}.${each.name.text}`, items: each.items, scope: inner, outer }, warn)
          .cluster,
      );
    }
    this.#open.add(module);
    const instances = itemsOf(items, 'instance').map((item) => this.#instance(item, scope, path));
    this.#open.delete(module);

    const [clock, second] = itemsOf(items, 'clock');
    if (second) throw errorAt(second.name, 'a module has one clock');
    const ignored = itemsOf(items, 'ignore').flatMap(({ names }) => names.map((each) => outputNamed(each, scope)));
    const values = itemsOf(items, 'parameter').flatMap(({ name: each, isLocal }) => {
      const value = isLocal
        ? undefined
        : constantOf(evaluator.bits({ kind: 'name', name: each, span: each }, { scope, now: 0 }));
      return value === undefined ? [] : [[each.text, { value, isSet: parameters.has(each.text) }] as const];
    });
    return {
      name,
      module: module.name.text,
      parameters: new Map(values),
      place: placeOf(module.name),
      clock: clock && { name: clock.name.text, edge: clock.edge, place: placeOf(clock.name) },
      signals: declarations.signals,
      clusters,
      instances,
      reset: this.#resetSequence(clusters, instances),
      requirements: outer.cluster.graph ? [] : outer.requirements,
      ignored,
    };
  }

  #instance(item: ItemOf<'instance'>, scope: Scope, path: readonly string[]): Instance {
    const { module: name } = item;
    const module = this.#modules.get(name.text);
    if (!module)
      throw errorAt(name, `no .itl file has a module '${name.text}'`, suggestion(name.text, [...this.#modules.keys()]));
    if (this.#open.has(module)) throw errorAt(name, `'${name.text}' contains itself`);
    if (++this.#blocks > MAX_BLOCKS) throw errorAt(name, `there are more than ${MAX_BLOCKS} instances`);
    const parameters = new Map<string, Bits>();
    for (const [parameter, value] of this.#bind(item.parameters, parametersOf(module), 'parameter', item, scope)) {
      if (constantOf(value) === undefined)
        throw errorAt(parameter, `the value of '${parameter.text}' must be a constant`);
      parameters.set(parameter.text, value);
    }
    const block = this.evaluator.nested(name, () => this.block(module, [...path, item.name.text], parameters));
    return { block, place: placeOf(item.name), connections: this.#connections(item, block, scope) };
  }

  #bind(
    bindings: readonly Binding[],
    known: readonly string[],
    what: string,
    item: ItemOf<'instance'>,
    scope: Scope,
  ): [Token, Bits][] {
    refuseTwins(bindings.map(({ name }) => name));
    return bindings.flatMap(({ name, value }) => {
      if (!known.includes(name.text))
        throw errorAt(name, `'${item.module.text}' has no ${what} '${name.text}'`, suggestion(name.text, known));
      return value ? [[name, this.evaluator.bits(value, { scope, now: 0 })]] : [];
    });
  }

  #connections(item: ItemOf<'instance'>, block: Block, scope: Scope): Instance['connections'] {
    const ports = new Map(block.signals.filter(({ role }) => role !== 'internal').map((port) => [port.name, port]));
    const listed = new Set(item.ports.map(({ name }) => name.text));
    const implied = [...ports.keys()]
      .filter((text) => item.connectsByName && !listed.has(text))
      .map((text): Binding => {
        const name = { ...item.name, text };
        return { name, value: { kind: 'name', name, span: name } };
      });
    const connections = new Map<Signal, { term: Term; place: Signal['place'] }>();
    for (const [name, value] of this.#bind([...item.ports, ...implied], [...ports.keys()], 'port', item, scope)) {
      const port = ports.get(name.text) as Signal;
      const { width } = port.type;
      if (value.isSized && value.term.width !== width) {
        throw errorAt(
          name,
          `the port '${name.text}' has ${width} bits, and what it is connected to has ${value.term.width}`,
        );
      }
      if (value.term.first < 0 || value.term.last > 0) throw errorAt(name, 'a connection cannot read another cycle');
      connections.set(port, { term: this.evaluator.operators.resize(value, width), place: placeOf(name) });
    }
    const open = [...ports.values()].find((port) => port.role === 'input' && !connections.has(port));
    if (open) throw errorAt(item.name, `the input '${open.name}' of '${item.name.text}' is not connected`);
    return connections;
  }

  /** All clusters and instances count their cycles from one reset, so their sequences end together. */
  #resetSequence(clusters: readonly Cluster[], instances: readonly Instance[]): Fact[] {
    const { terms } = this.evaluator;
    const own = clusters
      .flatMap(({ operations }) => operations)
      .flatMap(({ resetEnd, assumptions }) =>
        resetEnd === undefined
          ? []
          : assumptions.map((fact) => ({
              ...fact,
              term: terms.shifted(fact.term, -resetEnd),
              cycle: fact.cycle === undefined ? undefined : fact.cycle - resetEnd,
            })),
      );
    const inner = instances.flatMap((instance) => {
      const rewrite = outwards(terms, instance);
      return instance.block.reset.map((fact) => {
        const term = rewrite(fact.term);
        const other = readingsOf(term).find(({ signal }) => signal.role !== 'input');
        // The closing statement must name the block's own inputs, not the ports that they are connected to.
        const own = describe(terms, term, fact.cycle ?? -1).replace(/^\((.*)\)$/, '$1');
        const text = own.includes('…') ? `${fact.text}, on the ports of ${instance.block.name},` : own;
        if (!other) return { ...fact, term, text, cycle: fact.cycle ?? -1 };
        throw new InputError(
          `the reset of '${instance.block.name}' must come from inputs, and '${other.signal.name}' is none`,
          {
            place: instance.place,
          },
        );
      });
    });
    return [...new Map([...inner, ...own].map((fact) => [fact.term, fact])).values()];
  }
}

function refuseTwins(names: readonly Token[]): void {
  const seen = new Map<string, Token>();
  for (const name of names) {
    const earlier = seen.get(name.text);
    if (earlier) throw declaredTwice(name, earlier);
    seen.set(name.text, name);
  }
}

function outputNamed(name: Token, scope: Scope): Signal {
  const signal = signalNamed(name, scope);
  if (signal.role !== 'output') throw errorAt(name, `'${name.text}' is not an output`);
  return signal;
}
