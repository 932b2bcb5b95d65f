import { block, indent, lines, times, type Value } from './draft.ts';
import type { Expressions, Sign } from './expressions.ts';

export interface Context {
  readonly reads: Expressions;
  /** What is written with `=`, and what with `<=`. */
  readonly blocking: readonly Value[];
  readonly nonBlocking?: readonly Value[];
  /** Statements that leave an enclosing block, loop or subroutine. */
  readonly exits?: readonly string[];
  /** Further statements to choose from, such as calls. */
  readonly extras?: readonly ((reads: Expressions) => string)[];
}

type Form = (context: Context, depth: number) => string;

function assignment({ reads, blocking, nonBlocking = [] }: Context): string {
  const { random } = reads.draft;
  const target = random.pick(...blocking, ...nonBlocking);
  const peers = blocking.includes(target) ? blocking : nonBlocking;
  const other = random.pick(...peers);
  const plain = (left: string): string => `${left} ${peers === blocking ? '=' : '<='} ${reads.assigned()};`;
  const forms = [
    () => plain(target.name),
    () => plain(target.name + reads.fixedSelect(target)),
    () => plain(target.name + reads.movingSelect(target, true)),
    () => plain(other === target ? target.name : `{${target.name}${reads.fixedSelect(target)}, ${other.name}}`),
  ];
  // Icarus 11 converts the count in `<<=` and its kin to the target's width, so the count is unsigned and fits.
  const shifts = target.width < 3 ? [] : ['<<=', '>>=', '>>>='];
  const updates = [
    () => `${target.name} ${random.pick('+=', '-=', '&=', '|=', '^=')} ${reads.any()};`,
    () => `${target.name} ${random.pick('*=', ...shifts)} ${reads.small('unsigned')};`,
    () => random.pick(`${target.name}++;`, `${target.name}--;`, `++${target.name};`),
  ];
  return random.pick(...forms, ...forms, ...(peers === blocking ? updates : []))();
}

const conditional: Form = (context, depth) => {
  const { reads } = context;
  const otherwise = reads.draft.random.oneIn(2) ? ` else ${body(context, depth)}` : '';
  return `if (${reads.condition()}) ${body(context, depth)}${otherwise}`;
};

const selection: Form = (context, depth) => {
  const { reads } = context;
  const { random, isIcarus } = reads.draft;
  const [keyword, wild] = random.pick(['case', ''], ['case', ''], ['casez', '?z'], ['casex', '?xz']);
  const isInside = !isIcarus && random.oneIn(4);
  const width = random.pick(2, 3);
  // Icarus 11 does not make a whole `case` unsigned when one of its expressions is, so there they all agree.
  const sign = isIcarus ? random.pick<Sign>('unsigned', wild ? 'unsigned' : 'signed') : undefined;
  const label = (): string => {
    if (isInside) return random.pick(reads.pattern(width, '?'), `[${random.below(3)}:${2 + random.below(4)}]`);
    return wild
      ? reads.pattern(width, wild)
      : random.pick(reads.literal(width, sign), reads.literal(undefined, sign), reads.small(sign));
  };
  const arms = times(1 + random.below(3), () => `${times(1 + random.below(2), label)}: ${statement(context, depth)}`);
  if (random.oneIn(2)) arms.splice(random.below(arms.length + 1), 0, `default: ${statement(context, depth)}`);
  const head = isInside ? `case ($unsigned(${reads.small()})) inside` : `${keyword} (${reads.small(sign)})`;
  return lines(head, indent(arms), 'endcase');
};

const loop: Form = (context, depth) => {
  const { reads, exits = [] } = context;
  const { draft } = reads;
  const { random } = draft;
  const counter = draft.value({ text: 'int', width: 32, range: [31, 0] }, 'i');
  const [i, count] = [counter.name, 1 + random.below(3)];
  const inner = { ...context, reads: reads.with(counter), exits: draft.isIcarus ? exits : [...exits, 'break;'] };
  const counted = { ...inner, exits: draft.isIcarus ? exits : [...inner.exits, 'continue;'] };
  const withCounter = (text: string): string =>
    `begin : ${draft.name('scope')}\n${indent(`int ${i};`, `${i} = 0;`, text)}\nend`;
  const turn = (): string => block(`${i}++;`, statement(inner, depth));
  return random.pick(
    () => `for (int ${i} = 0; ${i} < ${count}; ${i}++) ${body(counted, depth)}`,
    () => `for (int ${i} = ${count}; ${i} >= -1; ${i} -= 2) ${body(counted, depth)}`,
    () => `repeat (${count}) ${body({ ...counted, reads }, depth)}`,
    () => withCounter(`while (${i} < ${count} && (${reads.condition()})) ${turn()}`),
    () => withCounter(`do ${draft.isIcarus ? turn() : block(`${i}++;`, assignment(inner))} while (${i} < ${count});`),
  )();
};

const disabled: Form = (context, depth) => {
  const { reads, exits = [] } = context;
  const name = reads.draft.name('scope');
  const inner = { ...context, exits: [...exits, `disable ${name};`] };
  const parts = [statement(inner, depth), `if (${reads.condition()}) disable ${name};`, statement(inner, depth)];
  return `begin : ${name}\n${indent(parts)}\nend`;
};

function body(context: Context, depth: number): string {
  return block(times(1 + context.reads.draft.random.below(2), () => statement(context, depth)));
}

export function statement(context: Context, depth: number): string {
  const { reads, exits = [], extras = [] } = context;
  const { random } = reads.draft;
  if (exits.length > 0 && random.oneIn(5)) return `if (${reads.condition()}) ${random.pick(...exits)}`;
  if (extras.length > 0 && random.oneIn(3)) return random.pick(...extras)(reads);
  if (depth === 0 || random.oneIn(3)) return assignment(context);
  return random.pick(
    conditional,
    conditional,
    conditional,
    selection,
    selection,
    loop,
    loop,
    disabled,
  )(context, depth - 1);
}

export const statements = (context: Context, depth = 2): string[] =>
  times(1 + context.reads.draft.random.below(2), () => statement(context, depth));
