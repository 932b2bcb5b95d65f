/** Tells an earlier report of gateproof's, which a new one may replace, from the files of other tools. */
import { TEST_KINDS } from '../model/result/result.ts';

const HTML_BEGINNING = new RegExp(
  [
    '^<!doctype html>.*',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-.*`,
    '<meta name="viewport".*',
    '<title>gateproof</title>\n',
  ].join('\n'),
);

export const isOwnHtml = (text: string): boolean => HTML_BEGINNING.test(text);

const JUNIT_BEGINNING = /^<\?xml version="1\.0" encoding="UTF-8"\?>.*\n<testsuites>\n/;
const SUITE = /^<testsuite name="([^"]*)" tests="\d+" failures="\d+" errors="\d+" time="[^"]*"\/?>$/;
const CASE = /^<testcase name="([^"]*)" classname="([^"]*)"( time="[^"]*")?(?: file="[^"]*" line="\d+")?\/?>$/;

/** The kinds of result in the reports of version 0.1.0, which have no checksum. */
const KINDS = new Set<string>([
  'assert',
  'cover',
  'assume',
  'operation',
  'equivalence',
  'safety',
  'termination',
  'test',
  ...TEST_KINDS,
]);

/**
 * Without a checksum nothing in a JUnit file names gateproof, so every element must have the form that it gives them:
 * a test case's class is its suite and its kind, or it is the one that stands for an error of the whole suite.
 */
export function isOwnJunit(text: string, hasChecksum: boolean): boolean {
  if (!JUNIT_BEGINNING.test(text)) return false;
  if (hasChecksum) return true;
  let suite: string | undefined;
  for (const [tag, element] of text.matchAll(/<([\w-]+)(?: [\w:-]+="[^"]*")*[^>]*>/g)) {
    if (element === 'testsuite') {
      suite = SUITE.exec(tag)?.[1];
      if (suite === undefined) return false;
    } else if (element === 'testcase') {
      const [, name, group = '', time] = CASE.exec(tag) ?? [];
      const isResult =
        time !== undefined && group.startsWith(`${suite}.`) && KINDS.has(group.slice(`${suite}.`.length));
      if (!isResult && !(time === undefined && name === suite && group === suite)) return false;
    } else if (!['testsuites', 'failure', 'error', 'system-out'].includes(element)) return false;
  }
  return suite !== undefined;
}
