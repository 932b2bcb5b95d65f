import { isDeepStrictEqual } from 'node:util';
import { assignedBy } from '../../systemverilog/source/assignment.ts';
import { split } from '../../systemverilog/source/brackets.ts';
import { type Item, type Statement, statementsIn } from '../../systemverilog/source/outline.ts';
import { nameOf, type Tokens } from '../../systemverilog/source/token.ts';
import type { Variable, Variables } from '../yosys/netlist.ts';
import { labelsOf } from './enumerations.ts';
import { definitionsOf, type Hierarchy, itemsIn, scopesIn } from './hierarchy.ts';

const simpleStatements = (body: readonly Statement[]): Tokens[] =>
  body.flatMap(statementsIn).flatMap((each) => (each.kind === 'simple' ? [each.tokens] : []));

/**
 * What the source says of each module's variables. A simulator starts `bit`, `int` and most enumerations at 0, and so
 * does Yosys, but silicon does not. Those that the source itself gives no value are therefore left open like any other.
 */
export function variablesOf(hierarchy: Hierarchy): Variables {
  const definitions = definitionsOf(hierarchy).map((item) => ({ item, ...writes(item) }));
  // Another module can reach a variable by a hierarchical name.
  const members = (statements: Tokens[]): string[] =>
    statements.flatMap((tokens) => tokens.filter((_, index) => tokens[index - 1]?.text === '.').map(nameOf));
  const initialisedFromOutside = new Set(definitions.flatMap(({ initial }) => members(initial)));
  const assignedFromOutside = new Set(definitions.flatMap(({ targets }) => members(targets)));

  return definitions.map(({ item, initial, targets }) => {
    const declarations = scopesIn([item]).flatMap((scope) => scope.declarations);
    // Variables are known only by their names, so one that is declared with two types gets the labels of neither.
    const labels = new Map<string, Variable['labels']>();
    for (const scope of scopesIn([item])) {
      for (const declaration of scope.declarations) {
        const [name, own] = [nameOf(declaration.name), labelsOf(declaration, scope)];
        labels.set(name, labels.has(name) && !isDeepStrictEqual(labels.get(name), own) ? undefined : own);
      }
    }
    const initialised = new Set(
      [...initial.flat(), ...declarations.flatMap(({ name, hasValue }) => (hasValue ? [name] : []))].map(nameOf),
    );
    const assigned = new Set(targets.flat().map(nameOf));
    const givenTo = (name: string): Variable['given'] => {
      if (initialised.has(name) || initialisedFromOutside.has(name)) return 'first value';
      return assigned.has(name) || assignedFromOutside.has(name) ? 'later values' : 'nothing';
    };
    return new Map(
      declarations.map(({ name }) => [
        nameOf(name),
        { span: name, given: givenTo(nameOf(name)), labels: labels.get(nameOf(name)) },
      ]),
    );
  });
}

/** The statements of a module that may run under `initial`, and whatever may stand on the left of an assignment. */
function writes(definition: Item): { initial: Tokens[]; targets: Tokens[] } {
  const items = itemsIn([definition]);
  const bodies = (isInitial: boolean): Statement[] =>
    items.flatMap((item) =>
      item.kind === 'procedure' && (item.keyword.text === 'initial') === isInitial ? [item.body] : [],
    );
  const direct = simpleStatements(bodies(true));
  const subroutines = items.flatMap((item) => (item.kind === 'subroutine' ? [item] : []));
  const called = direct.some((tokens) =>
    subroutines.some(({ scope }) => tokens.some(({ text }) => text === scope.name?.text)),
  );
  const inSubroutines = simpleStatements(subroutines.flatMap(({ body }) => body));
  const continuous = items.flatMap((item) => {
    const start = item.kind === 'plain' ? item.tokens.findIndex(({ text }) => text === 'assign') : -1;
    return item.kind === 'plain' && start >= 0 ? split(item.tokens.slice(start + 1), ',') : [];
  });
  // A statement with no assignment in it is a call, which may write to any of its arguments.
  const written = (tokens: Tokens): Tokens => assignedBy(tokens).left ?? tokens;
  return {
    initial: (called ? [...direct, ...inSubroutines] : direct).map(written),
    targets: [...simpleStatements(bodies(false)), ...inSubroutines, ...continuous].map(written),
  };
}
