import { type Item, statementsIn } from '../../systemverilog/source/outline.ts';
import { nameOf } from '../../systemverilog/source/token.ts';
import type { Collector } from './context.ts';
import { type Hierarchy, itemsIn, scopesIn } from './hierarchy.ts';
import { blockingTargets, declaredWithin } from './statements.ts';
import { keepsState } from './static-state.ts';

type Subroutine = Extract<Item, { kind: 'subroutine' }>;

/** Records what lifting must know of the design's subroutines and arrays before it meets a use of them. */
export function survey({ files, unit }: Hierarchy, collector: Collector): void {
  const subroutines = itemsIn(files.flat())
    .filter((item) => item.kind === 'subroutine')
    .map(factsOf);
  for (const { name, foreign, isStateful } of subroutines) {
    collector.subroutines.add(name.replace(/^\\/, ''));
    for (const variable of foreign) collector.assignedBySubroutines.add(variable);
    if (isStateful) collector.statefulFunctions.add(name);
  }
  spread(collector.assertingSubroutines, subroutines, ({ asserts }) => asserts);
  spread(collector.effectfulFunctions, subroutines, ({ asserts, assigns }) => asserts || assigns);

  const scopes = [unit, ...scopesIn(files.flat())];
  for (const { templates } of scopes) for (const name of templates.keys()) collector.subroutines.add(name);
  const declarations = scopes
    .flatMap((scope) => scope.declarations)
    .map(({ name, typeName, hasDimensions }) => ({
      name: nameOf(name),
      uses: typeName === undefined ? [] : [typeName],
      hasDimensions,
    }));
  spread(collector.arrays, declarations, ({ hasDimensions }) => hasDimensions);
}

interface Named {
  readonly name: string;
  readonly uses: readonly string[];
}

/** Adds the names of the `things` that have some trait, and of all that use those, however indirectly. */
function spread<Thing extends Named>(
  names: Set<string>,
  things: readonly Thing[],
  hasTrait: (thing: Thing) => boolean,
): void {
  for (let known = -1; known < names.size;) {
    known = names.size;
    for (const thing of things)
      if (hasTrait(thing) || thing.uses.some((used) => names.has(used))) names.add(thing.name);
  }
}

interface Facts extends Named {
  /** The variables of a module that it assigns. */
  readonly foreign: readonly string[];
  readonly asserts: boolean;
  /** Whether it assigns such a variable, or an argument of its caller's. */
  readonly assigns: boolean;
  readonly isStateful: boolean;
}

function factsOf(subroutine: Subroutine): Facts {
  const { scope, head, body } = subroutine;
  const name = scope.name?.text ?? '';
  const foreign = body.flatMap(blockingTargets).filter((target) => {
    const isOwn = target === name || (scope.parent && declaredWithin(target, scope, scope.parent));
    return !isOwn && scope.parent?.lookUp(target)?.kind === 'module';
  });
  const statements = body.flatMap(statementsIn);
  const uses = [...head, ...statements.flatMap((each) => (each.kind === 'simple' ? each.tokens : []))].map(
    ({ text }) => text,
  );
  return {
    name,
    uses,
    foreign,
    asserts: statements.some(({ kind }) => kind === 'assertion'),
    assigns: foreign.length > 0 || uses.some((text) => /^(?:output|inout|ref)$/.test(text)),
    isStateful: keepsState(subroutine),
  };
}
