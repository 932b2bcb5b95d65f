/** The calls by which a test says that it has passed or failed. */
import type { Outline, Span } from './outline.ts';
import type { Suite } from './suites.ts';

function messageOf({ tokens }: Outline, index: number): string {
  const isPrinted = /^\$(display|write)$/.test(tokens[index]) && tokens[index + 2]?.startsWith('"');
  return isPrinted ? tokens[index + 2].slice(1, -1) : '';
}

/** Each suite's driver looks for this: a line that says PASSED, or a `$finish` before the time is up. */
export const isPass = (outline: Outline, index: number, suite: Suite): boolean =>
  suite === 'ivtest' ? /^\s*passed\s*(\\n)?$/i.test(messageOf(outline, index)) : outline.tokens[index] === '$finish';

export function isFailure(outline: Outline, index: number, suite: Suite): boolean {
  if (/^\$(error|fatal)$/.test(outline.tokens[index])) return true;
  if (suite === 'test_regress') return outline.tokens[index] === '$stop';
  const message = messageOf(outline, index);
  return /^\W*(fail|error)/i.test(message) || message.includes('FAILED');
}

/** The action block of each of the test's own assertions, where it has one. */
export function actionBlocks(outline: Outline): Span[] {
  return outline
    .indicesOf(/^(assert|assume|cover)$/)
    .filter((index) => /^(\(|#|final|property|sequence)$/.test(outline.tokens[index + 1]))
    .map((index) => ({ start: outline.afterCondition(index), end: outline.afterStatement(index) }))
    .filter(({ start }) => outline.tokens[start] !== ';');
}
