/** Users' names and conditions, as Verilog text. */
import type { Signal } from '../../model/aig/design.ts';
import { identifier } from '../verilog/names.ts';

export const stringLiteral = (text: string): string => `"${text.replace(/[^ -~]|`/g, '?').replace(/["\\]/g, '\\$&')}"`;

/** The escaped identifiers in a source, such as `\u[0] `, without their backslash. */
export const escapedNames = (lines: readonly string[]): string[] =>
  lines.flatMap((line) => Array.from(line.matchAll(/\\(\S+)/g), ([, name]) => name));

/**
 * The hierarchical name. An index belongs to a generate block, an array of instances or an array, unless the whole step
 * is among `escaped`.
 */
export function reference(
  instance: string,
  { scope, name, role, dimensions }: Signal,
  escaped: ReadonlySet<string>,
): string {
  const indexed = (step: string): string => {
    const [, base, indices] = /^(.*?)((?:\[-?\d+\])*)$/s.exec(step) ?? [];
    return escaped.has(step) ? identifier(step) : identifier(base) + indices;
  };
  return [
    instance,
    ...scope.slice(1).map(indexed),
    role === 'memory' || dimensions ? indexed(name) : identifier(name),
  ].join('.');
}

/** The directives, such as `` `ifdef FORMAL ``, under which a line of a file is read. A guard against a second reading is none. */
export function conditionsAt(lines: readonly string[], line: number): string[] {
  const text = lines
    .slice(0, line - 1)
    .join('\n')
    .replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  const open: { macro: string; isDefined: boolean }[][] = [];
  const defined = new Set<string>();
  for (const [, directive, macro] of text.matchAll(/`(ifdef|ifndef|elsif|define|else|endif)\b[ \t]*(\w*)/g)) {
    const last = open.at(-1)?.at(-1);
    if (directive === 'define') defined.add(macro);
    else if (directive === 'endif') open.pop();
    else if (directive.startsWith('if')) open.push([{ macro, isDefined: directive === 'ifdef' }]);
    else if (last) last.isDefined = !last.isDefined;
    if (directive === 'elsif') open.at(-1)?.push({ macro, isDefined: true });
  }
  return open
    .flat()
    .flatMap(({ macro, isDefined }) => (defined.has(macro) ? [] : `\`${isDefined ? 'ifdef' : 'ifndef'} ${macro}`));
}

/** The statements that there are, each within its conditions. */
export function guarded(
  statements: readonly { readonly text?: string; readonly conditions: readonly string[] }[],
): string[] {
  const groups = new Map<string, { conditions: readonly string[]; texts: string[] }>();
  for (const { text, conditions } of statements) {
    if (text === undefined) continue;
    const group = groups.get(conditions.join()) ?? { conditions, texts: [] };
    groups.set(conditions.join(), group);
    group.texts.push(`    ${text}`);
  }
  return [...groups.values()].flatMap(({ conditions, texts }) => [
    ...conditions,
    ...texts,
    ...conditions.map(() => '`endif'),
  ]);
}
