/** The frames that pieces put their statements in. */
import { block, type Draft, type Type, type Value } from './draft.ts';
import { Expressions } from './expressions.ts';

/** A variable with a known first value. */
export function register(draft: Draft, type: Type = draft.type()): Value {
  const start = new Expressions(draft).literal(type.width);
  if (!draft.random.oneIn(3)) return draft.declare(type, start);
  const value = draft.declare(type);
  draft.add(`initial ${value.name} = ${start};`);
  return value;
}

/** A combinational procedure that first gives each of `targets` a value. */
export function combinational(draft: Draft, targets: readonly Value[], ...body: (string | readonly string[])[]): void {
  const reads = new Expressions(draft);
  const defaults = targets.map(({ name }) => `${name} = ${reads.waking()};`);
  draft.add(`${draft.random.pick('always_comb', 'always @*')} ${block(defaults, ...body)}`);
}

/** A simulator sees a falling edge when a clock first goes from `x` to 0, so such a procedure waits for `live`. */
export function clocked(draft: Draft, ...body: (string | readonly string[])[]): void {
  const others = draft.flavour.timing === 'event' ? ['posedge clk2', 'negedge clk', 'negedge clk2'] : [];
  const edge = draft.random.pick('posedge clk', ...others);
  draft.add(`always @(${edge}) ${edge.startsWith('negedge') ? 'if (live) ' : ''}${block(...body)}`);
}

/** Runs statements that give `targets` their values, either at once or at a clock's edge. */
export function computed(draft: Draft, types: readonly Type[], body: (targets: Value[]) => readonly string[]): void {
  if (!draft.random.oneIn(3)) {
    const targets = types.map((type) => draft.declare(type));
    combinational(draft, targets, body(targets));
    draft.share(...targets);
    return;
  }
  const targets = types.map((type) => register(draft, type));
  clocked(draft, body(targets));
  for (const { name, width } of targets) draft.observe(name, width);
}
