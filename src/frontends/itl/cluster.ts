/** The properties of a cluster, and its completeness description. */
import { formatPlace, InputError, located } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { errorAt, placeOf, type Token } from '../systemverilog/source/token.ts';
import { Conditions, determinationsOf } from './conditions.ts';
import { type Evaluator, MAX_CYCLES } from './evaluator.ts';
import { earliestOf } from './moment.ts';
import { operationsOf } from './operation.ts';
import { declaredTwice, type Scope } from './scope.ts';
import type { Cluster, Graph, Operation, Requirement } from './spec.ts';
import { type Item, itemsOf } from './syntax.ts';
import type { Signal } from './term.ts';

export interface ClusterSource {
  readonly name: string;
  readonly items: readonly Item[];
  readonly scope: Scope;
  /** What the module declares outside its clusters. */
  readonly outer?: ElaboratedCluster;
}

export interface ElaboratedCluster {
  readonly cluster: Cluster;
  readonly conditions: Conditions;
  readonly requirements: readonly Requirement[];
}

export function signalNamed(name: Token, scope: Scope): Signal {
  const entity = scope.find(name.text);
  if (entity?.kind === 'signal') return entity.signal;
  throw errorAt(name, `'${name.text}' is not a signal of ${scope.module}`, suggestion(name.text, scope.names));
}

export function elaborateCluster(
  evaluator: Evaluator,
  { name, items, scope, outer }: ClusterSource,
  warn: (message: string) => void,
): ElaboratedCluster {
  const context = { scope, now: 0 };
  const conditions = new Conditions(evaluator, scope, items, outer?.conditions);
  const givens = itemsOf(items, 'given').flatMap((item) => determinationsOf(evaluator, item, context));
  const requirements = itemsOf(items, 'require').flatMap((item) => {
    const offset = item.offset ? evaluator.integer(item.offset, context) : 0;
    if (item.offset && Math.abs(offset) > MAX_CYCLES)
      throw errorAt(item.offset.span, `this is more than ${MAX_CYCLES} cycles away`);
    return determinationsOf(evaluator, item, context).map((each) => ({ ...each, since: 0, offset }));
  });

  const named = new Map<string, Operation[]>();
  const dependenciesOf = conditions.dependenciesOf.bind(conditions);
  const declared = new Map(itemsOf(items, 'assertion').map((each) => [each.name.text, each.name]));
  for (const property of itemsOf(items, 'property')) {
    const earlier = declared.get(property.name.text);
    if (earlier) throw declaredTwice(property.name, earlier);
    declared.set(property.name.text, property.name);
    named.set(property.name.text, operationsOf(property, { evaluator, scope, requirements, dependenciesOf }));
  }
  const operations = [...named.values()].flat();
  const [reset, second] = operations.filter(({ resetEnd }) => resetEnd !== undefined);
  if (second)
    throw new InputError('a cluster has one reset property', {
      place: second.place,
      hint: `the other is at ${formatPlace(reset.place)}`,
    });

  const edges = edgesOf(items, named, reset, warn);
  const depends = itemsOf(items, 'depends').flatMap(({ names }) => names);
  const graph: Graph | undefined = edges && {
    reset,
    successors: edges,
    givens: [...(outer?.cluster.givens ?? []), ...givens],
    requirements,
    dependencies: dependenciesOf(depends.length > 0 ? depends : undefined),
  };
  if (!graph && outer && requirements.length > 0) {
    throw new InputError("a cluster with a 'require' needs a 'graph'", { place: requirements[0].place });
  }
  const { constraints, assertions } = conditions;
  const cluster = {
    name,
    cuts: cutsOf(items, scope, outer !== undefined),
    constraints,
    assertions,
    givens,
    operations,
    graph,
  };
  return { cluster, conditions, requirements };
}

function cutsOf(items: readonly Item[], scope: Scope, isCluster: boolean): Signal[] {
  const cuts = itemsOf(items, 'cut').flatMap(({ keyword, names }) => {
    if (!isCluster) throw errorAt(keyword, "only a cluster can 'cut' a signal");
    return names.map((name) => {
      const signal = signalNamed(name, scope);
      if (signal.role === 'input') throw errorAt(name, `'${name.text}' is an input already`);
      return signal;
    });
  });
  return [...new Set(cuts)];
}

/** The successors of the operations that the reset leads to. */
function edgesOf(
  items: readonly Item[],
  named: ReadonlyMap<string, Operation[]>,
  reset: Operation | undefined,
  warn: (message: string) => void,
): Map<Operation, Operation[]> | undefined {
  const lines = itemsOf(items, 'graph');
  if (lines.length === 0) return undefined;
  if (!reset) {
    throw new InputError('a graph starts from a reset property, and there is none', {
      place: placeOf(lines[0].from[0]),
      hint: "declare one, with 'reset property NAME;'",
    });
  }
  const find = (name: Token): Operation[] => {
    const found = named.get(name.text);
    if (!found) throw errorAt(name, `'${name.text}' is not a property`, suggestion(name.text, [...named.keys()]));
    return found;
  };
  const edges = new Map<Operation, Operation[]>();
  for (const { from, to } of lines) {
    const back = to.find((name) => find(name).includes(reset));
    if (back) throw errorAt(back, 'the reset property follows nothing', 'a later reset is an operation like any other');
    for (const source of from.flatMap(find))
      edges.set(source, [...new Set([...(edges.get(source) ?? []), ...to.flatMap(find)])]);
  }
  const reached = new Map([[reset, edges.get(reset) ?? []]]);
  for (const [operation, successors] of reached) {
    checkEnd(operation);
    for (const successor of successors) reached.set(successor, edges.get(successor) ?? []);
  }
  for (const operation of [...named.values()].flat()) {
    if (reached.has(operation)) continue;
    warn(
      located(
        operation.place,
        `the graph does not lead from the reset to '${operation.name}', so it adds nothing to completeness`,
      ),
    );
  }
  return reached;
}

/** If an operation could take no time, a chain of them need never reach a later cycle. */
function checkEnd({ name, place, end, resetEnd }: Operation): void {
  if (!end)
    throw new InputError(`it is not clear where '${name}' ends`, { place, hint: "say so, as in 'ends at T+1;'" });
  if (earliestOf(end) >= (resetEnd ?? 1)) return;
  const start = resetEnd === undefined ? 't' : 'its reset sequence';
  throw new InputError(`'${name}' must end after ${start}`, {
    place,
    hint: "give the cycle in which its successors start, with 'ends at …;'",
  });
}
