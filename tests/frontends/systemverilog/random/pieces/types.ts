import { block, type Draft, indent, times, type Value, vector } from '../draft.ts';
import { Expressions } from '../expressions.ts';
import { clocked, combinational, computed, register } from '../procedures.ts';

/** Icarus 11 loses the sign of a member, and its offset if its range does not end at 0. */
const membersOf = (draft: Draft): Value[] =>
  times(2 + draft.random.below(2), () =>
    draft.value(draft.isIcarus ? vector(1 + draft.random.below(8)) : draft.vector(1 + draft.random.below(8)), 'm'),
  );

const bodyOf = (members: readonly Value[]): string =>
  `{ ${members.map(({ text, name }) => `${text} ${name};`).join(' ')} }`;

export function enumerations(draft: Draft): void {
  const { random, isIcarus } = draft;
  const reads = new Expressions(draft);
  const [type, state] = [draft.name('type'), draft.name('state')];
  const names = times(2 + random.below(4), () => draft.name('E'));
  const [first, stride] = [random.below(16), random.pick(1, 3, 7)];
  const members = random.oneIn(2) ? names : names.map((name, index) => `${name} = 4'd${(first + stride * index) % 16}`);
  const steps = ['next()', 'prev()', 'first()', 'last()', ...(isIcarus ? ['next(2)'] : [])];
  const next = (): string =>
    `${state} <= ${random.oneIn(2) ? random.pick(...names) : `${state}.${random.pick(...steps)}`};`;
  draft.add(
    `typedef enum logic [3:0] {${members.join(', ')}} ${type};`,
    `${type} ${state} = ${random.pick(...names)};`,
  );
  const arms = [`${names[0]}: ${next()}`, `${names[1]}: if (${reads.condition()}) ${next()}`, `default: ${next()}`];
  clocked(
    draft,
    `if (${reads.condition()}) ${state} <= ${state}.next();`,
    `else case (${state})`,
    indent(arms),
    'endcase',
  );
  draft.share({ name: state, text: type, width: 4 });
}

export function packedStructures(draft: Draft): void {
  const { random, isIcarus } = draft;
  const reads = new Expressions(draft);
  const [type, members] = [draft.name('type'), membersOf(draft)];
  const width = members.reduce((sum, member) => sum + member.width, 0);
  draft.add(`typedef struct packed ${isIcarus ? '' : random.pick('', 'signed ')}${bodyOf(members)} ${type};`);
  const whole = draft.declare({ text: type, width });
  const fields = members.map((member) => ({ ...member, name: `${whole.name}.${member.name}` }));
  const pattern = random.pick(
    `'{${members.map(() => reads.operand()).join(', ')}}`,
    `'{${members[1].name}: ${reads.operand()}, default: '1}`,
  );
  const field = random.pick(...fields);
  combinational(
    draft,
    [whole],
    isIcarus ? '' : `if (${reads.condition()}) ${whole.name} = ${pattern};`,
    `if (${reads.condition()}) ${random.pick(...fields).name} = ${reads.any()};`,
    `${field.name}${isIcarus ? '' : reads.movingSelect(field)} = ${reads.any()};`,
  );
  draft.share(whole, ...fields.map((each) => ({ ...each, range: isIcarus ? undefined : each.range })));
}

export function packedUnions(draft: Draft): void {
  const reads = new Expressions(draft);
  const type = draft.name('type');
  draft.add(
    `typedef union packed { logic [11:0] flat; logic [2:0][3:0] digits; struct packed { logic [4:0] high; logic [6:0] low; } halves; } ${type};`,
  );
  const { name } = draft.declare({ text: type, width: 12 });
  draft.add(
    `always_comb ${block(`${name}.flat = ${reads.waking()};`, `${name}.digits[${reads.index(0, 3)}] = ${reads.any()};`)}`,
  );
  draft.observe(`${name}.halves.${draft.random.pick('high', 'low')}`, 7);
}

export function packedArrays(draft: Draft): void {
  const { random, isIcarus } = draft;
  const reads = new Expressions(draft);
  const [count, width] = [random.pick(2, 3, 4), random.pick(2, 3, 4)];
  const [outer, inner] = [count, width].map((length) => (isIcarus ? [length - 1, 0] : draft.range(length)));
  const low = Math.min(...outer);
  const whole = register(draft, { text: `logic [${outer.join(':')}][${inner.join(':')}]`, width: count * width });
  const element = (): string => `${whole.name}[${reads.index(low, count)}]`;
  const bit = (): string => `${whole.name}[${low + random.below(count)}][${reads.index(Math.min(...inner), width)}]`;
  clocked(draft, `${element()} <= ${reads.any()};`, `if (${reads.condition()}) ${bit()} <= ${reads.any()};`);
  draft.observe(`{${element()}, ${bit()}}`, width + 1);
  draft.share(whole);
}

