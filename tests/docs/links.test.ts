import assert from 'node:assert/strict';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { REPOSITORY } from './transcript.ts';

const PAGES = globSync(['README.md', 'docs/**/*.md'], { cwd: REPOSITORY });

const read = (path: string): string => readFileSync(join(REPOSITORY, path), 'utf8');
const proseOf = (path: string): string => read(path).replace(/^```[^]*?^```$/gm, '');

const anchorsOf = (path: string): string[] =>
  Array.from(proseOf(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page: string, link: string): boolean {
  const [file, anchor] = link.split('#');
  const target = file === '' ? page : join(dirname(page), file);
  return existsSync(join(REPOSITORY, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test('each link within the manual leads to a page, and to a heading of it', () => {
  const links = PAGES.flatMap((page) =>
    Array.from(
      proseOf(page)
        .replace(/`.*?`/g, '')
        .matchAll(/\]\((?!https?:)(.*?)\)/g),
      ([, link]) => ({ page, link }),
    ),
  );
  assert.ok(links.length > 100);
  assert.deepEqual(
    links.filter(({ page, link }) => !leadsSomewhere(page, link)),
    [],
  );
});

test('each file or folder of the repository that the manual names is there', () => {
  const paths = PAGES.flatMap(
    (page) =>
      read(page)
        .replace(/^```ts .*/gm, '')
        .match(/(?<![\w/.])(?:examples|src|tests|scripts)\/[\w/.-]*[\w/]/g) ?? [],
  );
  assert.ok(paths.length > 50);
  assert.deepEqual(
    paths.filter((path) => !existsSync(join(REPOSITORY, path))),
    [],
  );
});
