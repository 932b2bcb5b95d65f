/** The shape of a timing description, which gives both its type and its check. */
import * as v from 'valibot';

const MAX_CYCLES = 10_000;
const MAX_NESTING = 8;
const NOT_A_FIELD = 'is not a field';
const MISSING = 'is missing';

const isObject = (input: unknown): input is object =>
  typeof input === 'object' && input !== null && !Array.isArray(input);

type Fields<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>>;

/** An object with these fields and no others. */
const fields = <Entries extends v.ObjectEntries>(entries: Entries): v.GenericSchema<unknown, Fields<Entries>> =>
  v.pipe(
    v.custom(isObject, 'must be an object'),
    v.strictObject(entries, ({ expected }) => (expected === 'never' ? NOT_A_FIELD : MISSING)),
  );

/** How an instruction lies in the memory's words. */
export type Fetch = keyof ByFetch;

type ByFetch = Readonly<Record<'aligned' | 'short' | 'split', Cycles>> & { readonly alignedBeforeLong?: Cycles };

/** TypeScript infers no recursive type, so this one is written out, and the compiler holds its schema to it. */
export type Cycles =
  | number
  | readonly Cycles[]
  | { readonly next: ByFetch }
  | { readonly following: ByFetch }
  | { readonly amount: readonly Cycles[] };

const COUNT = v.message(
  v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_CYCLES)),
  `must be a whole number from 0 to ${MAX_CYCLES}, a list or a table`,
);

function cyclesAt(nesting: number): v.GenericSchema<unknown, Cycles> {
  if (nesting > MAX_NESTING) return v.never(`is nested more than ${MAX_NESTING} deep`);
  const part = cyclesAt(nesting + 1);
  const byFetch = fields({ aligned: part, short: part, split: part, alignedBeforeLong: v.optional(part) });
  const byAmount = v.pipe(v.array(part, 'must be a list of 32'), v.length(32, 'must be a list of 32'));
  const ambiguous = v.never("must have one of 'next', 'following' and 'amount'");
  // Choosing by the input, where a union would try each form, reports the fault of the form that was meant.
  return v.lazy((input): v.GenericSchema<unknown, Cycles> => {
    if (Array.isArray(input)) return v.array(part);
    if (!isObject(input)) return COUNT;
    const kinds = ['next', 'following', 'amount'].filter((kind) => kind in input);
    if (kinds.length > 1 || Object.keys(input).length === 0) return ambiguous;
    if ('amount' in input) return fields({ amount: byAmount });
    return 'following' in input ? fields({ following: byFetch }) : fields({ next: byFetch });
  });
}

const CYCLES = cyclesAt(0);
const PORT = v.message(v.pipe(v.string(), v.nonEmpty()), "must be the end of a port's name");

const FIXED_FIELDS = {
  description: v.optional(v.unknown()),
  bus: fields(v.entriesFromList(['valid', 'ready', 'address', 'writeData', 'writeStrobes', 'readData', 'fetch'], PORT)),
  start: CYCLES,
  beforeAccess: CYCLES,
  afterAccess: CYCLES,
};

export interface CoreTiming extends Readonly<Fields<typeof FIXED_FIELDS>> {
  /** By group of instructions. The core cannot run a group that is missing. */
  readonly cycles: Readonly<Record<string, Cycles | undefined>>;
}

export type BusRole = keyof CoreTiming['bus'];

/** `groups` are those of the instruction set. */
export function coreSchema(groups: readonly string[]): v.GenericSchema<unknown, CoreTiming> {
  const cycles = fields({ ...v.entriesFromList(groups, v.optional(CYCLES)), branch: CYCLES, takenBranch: CYCLES });
  return fields({ ...FIXED_FIELDS, cycles });
}

/** The fault to report, and the names that lead to it. A misspelt field is also a missing one, and comes first. */
export function faultOf(issues: readonly v.GenericIssue[]): { path: string[]; problem: string } {
  const { path = [], message } = issues.find((issue) => issue.message === NOT_A_FIELD) ?? issues[0];
  const names = path.flatMap(({ key }) => (typeof key === 'string' ? [key] : []));
  return message === MISSING
    ? { path: names.slice(0, -1), problem: `lacks '${names.at(-1)}'` }
    : { path: names, problem: message };
}
