/** Results as JUnit XML, which CI servers read. */
import picocolors from 'picocolors';
import xmlbuilder from 'xmlbuilder';
import { isFailure, type Result } from '../model/result/result.ts';
import { messageOf } from './errors.ts';
import { describeOutcome, formatDetails } from './results.ts';

export interface Suite {
  readonly name: string;
  readonly seconds: number;
  readonly results: readonly Result[];
  /** Whether its `unknown` results have done all that was asked, as in a bounded check. */
  readonly isBounded?: boolean;
  /** Why it has no verdict. */
  readonly error?: unknown;
}

const PLAIN = picocolors.createColors(false);

/** An undecided result is an error and not a skipped test, so that it cannot pass unseen. */
export function formatJunit(suites: readonly Suite[]): string {
  const root = xmlbuilder.create('testsuites', { encoding: 'UTF-8', invalidCharReplacement: '\uFFFD' });
  for (const { name, seconds, results, isBounded, error } of suites) {
    const isOpen = ({ status }: Result): boolean => status === 'unknown' && !isBounded;
    const faults = error === undefined ? [] : [messageOf(error)];
    const suite = root.ele('testsuite', {
      name,
      tests: results.length + faults.length,
      failures: results.filter(({ status }) => isFailure(status)).length,
      errors: results.filter(isOpen).length + faults.length,
      time: seconds,
    });
    for (const message of faults)
      suite.ele('testcase', { name, classname: name }).ele('error', { type: 'error', message });
    for (const result of results) {
      const { status, kind, message, vacuous } = result;
      const [, file, line] = /^(.*):(\d+)$/s.exec(result.source ?? '') ?? [];
      const entry = suite.ele('testcase', {
        name: result.name,
        classname: `${name}.${kind}`,
        time: result.seconds,
        file,
        line,
      });
      const summary = { type: status, message: message ?? `${status} ${describeOutcome(result)}`.trimEnd() };
      const details = formatDetails(result, PLAIN).join('\n');
      if (isFailure(status) || isOpen(result)) entry.ele(isOpen(result) ? 'error' : 'failure', summary, details);
      else if (vacuous || status !== 'proved' || result.unchecked !== undefined)
        entry.ele('system-out', `${vacuous ? 'VACUOUS' : summary.message}\n${details}`);
    }
  }
  return `${root.end({ pretty: true })}\n`;
}
