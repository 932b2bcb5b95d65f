import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { complete, prove } from '../../src/index.ts';
import { folderWith } from '../frontends/systemverilog/support.ts';

const [rtl, itl] = ['sv', 'itl'].map((extension) =>
  fileURLToPath(new URL(`../../examples/rv32/rv32.${extension}`, import.meta.url)),
);

test('the operations of the RV32I core are proved and complete', async () => {
  const { status, results, claim } = await complete([rtl, itl], { out: folderWith({})('out') });
  const doubtful = results.filter((result) => result.status !== 'proved' || result.vacuous);
  assert.deepEqual(
    doubtful.map(({ name }) => name),
    [],
  );
  assert.equal(status, 'pass');
  assert.deepEqual(claim?.ignored, []);
});

const BUGS = [
  {
    bug: 'a result that is not forwarded from the memory stage',
    right: 'if (m_rd != 0 && m_rd == rs1) src1 = m_value;',
    wrong: '',
    operation: 'jump',
  },
  {
    bug: 'a store that does not stall for the load of its data',
    right: 'r_opcode == BRANCH || r_opcode == STORE;',
    wrong: 'r_opcode == BRANCH;',
    operation: 'load',
  },
  {
    bug: 'a taken branch that does not flush the instruction behind it',
    right: 'x_valid <= !redirect && !interlock;',
    wrong: 'x_valid <= !(redirect && opcode != BRANCH) && !interlock;',
    operation: 'branch',
  },
];

for (const { bug, right, wrong, operation } of BUGS) {
  test(`${operation} finds ${bug}`, async () => {
    const source = readFileSync(rtl, 'utf8');
    const broken = source.replace(right, wrong);
    assert.notEqual(broken, source);
    const path = folderWith({ 'rv32.sv': broken });
    const name = `rv32.instructions.${operation}`;
    const { results } = await prove([path('rv32.sv'), itl], { properties: [name], out: path('out') });
    assert.deepEqual(
      results.map((result) => [result.name, result.status, result.reachability]),
      [[name, 'failed', 'reachable']],
    );
  });
}
