import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { needs } from '../../../support/tools.ts';
import { checkDesigns, describeFailure } from './harness.ts';

const COUNT = 100 * Number(process.env.TEST_SCALE ?? 1);

test('random designs simulate as they do in Icarus Verilog or Verilator', needs('icarus', 'verilator'), async () => {
  const scratch = mkdtempSync(join(tmpdir(), 'gateproof-designs-'));
  const { agreed, knownBits, unknownBits, failures } = await checkDesigns({ first: 0, count: COUNT, scratch });
  assert.equal(failures.map(describeFailure).join('\n'), '');
  assert.equal(agreed, COUNT);
  assert.ok(knownBits > 10 * unknownBits, 'the simulators knew too few of the values');
  rmSync(scratch, { recursive: true });
});
