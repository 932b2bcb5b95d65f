import { FALSE, type Lit } from '../../model/aig/aig.ts';
import { InputError } from '../../model/errors.ts';
import type { Clocking } from '../../model/netlist/clocking.ts';
import { buildAutomaton } from './automaton.ts';
import { SHORTEST_COUNTED_CHAIN } from './counters.ts';
import type { Formula } from './formula.ts';
import { NotCompilable } from './limits.ts';
import { Lowering, type Values } from './lowering.ts';
import { anyAttemptFinishes, everyAttemptHolds, someAttemptHolds, type Witness } from './monitor.ts';
import { childrenOf, type Temporal } from './syntax.ts';

/** A property together with its elaborated operands and its clock. */
export interface Instance {
  readonly syntax: Temporal;
  readonly values: Values;
  readonly clocking: Clocking;
  /** From this length on, a chain of states becomes a counter. It changes the cost of a monitor, not its meaning. */
  readonly shortestChain?: number;
}

/** `start` is true before each tick that starts an attempt. `once` promises that only one does. */
export interface Attempts {
  readonly start: Lit;
  readonly once: boolean;
}

export interface Monitor extends Witness {
  readonly trigger: Lit;
  readonly warning?: string;
}

/** The runs that fail an assertion, or reach a cover. */
export function compileCheck(kind: 'assert' | 'cover', instance: Instance, { start }: Attempts): Monitor {
  return compiling(instance, (lowering) => {
    const { clocking, shortestChain = SHORTEST_COUNTED_CHAIN } = instance;
    const { formulas } = lowering;
    const { body, unlessDisabled } = takeDisable(instance.syntax, lowering);
    const witness = (formula: Formula): Witness =>
      someAttemptHolds(
        buildAutomaton(unlessDisabled(formula, false), lowering, clocking, 'one'),
        clocking,
        start,
        shortestChain,
      );
    const formula = lowering.property(body, kind === 'cover');
    const runs = witness(kind === 'cover' ? formula : formulas.not(formula));
    const trigger = witness(lowering.trigger(body)).target;
    if (kind === 'cover' && body.kind === 'binary' && body.operator.startsWith('|')) {
      const warning = `a cover of '${body.operator}' is also reached when its left side does not match; '#${body.operator[1]}#' requires it`;
      return { ...runs, trigger, warning };
    }
    if (kind === 'assert' && runs.target === FALSE && !runs.justice && trigger !== FALSE && waitsForEver(body)) {
      return {
        ...runs,
        trigger,
        warning: "this can never fail, since a weak '##[…:$]' may wait for ever; use 'strong' or 's_eventually'",
      };
    }
    return { ...runs, trigger };
  });
}

export function compileAssumption(instance: Instance, { start, once }: Attempts): { always: Lit; fairness: Lit[] } {
  return compiling(instance, (lowering) => {
    const { body, unlessDisabled } = takeDisable(instance.syntax, lowering);
    const formula = unlessDisabled(lowering.property(body, false), true);
    const { clocking, shortestChain = SHORTEST_COUNTED_CHAIN } = instance;
    const automaton = buildAutomaton(formula, lowering, clocking, once ? 'one' : 'all');
    return everyAttemptHolds(automaton, clocking, start, shortestChain);
  });
}

/** `sequence.triggered`: true just before each tick in which a match ends. */
export function compileTriggered(instance: Instance, start: Lit): Lit {
  return compiling(instance, (lowering) => {
    const formula = lowering.formulas.suffix('some', true, lowering.sequence(instance.syntax), lowering.formulas.true);
    return anyAttemptFinishes(buildAutomaton(formula, lowering, instance.clocking, 'all'), instance.clocking, start)[0];
  });
}

function compiling<Result>({ syntax, values, clocking }: Instance, compile: (lowering: Lowering) => Result): Result {
  try {
    return compile(new Lowering(clocking.builder, values));
  } catch (error) {
    if (error instanceof NotCompilable) throw new InputError(error.message, { place: syntax.place, hint: error.hint });
    throw error;
  }
}

/** The `disable iff` at the top of a property, which may lie under the initialisers of its local variables. */
export function findDisable(node: Temporal): { disable?: Extract<Temporal, { kind: 'abort' }>; body: Temporal } {
  if (node.kind === 'abort' && node.operator === 'disable') return { disable: node, body: node.operand };
  if (node.kind !== 'assign' || node.when !== 'before') return { body: node };
  const { disable, body } = findDisable(node.operand);
  return { disable, body: { ...node, operand: body } };
}

/** A disabled attempt meets an assumption, and is no witness for anything. */
function takeDisable(
  node: Temporal,
  lowering: Lowering,
): { body: Temporal; unlessDisabled: (formula: Formula, holds: boolean) => Formula } {
  const { disable, body } = findDisable(node);
  return {
    body,
    unlessDisabled: (formula, holds) =>
      disable ? lowering.formulas.abort(holds, false, lowering.condition(disable), formula) : formula,
  };
}

const waitsForEver = (node: Temporal): boolean =>
  (node.kind === 'delay' && node.range.max === Infinity) || childrenOf(node).some(waitsForEver);
