import { formatPlace, InputError } from '../../../model/errors.ts';
import { suggestion } from '../../../model/suggestion.ts';
import { findOutside, skip, split } from '../../systemverilog/source/brackets.ts';
import { parseItems } from '../../systemverilog/source/item-parser.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { isTokens, type Item, statementsIn } from '../../systemverilog/source/outline.ts';
import { Scope } from '../../systemverilog/source/scope.ts';
import { instantiatedModules, type Source } from '../../systemverilog/source/sources.ts';
import { append, errorAt, nameOf, placeOf, type Token } from '../../systemverilog/source/token.ts';

type Definition = Extract<Item, { kind: 'scope' }>;

/** All sources as one compilation unit. */
export interface Hierarchy {
  readonly unit: Scope;
  /** The items of each source, less the modules that the top cannot reach. */
  readonly files: readonly (readonly Item[])[];
  readonly top: Token;
  readonly topScope: Scope;
  /** The parameters of the top module that can be overridden. */
  readonly parameters: readonly string[];
  readonly warnings: readonly string[];
}

/** An item and the items under it. */
export function itemsIn(items: readonly Item[]): Item[] {
  const found = [...items];
  for (const item of found) {
    if (item.kind === 'scope') append(found, item.items);
    if (item.kind === 'generate') for (const part of item.parts) if (!isTokens(part)) found.push(part);
  }
  return found;
}

/** The scopes of modules, generate blocks and the blocks of procedures. */
export const scopesIn = (items: readonly Item[]): Scope[] =>
  itemsIn(items).flatMap((item) => {
    if (item.kind !== 'procedure') return item.kind === 'scope' ? [item.scope] : [];
    return statementsIn(item.body).flatMap((each) => (each.kind === 'block' ? [each.scope] : []));
  });

/** The modules, interfaces and packages. A module's place in this list is the number on its shared anchor. */
export const definitionsOf = ({ files }: Hierarchy): Definition[] =>
  files.flat().filter((item) => item.kind === 'scope');

export const isBind = (item: Item): item is Extract<Item, { kind: 'plain' }> =>
  item.kind === 'plain' && item.tokens[0].text === 'bind';

const usedBy = (items: readonly Item[]): string[] =>
  itemsIn(items).flatMap((item) => (item.kind === 'plain' ? [...instantiatedModules(item.tokens)] : []));

const keywordOf = ({ head, scope }: Definition): string | undefined =>
  head
    .slice(0, scope.name ? head.indexOf(scope.name) : 0)
    .findLast(({ text }) => text !== 'automatic' && text !== 'static')?.text;

