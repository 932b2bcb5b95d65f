import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { elaborate } from '../../../src/frontends/systemverilog/elaborate.ts';
import { complete } from '../../../src/index.ts';
import { folderWith } from '../../frontends/systemverilog/support.ts';

export const example = (name) =>
  readFileSync(fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url)), 'utf8');

export function replaced(text, old, replacement) {
  assert.ok(text.includes(old), `no '${old}' to replace`);
  return text.replaceAll(old, () => replacement);
}

/** Elaborating here first fills the cache, which spares the command's own process the start of Yosys. */
export async function filesFor(itl, rtl, options = {}) {
  const path = folderWith({ 'top.itl': itl, 'top.sv': rtl ?? '' });
  if (rtl !== undefined) await elaborate([path('top.sv')], options).catch(() => {});
  return { files: rtl === undefined ? [path('top.itl')] : [path('top.sv'), path('top.itl')], out: path('out') };
}

export async function completeSource(itl, rtl, options = {}) {
  const { files, out } = await filesFor(itl, rtl, options);
  return complete(files, { out, ...options });
}

/** `kind name` of each result that did not pass, without the module's name. */
export const faultsOf = ({ results }) =>
  results
    .filter(({ status }) => status !== 'proved')
    .map(({ kind, name }) => `${kind} ${name.replace(/^\w+[. ]/, '')}`);

export const messagesOf = ({ results }) => [...new Set(results.flatMap(({ message }) => message ?? []))];
