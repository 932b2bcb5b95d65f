import { block, indent, lines, times, type Value } from './draft.ts';
import type { Expressions, Sign } from './expressions.ts';

export interface Context {
  readonly reads: Expressions;
  /** What is written with `=`, and what with `<=`. */
  readonly blocking: readonly Value[];
  readonly nonBlocking?: readonly Value[];
  /** Statements that leave an enclosing block, loop or subroutine. */
  readonly exits?: readonly string[];
  /** Those that would also leave a scope that lies in between. */
  readonly farExits?: readonly string[];
  /** Whether some values are `x`. Icarus 11 drops an `x` above the target's width in `+=` and its kin. */
  readonly hasUnknowns?: boolean;
  /** Further statements to choose from, such as calls. */
  readonly extras?: readonly ((reads: Expressions) => string)[];
}

type Form = (context: Context, depth: number) => string;

/** Icarus 11 corrupts its memory if a jump leaves two scopes on its way. */
function inScope(context: Context, ...exits: string[]): Context {
  const { reads, exits: near = [], farExits = [] } = context;
  return { ...context, exits, farExits: reads.draft.isIcarus ? near : [...near, ...farExits] };
}

function assignment({ reads, blocking, nonBlocking = [], hasUnknowns }: Context): string {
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
  return random.pick(...forms, ...forms, ...(peers === blocking && !hasUnknowns ? updates : []))();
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
  // Neither simulator makes a whole `case` unsigned when one of its expressions is, so they all agree in sign.
  const sign = random.pick<Sign>('unsigned', wild ? 'unsigned' : 'signed');
  const label = (): string => {
    if (isInside) return random.pick(reads.pattern(width, '?'), `[${random.below(3)}:${2 + random.below(4)}]`);
    return wild
      ? reads.pattern(width, wild)
      : random.pick(reads.literal(width, sign), reads.literal(undefined, sign), reads.small(sign));
  };
  const arms = times(1 + random.below(3), () => `${times(1 + random.below(2), label)}: ${statement(context, depth)}`);
  if (random.oneIn(2)) arms.splice(random.below(arms.length + 1), 0, `default: ${statement(context, depth)}`);
  const head = isInside ? `case (${reads.small('unsigned')}) inside` : `${keyword} (${reads.small(sign)})`;
  return lines(head, indent(arms), 'endcase');
};

const loop: Form = (context, depth) => {
  const { reads } = context;
  const { draft } = reads;
  const { random } = draft;
  const counter = draft.value({ text: 'int', width: 32, range: [31, 0] }, 'i');
  const [i, count] = [counter.name, 1 + random.below(3)];
  const jumps = draft.isIcarus ? [] : ['break;', 'continue;'];
  const inner = { ...inScope(context, ...jumps), reads: reads.with(counter) };
  const withCounter = (text: string): string =>
    `begin : ${draft.name('scope')}\n${indent(`int ${i};`, `${i} = 0;`, text)}\nend`;
  // Verilator 5.006 copies the body of a `do`, names and jumps included, so there it is one assignment.
  const turn = (): string => block(`${i}++;`, statement(inner, depth));
  return random.pick(
    () => `for (int ${i} = 0; ${i} < ${count}; ${i}++) ${body(inner, depth)}`,
    () => `for (int ${i} = ${count}; ${i} >= -1; ${i} -= 2) ${body(inner, depth)}`,
    () => `repeat (${count}) ${body({ ...inner, reads }, depth)}`,
    () => withCounter(`while (${i} < ${count} && (${reads.condition()})) ${turn()}`),
    () => withCounter(`do ${draft.isIcarus ? turn() : block(`${i}++;`, assignment(inner))} while (${i} < ${count});`),
  )();
};

const disabled: Form = (context, depth) => {
  const { reads } = context;
  const name = reads.draft.name('scope');
  const inner = inScope(context, `disable ${name};`);
  const parts = [statement(inner, depth), `if (${reads.condition()}) disable ${name};`, statement(inner, depth)];
  return `begin : ${name}\n${indent(parts)}\nend`;
};

function body(context: Context, depth: number): string {
  return block(times(1 + context.reads.draft.random.below(2), () => statement(context, depth)));
}

export function statement(context: Context, depth: number): string {
  const { reads, extras = [] } = context;
  const exits = [...(context.exits ?? []), ...(context.farExits ?? [])];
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
