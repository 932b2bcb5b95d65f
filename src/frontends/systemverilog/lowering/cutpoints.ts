/** Finds what Yosys's `cutpoint` names. */
import { InputError, type Place } from '../../../model/errors.ts';
import { insideOf } from './connections.ts';
import { lexicalScopes, type Scope } from './hierarchy.ts';
import type { Lowering } from './lowering.ts';
import type { Variable } from './variable.ts';

/** `cutpoint module/name`. Both may hold `*` and `?`, and with no module any will do. */
export interface Cutpoint {
  readonly module?: string;
  /** A wire, which then takes any value in each step, or an instance, whose outputs do. */
  readonly name: string;
  readonly place?: Place;
}

function matcher(glob: string): RegExp {
  const literal = glob.replace(/[\\^$.+()[\]{}|/]/g, '\\$&');
  return new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 's');
}

/** The variables that become free, and the instances whose assertions go with them. */
export function findCuts(
  lowering: Lowering,
  cutpoints: readonly Cutpoint[],
): { variables: Variable[]; instances: Scope[] } {
  const cuts = { variables: [] as Variable[], instances: [] as Scope[] };
  for (const { module = '*', name, place } of cutpoints) {
    const [modules, names] = [matcher(module), matcher(name)];
    const matches = (scope: Scope | undefined, path: readonly string[]): boolean =>
      scope !== undefined &&
      modules.test(scope.module) &&
      names.test(path.slice(lexicalScopes(scope).at(-1)?.path.length).join('.'));
    const variables = [...lowering.variables.values()].filter(
      ({ scope, symbol, isHidden }) => !isHidden && matches(scope, [...(scope?.path ?? []), symbol.name]),
    );
    const instances = lowering.hierarchy.scopes.filter(
      ({ instance, parent, path }) => instance && matches(parent, path),
    );
    if (variables.length + instances.length === 0) {
      const where = module === '*' ? 'the design' : `a module '${module}' of the design`;
      throw new InputError(`no wire or instance in ${where} matches the cutpoint '${name}'`, { place });
    }
    const outputs = instances
      .flatMap(({ symbol }) => symbol.members ?? [])
      .filter((port) => port.kind === 'Port' && port.direction === 'Out');
    cuts.variables = [...cuts.variables, ...variables, ...outputs.flatMap((port) => insideOf(lowering, port) ?? [])];
    cuts.instances = [...cuts.instances, ...instances];
  }
  return cuts;
}
