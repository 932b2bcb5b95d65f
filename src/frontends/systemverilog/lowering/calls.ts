/** Calls of the user's functions and tasks (IEEE 1800-2017, clause 13). Each is run in place. */
import type { Term } from '../../../model/word/term.ts';
import type { ExpressionOf, SymbolOf } from '../slang/tree.ts';
import { readAll, targetOf, withOperand } from './assignments.ts';
import { convert } from './conversions.ts';
import { isSeed } from './effects.ts';
import { type Execution, newFrame, type Reference, wholeOf } from './execution.ts';

import { isStored } from './references.ts';

const MAX_CALL_DEPTH = 200;

/** The result of a call that has one only in a simulation. So have its outputs. */
export function omittedCall(run: Execution, node: ExpressionOf<'Call'>, message: string): Term {
  const { lowering } = run;
  const result = lowering.omit(
    lowering.typeOf(node).width,
    node,
    message,
    'no property and no output may depend on it',
  );
  node.arguments?.forEach((actual, position) => {
    let target = actual.kind === 'Assignment' ? actual.left : isSeed(node, position) && actual;
    while (target && target.kind === 'Conversion') target = target.operand;
    if (target && result.op === 'fault' && (actual.kind === 'Assignment' || isStored(run, target)))
      run.assign(target, lowering.fault(lowering.typeOf(target).width, result.error));
  });
  return result;
}

export function call(run: Execution, node: ExpressionOf<'Call'>, callee: SymbolOf<'Subroutine'>): Term {
  const { lowering, terms, store, frames } = run;
  const scope = lowering.hierarchy.bodyOf(callee);
  if (!scope || node.thisClass) throw lowering.errorAt(node, 'classes are not supported');
  if (callee.flags?.includes('dpi'))
    return omittedCall(run, node, `'${callee.name}' is written in C, which is not read`);
  const depth = frames.filter(({ subroutine }) => subroutine === callee).length;
  if (frames.length > MAX_CALL_DEPTH) throw lowering.errorAt(node, `calls are nested more than ${MAX_CALL_DEPTH} deep`);
  const returned = lowering.hierarchy.types.of(callee.returnType);
  if (returned.kind === 'other') throw lowering.errorAt(node, `a result of type '${returned.text}' is not supported`);
  // A recursion ends where no values of the signals lead further.
  if (depth > 0 && !lowering.conditions.canBeTrue(store.guard)) return terms.number(0, returned.width);

  const actuals = (node.arguments ?? []).map((actual, position): Term | Reference | undefined => {
    const formal = callee.arguments[position];
    if (lowering.typeOf(formal).kind === 'other')
      throw lowering.errorAt(actual, `an argument of type '${lowering.typeOf(formal).text}' is not supported`);
    if (formal.direction === 'Ref') {
      const references = targetOf(run, actual);
      if (references.length > 1) throw lowering.errorAt(actual, "a slice of an array cannot be passed by 'ref'");
      return references[0];
    }
    if (actual.kind !== 'Assignment' || formal.direction === 'In') return run.evaluate(actual);
    if (formal.direction === 'Out') return undefined;
    return convert(
      run,
      actual,
      readAll(run, targetOf(run, actual.left)),
      lowering.typeOf(actual.left),
      lowering.typeOf(formal),
    );
  });

  // A subroutine of a package is named after the instance that calls it.
  const path = scope.parent?.kind === 'package' ? [...run.setting.scope.path, callee.name] : scope.path;
  const frame = newFrame(path, callee);
  frames.push(frame);
  const formals = callee.arguments.map((formal, position) => {
    const actual = actuals[position];
    if (actual && 'variable' in actual) {
      frame.locals.set(formal.addr, actual);
      return actual;
    }
    const variable = lowering.variableOf(lowering.symbolAt(String(formal.addr)));
    if (!variable) return run.declare(formal, lowering.typeOf(formal), actual);
    if (actual) run.write(wholeOf(variable, node), actual);
    return wholeOf(variable, node);
  });
  const own = callee.members?.find(
    (member) => member.kind === 'Variable' && member.flags?.includes('compiler_generated'),
  );
  const isFresh = callee.defaultLifetime === 'Automatic' || run.setting.mode === 'initial';
  const unassigned = isFresh
    ? undefined
    : lowering.open(returned.width, callee, `the unassigned result of '${callee.name}'`);
  frame.result = own && run.declare(own, returned, unassigned);
  store.withTarget((end) => {
    frame.blocks.set(callee.addr, end);
    run.run(callee.body);
  });
  const result = frame.result ? run.read(frame.result) : terms.number(0, 0);
  const outputs = callee.arguments.map(({ direction }, position) =>
    direction.endsWith('Out') ? run.read(formals[position]) : undefined,
  );
  run.release(0);
  frames.pop();

  node.arguments?.forEach((actual, position) => {
    const output = outputs[position];
    if (output && actual.kind === 'Assignment') run.assign(actual.left, withOperand(run, output, actual.right));
  });
  return result;
}
