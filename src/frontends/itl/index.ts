/** Reads `.itl` files: operation properties, and the descriptions that say when they are complete. */
import { readText } from '../../formats/text-file.ts';
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { lex } from '../systemverilog/source/lexer.ts';
import { SourceFile } from '../systemverilog/source/token.ts';
import { Elaboration, parametersOf } from './block.ts';
import type { Evaluator } from './evaluator.ts';
import { parseExpression } from './expression-parser.ts';
import { parseModules } from './parser.ts';
import { Reader } from './reader.ts';
import { declaredTwice, Scope } from './scope.ts';
import type { Spec } from './spec.ts';
import { itemsOf, type Module } from './syntax.ts';
import type { Bits } from './values.ts';

export interface SpecOptions {
  readonly top?: string;
  /** Those that the top module does not have are left for the RTL. */
  readonly parameters?: Readonly<Record<string, string>>;
}

export const readSpec = (paths: readonly string[], options: SpecOptions = {}): Spec =>
  specOf(
    paths.map((path) => new SourceFile(path, readText(path))),
    options,
  );

export function specOf(files: readonly SourceFile[], { top, parameters = {} }: SpecOptions = {}): Spec {
  const modules = new Map<string, Module>();
  for (const module of files.flatMap(parseModules)) {
    const earlier = modules.get(module.name.text);
    if (earlier) throw declaredTwice(module.name, earlier.name);
    modules.set(module.name.text, module);
  }
  const module = topOf(modules, top);
  const elaboration = new Elaboration(modules);
  const { evaluator } = elaboration;
  const settable = parametersOf(module);
  const given = Object.entries(parameters).filter(([name]) => settable.includes(name));
  const values = new Map(given.map(([name, text]) => [name, parameterValue(evaluator, name, text)]));
  const block = elaboration.block(module, [module.name.text], values);
  return { terms: evaluator.terms, top: block, parameters: settable, warnings: [...elaboration.warnings] };
}

function topOf(modules: ReadonlyMap<string, Module>, top: string | undefined): Module {
  const names = [...modules.keys()];
  const inner = new Set(
    [...modules.values()].flatMap(({ items }) => itemsOf(items, 'instance').map(({ module }) => module.text)),
  );
  const candidates = top === undefined ? names.filter((name) => !inner.has(name)) : [top];
  if (candidates.length > 1) {
    throw new InputError(`the .itl files have several top modules: ${candidates.join(', ')}`, {
      hint: 'pick one with --top',
    });
  }
  const module = modules.get(candidates.at(0) ?? names[0]);
  if (!module)
    throw new InputError(`--top: no .itl file has a module '${top}'`, { hint: suggestion(top ?? '', names) });
  return module;
}

function parameterValue(evaluator: Evaluator, name: string, text: string): Bits {
  const file = new SourceFile(`-G ${name}`, text);
  const reader = new Reader(lex(file), { file, offset: 0, length: 1 });
  const expression = parseExpression(reader);
  reader.expectEnd();
  return evaluator.bits(expression, { scope: new Scope('the command line'), now: 0 });
}
