import { block, type Draft, indent, lines, times, type Value, vector } from '../draft.ts';
import { Expressions } from '../expressions.ts';
import { clocked, computed, register } from '../procedures.ts';
import { statements } from '../statements.ts';

const declarations = (direction: string, values: readonly Value[]): string[] =>
  values.map(({ text, name }) => `${direction} ${text} ${name}`);

/** A function that reads only its arguments, and writes each of its variables before it reads it. */
function pureFunction(draft: Draft): { name: string; text: string; arity: number } {
  const { random } = draft;
  const result = draft.value(draft.vector(), 'f');
  const inputs = times(1 + random.below(2), () => draft.value(draft.vector(), 'a'));
  const local = draft.value(draft.vector());
  const early = new Expressions(draft, inputs);
  const reads = early.with(local);
  const text = lines(
    `function ${random.pick('', 'automatic ')}${result.text} ${result.name}(${declarations('input', inputs).join(', ')});`,
    indent(
      `${local.text} ${local.name};`,
      `${local.name} = ${early.any()};`,
      statements({ reads, blocking: [local, inputs[0]], exits: [`return ${reads.any()};`] }),
      random.pick(`return ${reads.any()};`, `${result.name} = ${reads.any()};`),
    ),
    'endfunction',
  );
  return { name: result.name, text, arity: inputs.length };
}

export function functions(draft: Draft): void {
  const { name, text, arity } = pureFunction(draft);
  const reads = new Expressions(draft);
  const call = (): string => `${name}(${times(arity, () => reads.any()).join(', ')})`;
  draft.add(text);
  if (draft.random.oneIn(2)) draft.observe(`${name}(${times(arity, () => reads.waking()).join(', ')})`, draft.width());
  else computed(draft, [draft.type()], ([target]) => [`${target.name} = ${call()} + ${call()};`]);
}

/** Icarus 11 crashes on `return` in a recursive function. */
export function recursion(draft: Draft): void {
  const name = draft.name('f');
  const [operator, depth] = [draft.random.pick('+', '^', '-'), 1 + draft.random.below(4)];
  draft.add(
    `function automatic logic [7:0] ${name}(input int n, input logic [7:0] a);`,
    indent(`if (n == 0) ${name} = a;`, `else ${name} = ${name}(n - 1, {a[6:0], a[7]}) ${operator} a;`),
    'endfunction',
    `localparam logic [7:0] ${name}_fixed = ${name}(${depth}, 8'd${draft.random.below(256)});`,
  );
  draft.observe(`${name}_fixed ^ u8`, 8);
  computed(draft, [vector(8)], ([target]) => [`${target.name} = ${name}(${depth}, ${new Expressions(draft).any()});`]);
}

/** Icarus 11 loses the sign of an expression of names with `::`, so there the constant is unsigned. */
export function packages(draft: Draft): void {
  const { random } = draft;
  const [name, constant, typeName] = [
    draft.unitName('pkg'),
    draft.value(draft.isIcarus ? vector(draft.width()) : draft.vector(), 'C'),
    draft.name('type'),
  ];
  const [{ name: called, text, arity }, type] = [pureFunction(draft), draft.vector()];
  const reads = new Expressions(draft);
  const members = [
    `localparam ${constant.text} ${constant.name} = ${reads.literal()};`,
    `typedef ${type.text} ${typeName};`,
    text,
  ];
  draft.units.push(lines(`package ${name};`, indent(members), 'endpackage'));
  const isImported = random.oneIn(2);
  draft.add(`import ${name}::${isImported ? '*' : typeName};`);
  const scope = isImported ? '' : `${name}::`;
  computed(draft, [{ ...type, text: typeName, meaning: type.text }], ([target]) => [
    `${target.name} = ${scope}${called}(${times(arity, () => reads.any()).join(', ')}) - ${scope}${constant.name};`,
  ]);
}

/** Arguments are copied in and out, with the conversions of an assignment. Verilator takes only equal widths for that. */
export function tasks(draft: Draft): void {
  const { random, isIcarus } = draft;
  const name = draft.name('t');
  const [input, output, both] = times(3, () => draft.value(draft.vector(), 'a'));
  const early = new Expressions(draft, [input, both]);
  const isFunction = !isIcarus && random.oneIn(2);
  const passing = isIcarus ? 'inout' : random.pick('inout', 'ref');
  const lifetime = passing === 'ref' || random.oneIn(2) ? 'automatic ' : '';
  const formals = [
    ...declarations('input', [input]),
    ...declarations('output', [output]),
    ...declarations(passing, [both]),
  ];
  const body = statements({
    reads: early.with(output),
    blocking: [output, both],
    exits: [isIcarus ? `disable ${name};` : 'return;'],
  });
  draft.add(
    `${isFunction ? `function ${lifetime}void` : `task ${lifetime}`.trim()} ${name}(${formals.join(', ')});`,
    indent(`${output.name} = ${early.any()};`, body),
    isFunction ? 'endfunction' : 'endtask',
  );
  computed(draft, isIcarus ? [draft.vector(), draft.vector()] : [output, both], (targets) => {
    const reads = new Expressions(draft).with(...targets);
    const call = (): string => `${name}(${reads.any()}, ${targets[0].name}, ${targets[1].name});`;
    return [call(), `if (${reads.condition()}) ${call()}`];
  });
}

/** A task writes the module's registers. */
export function sideEffects(draft: Draft): void {
  const [name, input, target] = [draft.name('t'), draft.value(draft.vector(), 'a'), register(draft)];
  const reads = new Expressions(draft).with(target);
  const context = { reads: reads.with(input), blocking: [], nonBlocking: [target] };
  draft.add(`task ${name}(${declarations('input', [input])});`, indent(statements(context, 1)), 'endtask');
  const call = (from: Expressions): string => `${name}(${from.any()});`;
  clocked(draft, call(reads), statements({ ...context, reads, extras: [call] }, 1));
  draft.share(target);
}

/** A static variable keeps its value from one run of its block or function to the next, and an automatic one does not. */
export function lifetimes(draft: Draft): void {
  const { random, isIcarus } = draft;
  const [target, kept] = [register(draft), draft.value(draft.vector())];
  const reads = new Expressions(draft);
  const declared = `${kept.text} ${kept.name} = ${reads.literal(kept.width)};`;
  if (isIcarus && random.oneIn(2)) {
    const name = draft.name('f');
    draft.add(
      `function logic [7:0] ${name}(input logic [7:0] a);`,
      indent(`static ${declared}`, `${kept.name} += a;`, `return ${kept.name};`),
      'endfunction',
    );
    clocked(
      draft,
      times(2, () => `if (${reads.condition()}) ${target.name} <= ${name}(${reads.any()});`),
    );
  } else {
    const body = [
      `${isIcarus ? 'static' : 'automatic'} ${declared}`,
      `${kept.name} += ${reads.any()};`,
      `${target.name} <= ${kept.name};`,
    ];
    clocked(draft, block(body).replace('begin', `begin : ${draft.name('scope')}`));
  }
  draft.share(target);
}
