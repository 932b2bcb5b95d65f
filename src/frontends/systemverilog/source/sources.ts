import { join, resolve } from 'node:path';
import { NEWER_KEYWORDS, words } from '../../../formats/verilog/keywords.ts';
import { checkBrackets, skip } from './brackets.ts';
import type { SourceList } from './file-list.ts';
import { isFile, Preprocessor } from './preprocessor.ts';
import { isIdentifier, nameOf, type Tokens } from './token.ts';

/** One preprocessed file, with what it includes. */
export interface Source {
  readonly path: string;
  readonly tokens: Tokens;
  readonly isLibrary: boolean;
}

/** Preprocesses the listed files in order, then the library files that they need. */
export function readSources(
  list: SourceList,
  preprocessor = new Preprocessor(list.defines, list.includeDirs, list.baseDir),
): Source[] {
  const sources: Source[] = [];
  const seen = new Set<string>();
  const defined = new Set<string>();
  const add = (path: string, isLibrary: boolean, reader = preprocessor): void => {
    if (seen.has(resolve(path))) return;
    seen.add(resolve(path));
    const tokens = reader.read(path);
    checkBrackets(tokens);
    for (const name of definedModules(tokens)) defined.add(name);
    sources.push({ path, tokens, isLibrary });
  };
  for (const path of list.files) add(path, false);
  for (const { files, defines, isAlone } of list.groups ?? []) {
    const reader = isAlone ? new Preprocessor({}, list.includeDirs, list.baseDir) : preprocessor;
    reader.define(defines);
    // Under other macros, a file that was already read may say something new.
    for (const path of files) seen.delete(resolve(path));
    for (const path of files) add(path, false, reader);
  }
  for (const path of list.libraryFiles) add(path, true);

  const endings = list.libraryEndings.length > 0 ? list.libraryEndings : ['.sv', '.v'];
  for (let index = 0; list.libraryDirs.length > 0 && index < sources.length; index++) {
    for (const name of instantiatedModules(sources[index].tokens)) {
      if (defined.has(name)) continue;
      const path = list.libraryDirs.flatMap((dir) => endings.map((ending) => join(dir, name + ending))).find(isFile);
      if (path) add(path, true);
    }
  }
  return sources.map((source) =>
    /\.v$/i.test(source.path) ? { ...source, tokens: escapeNewerKeywords(source.tokens, defined) } : source,
  );
}

const definedModules = (tokens: Tokens): string[] =>
  tokens.filter((_, index) => /^(?:module|interface|primitive)$/.test(tokens[index - 1]?.text)).map(nameOf);

/** The names that stand where an instantiation has its module. Names of types are among them. */
export function instantiatedModules(tokens: Tokens): Set<string> {
  const names = new Set<string>();
  tokens.forEach((token, index) => {
    if (!isIdentifier(token) || NOT_BEFORE_INSTANCE.has(tokens[index - 1]?.text)) return;
    if (tokens[index - 1]?.text === ':' && /^(?:begin|end\w*)$/.test(tokens[index - 2]?.text)) return;
    const [next, , third] = tokens.slice(index + 1, index + 4);
    const isModportPort = next?.text === '.' && isIdentifier(third);
    if (next?.text === '#' || isIdentifier(next) || isModportPort) names.add(nameOf(token));
  });
  return names;
}

const NOT_BEFORE_INSTANCE = words('module macromodule interface automatic static bind .');
const BEFORE_DECLARED_NAME = words('input output inout wire reg integer parameter localparam ] , .');
const AFTER_DECLARED_NAME = words(', ; ) =');

/** A `.v` file may be SystemVerilog, or old enough to call a signal or an instance `do` or `bit`. Such names are escaped. */
function escapeNewerKeywords(tokens: Tokens, modules: ReadonlySet<string>): Tokens {
  const names = new Set<string>();
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  tokens.forEach(({ text }, index) => {
    if (modules.has(text) && (index === 0 || /^(?:;|begin|end\w*|generate)$/.test(textAt(index - 1)))) {
      const instance = textAt(index + 1) === '#' ? skip(tokens, index + 2) : index + 1;
      if (NEWER_KEYWORDS.has(textAt(instance)) && /^[([]$/.test(textAt(instance + 1))) names.add(textAt(instance));
    }
    if (!NEWER_KEYWORDS.has(text)) return;
    const [before, after] = [textAt(index - 1), textAt(index + 1)];
    const isDefined = /^(?:module|task)$/.test(before) && /^[(;#]$/.test(after);
    if (isDefined || before === '.' || (BEFORE_DECLARED_NAME.has(before) && AFTER_DECLARED_NAME.has(after)))
      names.add(text);
  });
  return tokens.map((token) => (names.has(token.text) ? { ...token, text: `\\${token.text}` } : token));
}
