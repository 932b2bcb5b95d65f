/** An operation as an ordinary safety property of the machine, for the whole portfolio to work on. */
import { Blaster } from '../../frontends/itl/meaning.ts';
import type { Fact, Operation } from '../../frontends/itl/spec.ts';
import { readingsOfAll } from '../../frontends/itl/term.ts';
import { FALSE, type Lit, not, TRUE } from '../../model/aig/aig.ts';
import { ConeCopy } from '../../model/aig/cone.ts';
import type { Trace } from '../../model/aig/trace.ts';
import type { Problem } from '../../model/problem/obligation.ts';
import { liftTrace } from '../../transforms/reduction/reduction.ts';
import { History } from './history.ts';
import type { Grounds } from './interval.ts';
import { type Machine, spanOf } from './machine.ts';

/** The problem's target is true in the last cycle of an operation that fails. `lift` gives the run of the machine. */
export function monitorOf(
  machine: Machine,
  operation: Operation,
  grounds: Grounds,
  { first, last } = spanOf(operation),
): { problem: Problem; lift(trace: Trace): Trace } {
  const { assumptions, commitments } = operation;

  const constraints = [...grounds.constraints, ...grounds.assertions];
  const read = new Set(
    readingsOfAll([...assumptions, ...commitments].map(({ term }) => term)).map(({ signal }) => signal),
  );
  const copy = new ConeCopy(machine.aig, [
    machine.running,
    ...constraints,
    ...[...read].flatMap((signal) => machine.bitsOf(signal)),
  ]);
  const { builder, copyOf } = copy;
  const history = new History(builder);
  const blaster = new Blaster(builder, (signal, cycle) =>
    machine.bitsOf(signal).map((bit) => history.ago(copyOf(bit), -cycle)),
  );

  const timed = ({ term }: Fact): { lit: Lit; cycle: number } => {
    const cycle = Math.max(term.last, first);
    return { lit: blaster.bit(term, -cycle), cycle };
  };
  // Each fact is judged in the last cycle that it reads, and one latch a cycle carries the verdict so far.
  const allOf = (facts: readonly { lit: Lit; cycle: number }[]): Lit => {
    const byCycle = Array.from({ length: last - first + 1 }, (): Lit[] => []);
    for (const { lit, cycle } of facts) byCycle[cycle - first].push(lit);
    return byCycle.reduce(
      (sofar, lits, i) => builder.all([i === 0 ? TRUE : builder.delay(sofar, FALSE), ...lits]),
      TRUE,
    );
  };
  const start = machine.startOf(operation).map(({ lit, cycle }) => ({ lit: copyOf(lit), cycle }));
  const bad = builder.and(allOf([...start, ...assumptions.map(timed)]), not(allOf(commitments.map(timed))));
  const projection = copy.finish(constraints.map(copyOf), [bad]);
  const { system } = projection;
  return {
    problem: {
      aig: system.aig,
      constraints: system.constraints,
      obligations: [{ kind: 'safety', bad: system.bads[0] }],
    },
    lift: (trace) => liftTrace(machine.aig, projection, trace),
  };
}
