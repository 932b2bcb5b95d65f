import { type Draft, times } from '../draft.ts';
import { Expressions } from '../expressions.ts';
import { computed } from '../procedures.ts';

export function continuous(draft: Draft): void {
  const { random } = draft;
  const expression = new Expressions(draft).any(2 + random.below(2));
  if (random.oneIn(2)) {
    const net = draft.value(draft.vector(draft.width(), 'wire'));
    draft.add(`${net.text} ${net.name} = ${expression};`);
    return draft.share(net);
  }
  const targets = times(1 + random.below(2), () => draft.declare(draft.vector()));
  const names = targets.map(({ name }) => name);
  draft.add(`assign ${names.length > 1 ? `{${names}}` : names} = ${expression};`);
  draft.share(...targets);
}

export function arithmetic(draft: Draft): void {
  const { random, isIcarus } = draft;
  const narrow = (): string => random.pick('u3', 's3', 'u5', 's5', 'u8', 's8', 's2', new Expressions(draft).literal());
  const divisor = isIcarus ? narrow() : random.pick("(u5 | 5'd1)", "$signed({s3, 2'b10})");
  const forms = [
    `${narrow()} ${random.pick('/', '%')} ${divisor}`,
    `${narrow()} * ${narrow()} + ${narrow()}`,
    `${random.pick('u13', 's13', 'u33', 's33')} ${random.pick('<<', '>>', '>>>')} ${random.pick('u5', 's5', 'u8')}`,
  ];
  const power = `${random.pick('u3', 's3', 'u2', "3'd2", "-3'sd1")} ** ${random.pick('u2', 'u3', "2'd3")}`;
  draft.observe(random.pick(...forms, ...(isIcarus ? [power] : [])), random.pick(3, 8, 11));
}

export function wildcards(draft: Draft): void {
  const reads = new Expressions(draft);
  const { random } = draft;
  const width = random.pick(2, 3, 5);
  draft.observe(`u${width} ${random.pick('==?', '!=?')} ${reads.pattern(width, '?xz')}`, 1);
}

/** Reads that may be out of range, and so `x` in part. */
export function selects(draft: Draft): void {
  const reads = new Expressions(draft);
  const source = draft.declare(draft.vector(draft.random.pick(4, 5, 8)));
  draft.add(`assign ${source.name} = ${reads.waking()};`);
  for (let count = 0; count < 2; count++) draft.observe(source.name + reads.movingSelect(source, true), 3);
}

/** Only literals and ranges bring in an `x` here, and only operators that a simulator treats exactly see it. */
export function unknowns(draft: Draft): void {
  const { random } = draft;
  const reads = new Expressions(draft);
  const net = draft.name('v');
  const source = random.pick(
    `u1 ? u3 : ${reads.pattern(3, 'x')}`,
    `u3 ${random.pick('&', '|', '^')} ${reads.pattern(3, 'x')}`,
    'u5[u3 +: 3]',
  );
  draft.add(`wire [2:0] ${net} = ${source};`);
  draft.observe(`${net} ${random.pick('&', '|')} s3`, 3);
  draft.observe(`${net} ${random.pick('===', '!==')} ${random.pick(reads.pattern(3, 'x'), '$unsigned(s3)')}`, 1);
  draft.observe(`^${net} === 1'bx`, 1);
}

export function casts(draft: Draft): void {
  const { random, isIcarus } = draft;
  const reads = new Expressions(draft);
  const [type, name] = [draft.vector(), draft.name('type')];
  draft.add(`typedef ${type.text} ${name};`);
  const cast = (): string =>
    random.pick(String(1 + random.below(12)), ...(isIcarus ? [] : [name, 'int', 'byte', 'signed']));
  computed(draft, [{ ...type, text: name, meaning: type.text }, draft.type()], (targets) =>
    targets.map(
      ({ name }) =>
        `${name} = ${cast()}'(${reads.operand()} ${random.pick('+', '-')} ${reads.operand()}) + ${reads.small()};`,
    ),
  );
}

export function streams(draft: Draft): void {
  const { random } = draft;
  const [left, right] = [random.pick(3, 5, 8), random.pick(2, 5, 13)];
  const stream = (): string => random.pick('>>', '<<', '<<', `<< ${2 + random.below(4)}`, '<< byte');
  const whole = draft.declare(draft.vector(left + right));
  draft.add(`assign ${whole.name} = {${stream()} {u${left}, s${right}}};`);
  const parts = [left, right].map((width) => draft.declare(draft.vector(width)));
  draft.add(`always_comb {${random.pick('>>', '<<')} {${parts.map(({ name }) => name)}}} = ${whole.name};`);
  draft.share(whole, ...parts);
}