export function readHierarchy(sources: readonly Source[], wanted: string | undefined): Hierarchy {
  const unit = new Scope('unit');
  let files = sources.map(({ tokens }) => parseItems(tokens, unit));
  const modules = new Map<string, { name: Token; item: Definition; isLibrary: boolean }>();
  files.forEach((items, file) => {
    for (const item of items) {
      if (item.kind !== 'scope' || !item.scope.name || !keywordOf(item)?.endsWith('module')) continue;
      const { name } = item.scope;
      const earlier = modules.get(nameOf(name));
      if (earlier && !sources[file].isLibrary) {
        throw errorAt(
          name,
          `the module '${nameOf(name)}' is defined twice`,
          `it is also at ${formatPlace(placeOf(earlier.name))}`,
        );
      }
      if (!earlier) modules.set(nameOf(name), { name, item, isLibrary: sources[file].isLibrary });
    }
  });

  const used = new Set(
    files.flat().flatMap((item) => usedBy([item]).filter((name) => modules.get(name)?.item !== item)),
  );
  for (const { body } of unit.templates.values()) for (const name of instantiatedModules(body)) used.add(name);
  const roots = [...modules.values()].filter(({ name, isLibrary }) => !isLibrary && !used.has(nameOf(name)));
  // Simulators need a module around `bind`s, as a second top. Its `bind`s count as if they stood outside it.
  const binders = roots.filter(
    ({ item }) => item.items.some(isBind) && item.items.every((each) => isBind(each) || isImport(each)),
  );
  files = files.map((items) =>
    items.flatMap((item) => binders.find((binder) => binder.item === item)?.item.items ?? [item]),
  );

  const candidates = roots.filter((root) => !binders.includes(root));
  const top = wanted === undefined ? onlyTop(candidates, sources) : modules.get(wanted);
  if (!top) {
    throw new InputError(`there is no module '${wanted}'`, {
      place: { file: sources[0].path },
      hint: suggestion(wanted ?? '', [...modules.keys()]),
    });
  }

  const definitions = new Set<Item>([...modules.values()].map(({ item }) => item));
  const isModule = (item: Item): boolean =>
    definitions.has(item) || (item.kind === 'scope' && keywordOf(item) === 'module');
  const reached = new Set([nameOf(top.name)]);
  const loose = files.flat().filter((item) => !isModule(item));
  for (const name of usedBy(loose)) reached.add(name);
  for (const item of itemsIn(files.flat()))
    if (isBind(item)) for (const token of item.tokens.slice(1, 2)) reached.add(nameOf(token));
  for (const name of reached) for (const next of usedBy(modules.get(name)?.item.items ?? [])) reached.add(next);
  const kept = new Set<Item | undefined>([...reached].map((name) => modules.get(name)?.item));
  const design = files.map((items) => items.filter((item) => kept.has(item) || !isModule(item)));
  return {
    unit,
    files: design,
    top: top.name,
    topScope: top.item.scope,
    parameters: parametersOf(top.item),
    warnings: itemsIn(candidates.filter(({ item }) => !kept.has(item)).map(({ item }) => item))
      .filter(isBind)
      .map(
        ({ tokens }) =>
          `${formatPlace(placeOf(tokens[0]))}: this 'bind' has no effect, as its module is not part of the design`,
      )
      .concat(memberDefaults(design.flat())),
  };
}

/** Once a module has a list of parameters, those in its body are local (6.20.1). */
function parametersOf({ head, items }: Definition): string[] {
  const hash = findOutside(head, '#');
  const declared = items.flatMap((item) =>
    item.kind === 'plain' && item.tokens[0].text === 'parameter' ? [item.tokens.slice(0, -1)] : [],
  );
  let isLocal = false;
  return (hash < 0 ? declared : [head.slice(hash + 2, skip(head, hash + 1) - 1)])
    .flatMap((list) => split(list, ','))
    .flatMap((entry) => {
      if (/^(?:parameter|localparam)$/.test(entry[0]?.text)) isLocal = entry[0].text === 'localparam';
      const names = new Scope('block');
      names.declare(entry.length > 0 ? code(entry[0])`parameter ${entry}` : []);
      return isLocal ? [] : [...names.names];
    });
}

/** Yosys ignores the default values of a structure's members. */
const memberDefaults = (items: readonly Item[]): string[] =>
  itemsIn(items).flatMap((item) => {
    const tokens = item.kind === 'plain' ? item.tokens : [];
    const start = tokens.findIndex(({ text }, index) => text === '{' && tokens[index - 1]?.text === 'struct');
    const members = start < 0 ? [] : tokens.slice(start + 1, skip(tokens, start) - 1);
    const equals = findOutside(members, '=');
    return equals < 0
      ? []
      : [`${formatPlace(placeOf(members[equals]))}: a member's default value is ignored, so it starts at any value`];
  });

const isImport = (item: Item): boolean => item.kind === 'plain' && item.tokens[0].text === 'import';

function onlyTop<Module extends { name: Token }>(candidates: readonly Module[], sources: readonly Source[]): Module {
  if (candidates.length === 1) return candidates[0];
  if (candidates.length > 1) {
    const names = candidates.slice(0, 8).map(({ name }) => nameOf(name));
    const list = names.join(', ') + (candidates.length > names.length ? ', …' : '');
    throw errorAt(candidates[1].name, `several modules could be the top: ${list}`, 'choose one with --top');
  }
  throw new InputError('the sources hold no top module', {
    place: { file: sources[0].path },
    hint: 'list the file that has it, or name it with --top',
  });
}
