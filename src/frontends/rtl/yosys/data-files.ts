import { dirname, isAbsolute, join } from 'node:path';
import { readText } from '../../../formats/text-file.ts';
import type { SourceList } from '../../systemverilog/source/file-list.ts';
import { isFile } from '../../systemverilog/source/preprocessor.ts';
import { errorAt, placeOf, type Token, type Tokens } from '../../systemverilog/source/token.ts';

/**
 * Yosys sees no file system, so files for `$readmemh` and `$readmemb` are handed to it. Their names may travel through
 * parameters, so every string that names a file is given a new name under which Yosys finds it.
 */
export function attachDataFiles(
  tokens: Tokens,
  parameters: Readonly<Record<string, string>>,
  { includeDirs, baseDir = '.' }: Pick<SourceList, 'includeDirs' | 'baseDir'>,
): { tokens: Tokens; parameters: Record<string, string>; data: Record<string, string> } {
  const data: Record<string, string> = {};
  const reader = tokens.find(({ text }) => text.startsWith('$readmem'));
  if (!reader) return { tokens, parameters, data };

  const names = new Map<string, string>();
  const renamed = (literal: string, at: Token): string | undefined => {
    const name = literal.slice(1, -1);
    const folders = [baseDir, dirname(at.file.path), ...includeDirs];
    const path = (isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))).find(isFile);
    if (!literal.startsWith('"') || !path) return undefined;
    const alias = names.get(path) ?? `d${names.size}`;
    if (!names.has(path)) data[alias] = readText(path, placeOf(at));
    names.set(path, alias);
    return `"${alias}"`;
  };
  return {
    tokens: tokens.map((token, index) => {
      if (token.kind !== 'string') return token;
      const text = renamed(token.text, token);
      const isRead = tokens[index - 2]?.text.startsWith('$readmem');
      if (!text && isRead) throw errorAt(token, `cannot find the file ${token.text}`, 'add its folder with -I');
      return text ? { ...token, text } : token;
    }),
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([name, value]) => [name, renamed(value, reader) ?? value]),
    ),
    data,
  };
}
