import {
  type Aig,
  type Circuit,
  firstGate,
  firstLatch,
  isNegated,
  latchCount,
  type Lit,
  litOf,
  nodeCount,
  nodeOf,
  not,
  notIf,
} from '../model/aig/aig.ts';
import { Cycle } from './cycle.ts';
import { type Check, Formula } from './formula.ts';
import { checkInvariant, isWellFormed } from './invariant.ts';

type Mapping = readonly (readonly [witnessLit: Lit, modelLit: Lit])[];

/** What `checkWitnessCircuit` returns when it was stopped before it could tell. */
export const INTERRUPTED = 'the check was interrupted';

/**
 * Says why `witness` does not prove the bad states of `model` unreachable, or returns undefined if it does.
 *
 * These are the five checks of Yu, Biere and Heljanko: the witness simulates the model (reset, transition, safety) and
 * its own property is inductive (base, induction). With no `mapping`, inputs and latches are matched by position.
 */
export function checkWitnessCircuit(
  model: Circuit,
  witness: Circuit,
  mapping?: Mapping,
  interrupted: () => boolean = () => false,
): string | undefined {
  const pairs = mapping?.length ? mapping : byPosition(witness.aig, model.aig);
  const result = check(model, witness, pairs, interrupted).next();
  return result.done ? result.value : INTERRUPTED;
}

function byPosition(witness: Aig, model: Aig): Mapping {
  const inputs = Math.min(witness.inputCount, model.inputCount);
  const latches = Math.min(latchCount(witness), latchCount(model));
  return [
    ...Array.from({ length: inputs }, (_, i) => [litOf(1 + i), litOf(1 + i)] as const),
    ...Array.from(
      { length: latches },
      (_, i) => [litOf(firstLatch(witness) + i), litOf(firstLatch(model) + i)] as const,
    ),
  ];
}

const isLeaf = (aig: Aig, lit: Lit): boolean => nodeOf(lit) > 0 && nodeOf(lit) < firstGate(aig);

/** Whether some latch's first value depends on itself. */
function hasCircularReset(aig: Aig): boolean {
  const operands = (node: number): number[] => {
    const gate = node - firstGate(aig);
    if (gate >= 0) return [aig.gates[2 * gate] >> 1, aig.gates[2 * gate + 1] >> 1];
    const reset = node < firstLatch(aig) ? litOf(node) : aig.reset[node - firstLatch(aig)];
    return reset === litOf(node) ? [] : [reset >> 1];
  };
  const [OPEN, DONE] = [1, 2];
  const marks = new Uint8Array(nodeCount(aig));
  const stack = Array.from(aig.reset, (_, latch) => firstLatch(aig) + latch);
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const waiting = operands(node).find((operand) => marks[operand] !== DONE);
    marks[node] = waiting === undefined ? DONE : OPEN;
    if (waiting === undefined) stack.pop();
    else if (marks[waiting] === OPEN) return true;
    else stack.push(waiting);
  }
  return false;
}

function* check(model: Circuit, witness: Circuit, pairs: Mapping, pause: () => boolean): Check<string | undefined> {
  if (!isWellFormed(witness.aig, [...witness.bad, ...witness.constraints])) return 'the witness is malformed';
  if (hasCircularReset(witness.aig)) return 'the reset functions of the witness are circular';
  if (!pairs.every(([w, m]) => isLeaf(witness.aig, w) && isLeaf(model.aig, m))) {
    return 'only inputs and latches can be mapped';
  }
  const shared = new Map(pairs.map(([w, m]) => [nodeOf(m), notIf(w, isNegated(m))]));
  if (shared.size !== pairs.length) return 'a model signal is mapped twice';
  if (new Set(pairs.map(([w]) => nodeOf(w))).size !== pairs.length) return 'a witness signal is mapped twice';

  const failed =
    (yield* checkSimulation(model, witness, shared, pause)) ??
    (yield* checkInvariant(witness.aig, witness.constraints, witness.bad.map(not), [], pause));
  return failed && `the ${failed} check fails`;
}

/** A graph, and those of its inputs and latches that are shared. */
interface Side {
  readonly aig: Aig;
  readonly nodes: readonly number[];
}

/** `shared` gives the witness's literal for some nodes of the model. */
function* checkSimulation(
  model: Circuit,
  witness: Circuit,
  shared: ReadonlyMap<number, Lit>,
  pause: () => boolean,
): Check<'reset' | 'transition' | 'safety' | undefined> {
  const bothIn = (formula: Formula): [model: Cycle, witness: Cycle] => {
    const cycle = new Cycle(formula, witness.aig);
    const leaf = (node: number): Lit | undefined => {
      const lit = shared.get(node);
      return lit === undefined ? undefined : cycle.value(lit);
    };
    return [new Cycle(formula, model.aig, leaf), cycle];
  };
  const ofModel = { aig: model.aig, nodes: [...shared.keys()] };
  const ofWitness = { aig: witness.aig, nodes: [...shared.values()].map(nodeOf) };
  /** For each shared latch of one side: its value in `now` is its entry of `table`, read in `then`. */
  const defined = (formula: Formula, side: Side, table: 'reset' | 'next', now: Cycle, then: Cycle): Lit[] =>
    side.nodes
      .filter((node) => node >= firstLatch(side.aig))
      .map((node) => {
        const definition = side.aig[table][node - firstLatch(side.aig)] as Lit;
        return formula.gates.same(now.value(litOf(node)), then.value(definition));
      });
  const read = (cycle: Cycle, lits: readonly Lit[]): Lit[] => lits.map((lit) => cycle.value(lit));

  let formula = new Formula(pause);
  let [m0, w0] = bothIn(formula);
  let premises = [...defined(formula, ofModel, 'reset', m0, m0), ...read(m0, model.constraints)];
  let goals = [...defined(formula, ofWitness, 'reset', w0, w0), ...read(w0, witness.constraints)];
  if (!(yield* follows(formula, premises, goals))) return 'reset';

  formula = new Formula(pause);
  [m0, w0] = bothIn(formula);
  const [m1, w1] = bothIn(formula);
  premises = [
    ...defined(formula, ofModel, 'next', m1, m0),
    ...read(m0, model.constraints),
    ...read(m1, model.constraints),
    ...read(w0, witness.constraints),
  ];
  goals = [...defined(formula, ofWitness, 'next', w1, w0), ...read(w1, witness.constraints)];
  if (!(yield* follows(formula, premises, goals))) return 'transition';

  formula = new Formula(pause);
  [m0, w0] = bothIn(formula);
  premises = [...read(m0, model.constraints), ...read(w0, [...witness.constraints, ...witness.bad.map(not)])];
  goals = read(m0, model.bad.map(not));
  return (yield* follows(formula, premises, goals)) ? undefined : 'safety';
}

function* follows(formula: Formula, premises: readonly Lit[], goals: readonly Lit[]): Check<boolean> {
  const known = new Set(premises);
  const open = goals.filter((goal) => !known.has(goal));
  if (open.length > 0) for (const premise of premises) formula.assume([premise]);
  for (const goal of open) if (!(yield* formula.implies([goal], true))) return false;
  return true;
}
