import assert from 'node:assert/strict';
import { test } from 'node:test';
import { certify } from '../../../src/index.ts';
import { scratchFile } from '../../support/files.ts';
import { LASSO_AAG, MIXED_AAG, SAFE_AAG } from '../../support/samples.ts';

const check = (model: string, evidence: string) => certify(scratchFile('m.aag', model), scratchFile('e', evidence));

/** The input must stay low. The first latch is high from cycle 1 on, and is bad. */
const CONSTRAINED = 'aag 2 1 1 0 0 1 1\n2\n4 1\n4\n3\n';
/** The second latch stays low, and is bad. */
const SECOND_LATCH = 'aag 2 0 2 0 0 1\n2 3\n4 4\n4\n';
const ONLY_STUCK = 'aag 3 1 2 0 0 1\n2\n4 2\n6 6\n6\n';

const VALID: Record<string, [model: string, evidence: string, confirmed: string]> = {
  'a witness that goes on past its bad state': [CONSTRAINED, '1\nb0\n0\n0\n0\n1\n.\n', 'b0 failed'],
  'a lasso that closes in every latch': [LASSO_AAG, '1\nj0\n000\n\n\n\n\n.\n', 'j0 failed'],
  'a lasso that closes in the latches that matter': [LASSO_AAG, '1\nj0\n000\n\n\n.\n', 'j0 failed'],
  'a circuit mapped by position': [SAFE_AAG, SAFE_AAG, 'b0 proved'],
  'a circuit mapped by symbols': [SECOND_LATCH, `${SAFE_AAG}l0 = 4\n`, 'b0 proved'],
  'a circuit mapped by a comment': [SECOND_LATCH, `${SAFE_AAG}c\nMAPPING 1\n2 4\n`, 'b0 proved'],
  'a circuit with a reset function': [SAFE_AAG, 'aag 2 0 2 0 0 1\n2 2\n4 4 2\n2\n', 'b0 proved'],
  'a circuit for some bad states': [
    MIXED_AAG,
    `${ONLY_STUCK}c\ngateproof: of 2 bad states this proves b1\n`,
    'stuck proved',
  ],
};

for (const [name, [model, evidence, confirmed]] of Object.entries(VALID)) {
  test(`accepts ${name}`, async () => {
    const { status, reason, results } = await check(model, evidence);
    assert.deepEqual([status, reason], ['pass', undefined]);
    assert.equal(results.map((result) => `${result.name} ${result.status}`).join(), confirmed);
  });
}

const INVALID: Record<string, [model: string, evidence: string, reason: RegExp]> = {
  'a witness that stops short': [MIXED_AAG, '1\nb0\n00\n1\n.\n', /bad state/],
  'a witness from a state that is not initial': [MIXED_AAG, '1\nb1\n01\n0\n.\n', /initial state/],
  'a witness that breaks a constraint': [CONSTRAINED, '1\nb0\n0\n0\n1\n.\n', /constraint/],
  'a witness with one false claim': [MIXED_AAG, '1\nb0 b1\n00\n1\n0\n.\n', /^b1/],
  'a witness for no such property': [MIXED_AAG, '1\nb2\n00\n1\n0\n.\n', /no such property/],
  'a bare claim of safety': [SAFE_AAG, '0\nb0\n.\n', /no run/],
  'a lasso that does not close': [LASSO_AAG, '1\nj0\n000\n\n.\n', /come back/],
  'a loop that misses its goal': ['aag 1 1 0 0 0 0 0 1\n2\n1\n2\n', '1\nj0\n\n0\n.\n', /never true/],
  'a circuit that claims nothing': [SAFE_AAG, 'aag 1 0 1 1 0\n2 2\n0\n', /safety check/],
  'a circuit with the wrong latch': [SECOND_LATCH, SAFE_AAG, /check fails/],
  'a circuit that leaves out a bad state': [MIXED_AAG, ONLY_STUCK, /safety check/],
  'a circuit whose comment claims too much': [
    MIXED_AAG,
    `${ONLY_STUCK}c\ngateproof: of 2 bad states this proves b0\n`,
    /safety/,
  ],
};

for (const [name, [model, evidence, reason]] of Object.entries(INVALID)) {
  test(`rejects ${name}`, async () => {
    const report = await check(model, evidence);
    assert.deepEqual([report.status, report.results], ['fail', []]);
    assert.match(report.reason ?? '', reason);
  });
}

test('what cannot be read is an input error', async () => {
  for (const evidence of ['', 'hello\n', 'aag 5 5\n']) {
    await assert.rejects(check(SAFE_AAG, evidence), { name: 'InputError' });
  }
  await assert.rejects(certify(scratchFile('m.sv', ''), scratchFile('e', SAFE_AAG)), /neither AIGER nor BTOR2/);
});
