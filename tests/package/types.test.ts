/** The published types, as a project without `@types/node` sees them. */
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import manifest from '../../package.json' with { type: 'json' };
import { scratchFolder } from '../support/files.ts';

const REPOSITORY = join(import.meta.dirname, '../..');
const project = scratchFolder();
const installed = join(project, 'node_modules/gateproof');

/** Installs the declarations as the build writes them, with the dependencies and nothing else. */
function installTypes(): void {
  const { config } = ts.readConfigFile(join(REPOSITORY, 'tsconfig.build.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, REPOSITORY);
  const quick = { outDir: join(installed, 'dist'), emitDeclarationOnly: true, noCheck: true, noEmitOnError: false };
  ts.createProgram([join(REPOSITORY, 'src/index.ts')], { ...options, ...quick }).emit();
  copyFileSync(join(REPOSITORY, 'package.json'), join(installed, 'package.json'));
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(REPOSITORY, 'node_modules', name), link, 'junction');
  }
}

installTypes();
writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
copyFileSync(join(REPOSITORY, 'tests/released/program.ts'), join(project, 'program.ts'));
const program = ts.createProgram([join(project, 'program.ts')], {
  strict: true,
  noEmit: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: [],
  preserveSymlinks: true,
  skipDefaultLibCheck: true,
});

test("a program written against version 0.1.0 compiles, without Node's types", () => {
  const messages = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  assert.deepEqual(messages, []);
  assert.ok(!program.getSourceFiles().some(({ fileName }) => fileName.includes('@types/node')));
});

test('every published option has a type, and a comment for an editor to show', () => {
  const checker = program.getTypeChecker();
  const index = program.getSourceFile(join(installed, 'dist/index.d.ts')) as ts.SourceFile;
  const types = checker
    .getExportsOfModule(checker.getSymbolAtLocation(index) as ts.Symbol)
    .filter(({ name }) => name.endsWith('Options'));
  assert.ok(types.length >= 12);
  const isDescribed = (option: ts.Symbol): boolean =>
    option.getDocumentationComment(checker).length + option.getJsDocTags(checker).length > 0 &&
    (checker.getTypeOfSymbol(option).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) === 0;
  for (const type of types) {
    const options = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(type)).getProperties();
    assert.ok(options.length > 0, type.name);
    assert.deepEqual(
      options.filter((option) => !isDescribed(option)).map(({ name }) => `${type.name}.${name}`),
      [],
    );
  }
});
