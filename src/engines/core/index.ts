/** The engines' inner loops, in AssemblyScript: the circuit solver, and gate evaluation. ../instance.ts loads them. */
export { allocate, evaluateGates } from './simulation';
export {
  addLemma,
  addToDomain,
  clearDomain,
  failed,
  initialize,
  positionOf,
  pushClauseLiteral,
  pushLiteral,
  removeLemma,
  solve,
} from './solver';
