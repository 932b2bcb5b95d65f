/** The JUnit file of a task, with the elements and attributes that SymbiYosys gives it. */
import { hostname, type } from 'node:os';
import xmlbuilder from 'xmlbuilder';
import { isFailure, type Result } from '../../model/result/result.ts';
import type { SbyStatus, SbyTask } from '../../model/result/sby.ts';

export function junitOf(task: SbyTask, project: string, expected: readonly SbyStatus[], log: string): string {
  const { name = 'default', status, exitCode, results } = task;
  const hasFailed = (result: Result): boolean => isFailure(result.status);
  const isSkipped = (result: Result): boolean => result.status === 'unknown' && status !== 'PASS';
  const errors = Number(status === 'ERROR' && exitCode !== 0);
  const isUnexpected = exitCode !== 0 && status !== 'ERROR';
  const root = xmlbuilder.create('testsuites', { encoding: 'UTF-8', invalidCharReplacement: '\uFFFD' });
  const suite = root.ele('testsuite', {
    timestamp: new Date().toISOString().slice(0, 19),
    hostname: hostname(),
    package: project,
    id: 0,
    name,
    tests: results.length + 1,
    errors,
    failures: results.filter(hasFailed).length + Number(isUnexpected),
    time: task.seconds,
    skipped: results.filter(isSkipped).length,
  });
  const properties = suite.ele('properties');
  for (const [name, value] of Object.entries({ os: type(), expect: expected.join(', '), status }))
    properties.ele('property', { name, value });

  const whole = suite.ele('testcase', { classname: name, name: 'build execution', time: 0 });
  if (errors > 0) whole.ele('error', { type: 'ERROR', message: task.error?.message });
  if (isUnexpected) {
    const type = expected.join() === 'PASS' ? status : 'EXPECT';
    whole.ele('failure', { type, message: `the task ended in ${status}, and expects ${expected.join(' or ')}` });
  }
  for (const result of results) {
    const kind = task.mode === 'live' ? 'LIVE' : result.kind.toUpperCase();
    const title = `Property ${kind} in ${result.name.replace(/\.[^.]*$/, '')}${result.source ? ` at ${result.source}` : ''}`;
    const details = { type: kind, location: result.source, id: result.name, tracefile: result.trace };
    const entry = suite.ele('testcase', { classname: name, name: title, time: 0, ...details });
    if (hasFailed(result)) entry.ele('failure', { type: kind, message: `${result.name} is ${result.status}` });
    else if (isSkipped(result)) entry.ele('skipped');
    if (result.unchecked !== undefined) entry.ele('system-out', `UNCHECKED, because ${result.unchecked}`);
  }
  suite.ele('system-out', log);
  suite.ele('system-err');
  return `${root.end({ pretty: true })}\n`;
}
