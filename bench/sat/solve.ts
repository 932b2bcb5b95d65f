/** Our solver as a process like the others: a DIMACS file in, exit code 10 (satisfiable) or 20 (not) out. */
import { readFileSync } from 'node:fs';
import { Solver } from '../../src/solvers/cdcl/solver.ts';
import { dimacsVariableCount, readDimacs } from './dimacs.ts';

const bytes = readFileSync(process.argv[2]);
const solver = new Solver();
for (let count = dimacsVariableCount(bytes); count > 0; count--) solver.newVariable();
readDimacs(bytes, (clause) => solver.addClause(clause));
const answer = solver.solve();
if (answer === 'sat') {
  readDimacs(bytes, (clause) => {
    if (!clause.some((lit) => solver.value(lit))) throw new Error(`the model falsifies ${clause.join(' ')}`);
  });
}
console.log(answer, JSON.stringify(solver.statistics));
process.exitCode = answer === 'sat' ? 10 : 20;
