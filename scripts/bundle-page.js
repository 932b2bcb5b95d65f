// Bundles src/report/html/page/ and its libraries into the script and the style sheet that each page carries.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'src/report/html/bundle';

const { outputFiles, metafile } = await build({
  entryPoints: { page: 'src/report/html/page/main.tsx' },
  outdir: FOLDER,
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2023',
  legalComments: 'none',
  metafile: true,
  write: false,
});

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  if (!file) throw new Error(`${name} has no licence file to put in the bundle`);
  const licence = readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').replaceAll('*/', '* /');
  return `/*! ${name} ${version}\n\n${licence.trim()}\n*/\n`;
}

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const notices = [...new Set(packages)].sort().map(noticeOf).join('');

mkdirSync(FOLDER, { recursive: true });
for (const { path, text } of outputFiles) {
  const content = path.endsWith('.js') ? notices + text : text;
  // An HTML parser would end the element at these, or change them and so break the hash in the page's policy.
  if (/<\/(script|style)|<!--|[\r\0]/i.test(content)) throw new Error(`${basename(path)} cannot be put into a page`);
  writeFileSync(path, content);
}
