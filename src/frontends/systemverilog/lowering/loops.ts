/** Loops are unrolled until no values of the signals lead into another turn (IEEE 1800-2017, 12.7). */
import type { Term } from '../../../model/word/term.ts';
import type { Expression, Statement, StatementOf } from '../slang/tree.ts';
import { indexAt, lengthOf, parseDimensions } from '../slang/types.ts';
import { asCondition } from './branches.ts';
import { convert } from './conversions.ts';
import { effectsOf } from './effects.ts';
import type { Execution } from './execution.ts';
import { leavesOf } from './sampled.ts';

/** The most turns of all loops in one procedure, and of one loop whose end depends on signals. */
export const MAX_TURNS = 1 << 21;
export const MAX_OPEN_TURNS = 1 << 12;

export type Loop = StatementOf<'ForLoop' | 'RepeatLoop' | 'ForeachLoop' | 'WhileLoop' | 'DoWhileLoop' | 'ForeverLoop'>;

const isPowerOfTwo = (value: number): boolean => (value & (value - 1)) === 0;

/** `goesOn` gives the condition for each turn, and `step` runs after each. */
function unroll(
  run: Execution,
  node: Statement & { body: Statement },
  goesOn: (turn: number) => Term,
  step?: () => void,
): void {
  const { lowering, terms, store, frame } = run;
  const hint = 'give it a constant bound';
  store.withTarget((end) => {
    for (let turn = 0, open = 0; store.isAlive; turn++) {
      const condition = asCondition(run, goesOn(turn));
      if (condition === terms.false) break;
      if (condition !== terms.true) {
        const fault = turn === 0 ? leavesOf(condition).find((leaf) => leaf.op === 'fault') : undefined;
        if (fault?.op === 'fault') throw fault.error;
        if (!lowering.conditions.canBeTrue(terms.and(store.guard, condition))) break;
        store.choose([{ condition: terms.not(condition), run: () => store.jump(end) }]);
        if (++open > MAX_OPEN_TURNS)
          throw lowering.errorAt(node, `this loop may run more than ${MAX_OPEN_TURNS} times`, hint);
      } else if (end.jumps.length + Number(end.isPassed) > 0 && turn >= 32 && isPowerOfTwo(turn)) {
        if (!lowering.conditions.canBeTrue(store.guard)) break;
        if (turn > MAX_OPEN_TURNS)
          throw lowering.errorAt(node, `this loop may run more than ${MAX_OPEN_TURNS} times`, hint);
      }
      if (++run.turns > MAX_TURNS)
        throw lowering.errorAt(node, `the loops here run more than ${MAX_TURNS} times`, hint);
      store.withTarget((next) => {
        frame.loops.push({ end, turn: next });
        run.run(node.body);
        frame.loops.pop();
      });
      if (store.isAlive) step?.();
    }
  });
}

/** The last dimension that has a variable changes fastest. */
function foreachLoop(run: Execution, node: StatementOf<'ForeachLoop'>): void {
  const { lowering, terms } = run;
  const counters = node.loopDims.flatMap(({ range, var: symbol }) => {
    const dimension = parseDimensions(range).at(0);
    if (!dimension) throw lowering.errorAt(node, 'a loop over an array whose size is not fixed is not supported');
    return symbol ? [{ dimension, counter: run.declare(symbol, lowering.typeOf(symbol)) }] : [];
  });
  const total = counters.reduce((product, { dimension }) => product * lengthOf(dimension), 1);
  unroll(run, node, (turn) => {
    let rest = turn;
    for (const { dimension, counter } of counters.toReversed()) {
      run.write(counter, terms.number(indexAt(dimension, rest % lengthOf(dimension)), 32));
      rest = Math.floor(rest / lengthOf(dimension));
    }
    return turn < total && counters.length > 0 ? terms.true : terms.false;
  });
}

function repeatLoop(run: Execution, node: StatementOf<'RepeatLoop'>): void {
  const { lowering, terms } = run;
  const type = lowering.typeOf(node.count);
  const width = Math.max(type.width, 32) + 1;
  const count = convert(
    run,
    node.count,
    run.evaluate(node.count),
    type,
    lowering.hierarchy.types.of(`logic[${width - 1}:0]`),
  );
  unroll(run, node, (turn) => terms.compare('slt', terms.number(turn, width), count));
}

export function loop(run: Execution, node: Loop): void {
  const { terms } = run;
  const evaluateAll = (nodes: readonly Expression[]): void => nodes.forEach((each) => run.evaluate(each));
  switch (node.kind) {
    case 'ForLoop':
      evaluateAll(node.initializers);
      run.counters.push(node.initializers.length > 0 ? effectsOf(run.lowering, ...node.steps).now : new Set());
      unroll(
        run,
        node,
        () => (node.stopExpr ? run.test(node.stopExpr) : terms.true),
        () => evaluateAll(node.steps),
      );
      run.counters.pop();
      return;
    case 'WhileLoop':
      return unroll(run, node, () => run.test(node.cond));
    case 'DoWhileLoop':
      return unroll(run, node, (turn) => (turn === 0 ? terms.true : run.test(node.cond)));
    case 'ForeverLoop':
      return unroll(run, node, () => terms.true);
    case 'RepeatLoop':
      return repeatLoop(run, node);
    case 'ForeachLoop':
      return foreachLoop(run, node);
  }
}
