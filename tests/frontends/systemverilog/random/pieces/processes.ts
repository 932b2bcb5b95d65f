import { block, DATA, type Draft, lines, times } from '../draft.ts';
import { Expressions } from '../expressions.ts';
import { clocked, combinational, register } from '../procedures.ts';
import { statements } from '../statements.ts';

export function logic(draft: Draft): void {
  const blocking = times(1 + draft.random.below(2), () => draft.declare());
  combinational(draft, blocking, statements({ reads: new Expressions(draft).with(...blocking), blocking }));
  draft.share(...blocking);
}

/** What is written with `=` at an edge is read by no other procedure, since that would be a race. */
export function registers(draft: Draft): void {
  const { random } = draft;
  const nonBlocking = times(1 + random.below(2), () => register(draft));
  const blocking = times(random.below(2), () => register(draft));
  const reads = new Expressions(draft).with(...nonBlocking, ...blocking);
  clocked(draft, statements({ reads, blocking, nonBlocking }));
  for (const { name, width } of blocking) draft.observe(name, width);
  draft.share(...nonBlocking);
}

export function uninitialised(draft: Draft): void {
  const target = draft.declare(draft.vector());
  clocked(draft, statements({ reads: new Expressions(draft), blocking: [], nonBlocking: [target] }));
  draft.observe(target.name, target.width);
}

/** Two procedures each write their own bits of one variable. */
export function splitRegister(draft: Draft): void {
  const reads = new Expressions(draft);
  const target = register(draft, { text: 'reg [7:0]', width: 8, range: [7, 0] });
  const middle = draft.random.below(7);
  for (const part of [`7:${middle + 1}`, `${middle}:0`])
    draft.add(
      `always @(posedge clk) if (${reads.condition()}) ${target.name}[${part}] <= ${reads.with(target).any()};`,
    );
  draft.share(target);
}

export function asynchronousReset(draft: Draft): void {
  const { random } = draft;
  const nonBlocking = times(1 + random.below(2), () => register(draft));
  const reads = new Expressions(draft).with(...nonBlocking);
  const [edge, test] = random.pick(
    ['posedge rst', 'rst'],
    ['negedge rst_n', '!rst_n'],
    ['negedge rst_n', "rst_n == 1'b0"],
  );
  const reset = nonBlocking
    .slice(random.below(nonBlocking.length))
    .map(({ name, width }) => `${name} <= ${reads.literal(width)};`);
  const work = statements({ reads, blocking: [], nonBlocking }, 1);
  draft.add(`always @(posedge clk or ${edge})`, `if (${test}) ${block(reset)} else ${block(work)}`);
  draft.share(...nonBlocking);
}

export function table(draft: Draft): void {
  const { random } = draft;
  const reads = new Expressions(draft);
  const [target, width] = [draft.declare(), random.pick(2, 3)];
  const arms = times(2 ** width, (index) => `  ${width}'d${index}: ${target.name} = ${reads.literal(target.width)};`);
  const head = `${random.pick('always_comb', 'always @*')} ${random.pick('', '', 'unique ', 'priority ')}case (u${width})`;
  draft.add(head, arms, 'endcase');
  draft.share(target);
}

export function initial(draft: Draft): void {
  const constants = new Expressions(draft, []);
  const blocking = times(2, () => draft.declare());
  const first = blocking.map(({ name, width }) => `${name} = ${constants.literal(width)};`);
  draft.add(`initial ${block(first, statements({ reads: constants.with(...blocking), blocking }))}`);
  draft.share(...blocking);
}

/** At time 0 the reader follows a simulator even where a condition, an index or an operand is `x`. */
export function initialUnknowns(draft: Draft): void {
  const constants = new Expressions(draft, []);
  const blocking = times(3, () => draft.declare(draft.vector(draft.random.pick(2, 3, 5, 8))));
  const first = blocking.map(({ name, width }, index) => `${name} = ${constants.pattern(width, index ? '' : 'x')};`);
  draft.add(`initial ${block(first, statements({ reads: constants.with(...blocking), blocking, hasUnknowns: true }))}`);
  for (const { name, width } of blocking) draft.observe(name, width);
}

export function latch(draft: Draft): void {
  const { random } = draft;
  const reads = new Expressions(draft);
  const target = register(draft, draft.vector());
  const written = `${target.name}${random.pick('', reads.fixedSelect(target))} = ${reads.waking()};`;
  draft.add(`${random.pick('always_latch', 'always @*')} if (${random.pick('gate', '!gate')}) ${written}`);
  draft.share(target);
}

/** Its condition and its data come straight from inputs, so no glitch can be caught. */
export function inferredLatch(draft: Draft): void {
  const { random } = draft;
  const reads = new Expressions(draft, DATA);
  const target = register(draft, draft.vector());
  const arms = times(
    2,
    (index) => `  2'd${index + random.pick(0, 2)}: ${target.name}${reads.fixedSelect(target)} = ${reads.any()};`,
  );
  draft.add(
    `always @* ${random.pick(lines('case (u2)', arms, 'endcase'), `if (u3 > 3'd4) ${target.name} = ${reads.any()};`)}`,
  );
  draft.share(target);
}

/** The loop through the two latches is never open. They change with the clock, so no register reads them. */
export function twoPhaseLatches(draft: Draft): void {
  const [master, slave] = times(2, () => register(draft, draft.vector()));
  const reads = new Expressions(draft);
  const feedback = draft.random.oneIn(2) ? ` + ${slave.name}` : '';
  draft.add(`always_latch if (!clk) ${master.name} = ${reads.any()}${feedback};`);
  draft.add(`always_latch if (clk) ${slave.name} = ${master.name};`);
  for (const { name, width } of [master, slave]) draft.observe(name, width);
}

export function gatedClock(draft: Draft): void {
  const [enable, clock, target] = [draft.name('enable'), draft.name('clock'), register(draft)];
  const reads = new Expressions(draft).with(target);
  draft.add(
    `logic ${enable};`,
    `always_latch if (!clk) ${enable} = ${reads.waking()};`,
    `wire ${clock} = clk & ${enable};`,
  );
  draft.add(`always @(posedge ${clock}) ${block(statements({ reads, blocking: [], nonBlocking: [target] }, 1))}`);
  draft.share(target);
}

/** A simulator ticks a divided clock after the other registers have changed, so only inputs are sampled with it. */
export function dividedClock(draft: Draft): void {
  const [clock, target] = [draft.name('clock'), register(draft)];
  draft.add(`logic ${clock} = 0;`, `always @(posedge clk) ${clock} <= !${clock};`);
  draft.add(`always @(posedge ${clock}) ${target.name} <= ${new Expressions(draft, DATA).with(target).any()};`);
  draft.observe(`clk ? ${target.name} : ~${target.name}`, target.width);
}
