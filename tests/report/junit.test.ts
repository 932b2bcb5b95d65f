import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { withReports } from '../../src/cli/reports.ts';
import { InputError } from '../../src/index.ts';
import { scratchFile } from '../support/files.ts';
import { needs } from '../support/tools.ts';

const MARKUP = ']]></testcase><x a="1">&amp;\u0001';

/** Each element as Python's parser reads it. */
const parsed = (path) =>
  JSON.parse(
    execFileSync('python3', [
      '-c',
      'import json, sys, xml.etree.ElementTree as E; print(json.dumps([dict(e.attrib, tag=e.tag, text=e.text) for e in E.parse(sys.argv[1]).iter()]))',
      path,
    ]).toString(),
  );

test('results become test cases, and markup in them stays text', needs('python'), async () => {
  const junit = scratchFile('report.xml', '');
  const result = { name: MARKUP, kind: 'assert', source: `${MARKUP}:3`, seconds: 1, vacuous: false, checked: true };
  const explanation = { line: MARKUP, cycles: [0], signals: [{ name: '<b>', width: 1, values: ['1'], forcing: [] }] };
  const results = ['failed', 'proved', 'unknown', 'unreachable'].map((status) => ({ ...result, status, explanation }));
  await withReports({ junit }, 'prove', async () => ({ report: { design: MARKUP, results, seconds: 2 } }));
  const [, suite, first, failure, ...rest] = parsed(junit);
  assert.deepEqual([suite.tests, suite.failures, suite.errors], ['4', '2', '1']);
  assert.deepEqual(
    [first.name, first.file, first.line],
    [...new Array(2).fill(MARKUP.replace('\u0001', '\uFFFD')), '3'],
  );
  assert.match(failure.text, /\]\]><\/testcase><x a="1">&amp;[^]*<b> +1/);
  assert.equal(rest.map(({ tag }) => tag).join(), 'testcase,testcase,error,testcase,failure');

  await assert.rejects(withReports({ junit }, 'prove', () => Promise.reject(new InputError('no <file>'))));
  assert.deepEqual(parsed(junit).at(-1).message, 'no <file>');
});

test('a report never replaces another kind of file, and the run does not start', async () => {
  const path = scratchFile('design.sv', 'module m; endmodule');
  for (const flags of [{ junit: path }, { html: path }])
    await assert.rejects(
      withReports(flags, 'prove', () => assert.fail('it ran')),
      /gateproof did not write it/,
    );
  assert.equal(readFileSync(path, 'utf8'), 'module m; endmodule');
});
