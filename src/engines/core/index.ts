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
} from './solver';
export { evaluateListed, linkClasses, refineClasses } from './sweeping/classes';
export { defineGate, setSample, substitute } from './sweeping/cuts';
export { exhaustBlock } from './sweeping/exhaust';
export { beginQuery, constrain, continueQuery, initializeQueries, inputValue, queryTicks } from './sweeping/query';
