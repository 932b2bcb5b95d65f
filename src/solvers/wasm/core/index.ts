/** The engines' inner loops, in AssemblyScript: two circuit solvers, and gate evaluation. ../instance.ts loads them. */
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
} from '../../circuit/core/solver';
export { evaluateListed, linkClasses, refineClasses } from '../../window/core/classes';
export { defineGate, setSample, substitute } from '../../window/core/cuts';
export { exhaustBlock } from '../../window/core/exhaust';
export {
  beginQuery,
  constrain,
  continueQuery,
  initializeQueries,
  inputValue,
  queryTicks,
} from '../../window/core/query';
