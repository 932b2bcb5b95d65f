/** The effect of each kind of statement. */
import { addressOf, nameIn, type Statement, type StatementOf, type TreeNode } from '../slang/tree.ts';
import { assertion, isLabel } from './assertions.ts';
import { caseStatement, conditional } from './branches.ts';
import type { Execution } from './execution.ts';
import { loop } from './loops.ts';

const WAITING = 'waiting in the middle of a procedure is not supported';

/** What the user wrote, for the kinds of statement that describe no hardware. */
const REFUSALS: Readonly<Record<string, string | undefined>> = {
  Wait: WAITING,
  WaitFork: WAITING,
  WaitOrder: WAITING,
  DisableFork: "'fork' is not supported",
  EventTrigger: 'named events are not supported',
  ProceduralAssign: "'force', and 'assign' within a procedure, are not supported",
  ProceduralDeassign: "'release' and 'deassign' are not supported",
  PatternCase: "'matches' is not supported",
  RandCase: "'randcase' is not supported",
  RandSequence: "'randsequence' is not supported",
  ProceduralChecker: 'a checker within a procedure is not supported',
};

function block(run: Execution, node: StatementOf<'Block'>): void {
  const { lowering, store, frame } = run;
  if (node.blockKind !== 'Sequential') throw lowering.errorAt(node, "'fork' is not supported");
  const { block: link, body } = node;
  const [{ path }, declared] = [frame, frame.declared.length];
  if (link === undefined || nameIn(link) === '' || isLabel(lowering, node)) run.run(body);
  else {
    frame.path = [...path, nameIn(link)];
    store.withTarget((end) => {
      frame.blocks.set(addressOf(link), end);
      run.run(body);
      frame.blocks.delete(addressOf(link));
    });
    frame.path = path;
  }
  run.release(declared);
}

function timed(run: Execution, { timing, stmt }: StatementOf<'Timed'>): void {
  const { lowering, setting, terms } = run;
  if (timing.kind !== 'Delay' || !setting.onDelay) throw lowering.errorAt(timing, WAITING);
  setting.onDelay(timing, run.test(timing.expr) === terms.false);
  run.run(stmt);
}

export function execute(run: Execution, node: Statement): void {
  const { lowering, store, frame } = run;
  switch (node.kind) {
    case 'Empty':
      return;
    case 'List':
      return node.list.forEach((each) => run.run(each));
    case 'Block':
      return block(run, node);
    case 'ExpressionStatement':
      return void run.evaluate(node.expr);
    case 'VariableDeclaration': {
      const symbol = lowering.symbolAt(node.symbol);
      if (symbol?.kind !== 'Variable' || symbol.lifetime === 'Static') return;
      return void run.declare(symbol, lowering.typeOf(symbol), symbol.initializer && run.evaluate(symbol.initializer));
    }
    case 'Conditional':
      return conditional(run, node);
    case 'Case':
      return caseStatement(run, node);
    case 'ForLoop':
    case 'RepeatLoop':
    case 'ForeachLoop':
    case 'WhileLoop':
    case 'DoWhileLoop':
    case 'ForeverLoop':
      return loop(run, node);
    case 'Break':
    case 'Continue':
      return store.jump(frame.loops[frame.loops.length - 1][node.kind === 'Break' ? 'end' : 'turn']);
    case 'Return':
    case 'Disable': {
      const value = node.kind === 'Return' && node.expr && run.evaluate(node.expr);
      if (value && frame.result) run.write(frame.result, value);
      const address =
        node.kind === 'Return'
          ? frame.subroutine?.addr
          : node.target.kind === 'ArbitrarySymbol' && addressOf(node.target.symbol);
      const end = frame.blocks.get(address || 0);
      if (!end) throw lowering.errorAt(node, "'disable' is supported only for a block or a task around it");
      // Disabling the outermost block would withdraw them (16.4.4, 16.14.6.4).
      if (node.kind === 'Disable' && run.hasPending && !frame.subroutine && [...frame.blocks.values()][0] === end)
        throw lowering.errorAt(node, "this 'disable' after a deferred or a concurrent assertion is not supported");
      return store.jump(end);
    }
    case 'Timed':
      return timed(run, node);
    case 'ImmediateAssertion':
    case 'ConcurrentAssertion':
      return assertion(run, node);
    default: {
      const { kind }: TreeNode = node;
      throw lowering.errorAt(
        node,
        REFUSALS[kind] ?? `this kind of statement is not supported (slang calls it ${kind})`,
      );
    }
  }
}