export function unpackedStructures(draft: Draft): void {
  const { random } = draft;
  const reads = new Expressions(draft);
  const [type, members, now, next] = [draft.name('type'), membersOf(draft), draft.name('v'), draft.name('v')];
  const fieldsOf = (whole: string): Value[] =>
    members.map((member) => ({ ...member, name: `${whole}.${member.name}` }));
  draft.add(`typedef struct ${bodyOf(members)} ${type};`, `${type} ${now}, ${next};`);
  draft.add(`initial ${block(fieldsOf(now).map(({ name, width }) => `${name} = ${reads.literal(width)};`))}`);
  const changes = times(
    2,
    () => `if (${reads.condition()}) ${random.pick(...fieldsOf(next)).name} = ${reads.with(...fieldsOf(now)).any()};`,
  );
  draft.add(`always_comb ${block(`${next} = ${now};`, changes)}`);
  clocked(draft, `${now} <= ${next};`);
  draft.share(...fieldsOf(now));
}

/** Whole arrays are assigned by position, whatever their indices are. */
export function unpackedArrays(draft: Draft): void {
  const { random } = draft;
  const reads = new Expressions(draft);
  const [element, count] = [draft.vector(random.pick(3, 5, 8)), random.pick(2, 3, 4)];
  const [source, copy] = times(2, () => ({
    name: draft.name('array'),
    range: draft.range(count, random.pick(0, 1, 3)),
  }));
  for (const { name, range } of [source, copy]) draft.add(`${element.text} ${name} [${range.join(':')}];`);
  const item = (): string => `${random.pick('u', 's')}${element.width} ^ ${reads.literal(element.width)}`;
  const pattern = random.pick(`'{${times(count, item).join(', ')}}`, `'{default: ${item()}}`, `'{${count}{${item()}}}`);
  const at = ({ name, range }: typeof source): string => `${name}[${reads.index(Math.min(...range), count)}]`;
  draft.add(`always_comb ${block(`${source.name} = ${pattern};`, `${at(source)} = ${reads.any()};`)}`);
  draft.add(`assign ${copy.name} = ${source.name};`);
  draft.observe(at(copy), element.width);
  computed(draft, [draft.type()], ([sum]) => [
    `foreach (${copy.name}[k]) ${sum.name} = (${sum.name} << 1) + ${copy.name}[k] + k;`,
  ]);
}

/**
 * Icarus 11 mishandles negative bounds, and lets an index that is out of range in one of two dimensions spill over. It
 * also drops the sign of an address, which does no harm once adding 0 has widened that to 32 bits.
 */
export function memories(draft: Draft): void {
  const { random, isIcarus } = draft;
  const reads = new Expressions(draft);
  const word = draft.value(draft.vector(random.pick(3, 5, 8)), 'memory');
  const shape = times(random.pick(1, 1, 2), () => ({ low: random.pick(0, 0, 1, 3), count: random.pick(2, 3, 4, 5) }));
  const index = (low: number, count: number): string =>
    shape.length === 1 ? `${reads.looseIndex(low, count)} + 0` : reads.index(low, count);
  const address = (): string => word.name + shape.map(({ low, count }) => `[${index(low, count)}]`).join('');
  draft.add(
    `${word.text} ${word.name} ${shape.map(({ low, count }) => `[${draft.range(count, low).join(':')}]`).join('')};`,
  );
  if (!isIcarus || random.oneIn(2)) {
    const loops = shape.map(({ low, count }, at) => `for (int k${at} = ${low}; k${at} < ${low + count}; k${at}++)`);
    const value = `${shape.map((_, at) => `k${at} * ${1 + random.below(9)}`).join(' + ')} + ${random.below(99)}`;
    draft.add(`initial ${loops.join(' ')} ${word.name}${shape.map((_, at) => `[k${at}]`).join('')} = ${value};`);
  }
  const part = (): string => random.pick('', '', reads.fixedSelect(word), reads.movingSelect(word));
  const writes = times(random.below(3), () => `if (${reads.condition()}) ${address()}${part()} <= ${reads.any()};`);
  const output = register(draft, draft.vector());
  clocked(draft, writes, `${output.name} <= ${address()};`);
  draft.observe(output.name, output.width);
  // In a continuous assignment, Icarus 11 cannot select from two dimensions.
  const read = address() + random.pick('', reads.fixedSelect(word));
  if (shape.length === 1) return draft.observe(read, word.width);
  const copy = draft.declare(draft.vector());
  combinational(draft, [copy], `${copy.name} = ${read};`);
  draft.observe(copy.name, copy.width);
}
