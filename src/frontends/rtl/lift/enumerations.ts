/** The names of an enumeration's values, which Yosys does not keep. They are only ever shown. */
import { findOutside, split, unwrap } from '../../systemverilog/source/brackets.ts';
import type { Declaration, Scope } from '../../systemverilog/source/scope.ts';
import { nameOf, textOf, type Tokens } from '../../systemverilog/source/token.ts';

const MAX_TYPEDEFS = 16;
const MAX_VALUE_TOKENS = 32;
const PREFIXES: Readonly<Record<string, string>> = { b: '0b', o: '0o', d: '', h: '0x' };

function numberOf(text: string): bigint | undefined {
  const [, base = 'd', digits] =
    /^(?:\d*'s?([bodh])|'(?=0$))?([\da-f]+)$/.exec(text.replace(/[\s_]/g, '').toLowerCase()) ?? [];
  try {
    return digits === undefined ? undefined : BigInt(PREFIXES[base] + digits);
  } catch {
    return undefined;
  }
}

/** Numbers and earlier members, with one `+`, `|` or `<<` between them. */
function valueOf(written: Tokens, known: ReadonlyMap<string, bigint>): bigint | undefined {
  if (written.length > MAX_VALUE_TOKENS) return undefined;
  const tokens = unwrap(written);
  const at = findOutside(tokens, '|', '<<', '+');
  if (at < 0) return known.get(textOf(tokens)) ?? numberOf(textOf(tokens));
  const [left, right] = [tokens.slice(0, at), tokens.slice(at + 1)].map((side) =>
    split(side, '|', '<<', '+').length === 1 ? valueOf(side, known) : undefined,
  );
  if (left === undefined || right === undefined) return undefined;
  return tokens[at].text === '+'
    ? left + right
    : tokens[at].text === '|'
      ? left | right
      : right < 1024n
        ? left << right
        : undefined;
}

/** A member whose value is not plain has no name here, and nor have those that count on from it. */
function labelsIn(members: Tokens): Record<string, string> {
  const values = new Map<string, bigint>();
  let next: bigint | undefined = 0n;
  for (const [name, equals, ...rest] of split(members, ',')) {
    const value: bigint | undefined =
      equals === undefined ? next : equals.text === '=' ? valueOf(rest, values) : undefined;
    if (name !== undefined && value !== undefined) values.set(nameOf(name), value);
    next = value === undefined ? undefined : value + 1n;
  }
  return Object.fromEntries([...values].map(([name, value]) => [String(value), name]));
}

export function labelsOf(declared: Declaration, declaredIn: Scope): Record<string, string> | undefined {
  let [declaration, scope]: [Declaration | undefined, Scope | undefined] = [declared, declaredIn];
  for (let steps = 0; steps < MAX_TYPEDEFS && declaration?.type && scope; steps++) {
    const type: NonNullable<Declaration['type']> = declaration.type;
    if ('members' in type) return labelsIn(type.members);
    scope = type.from === undefined ? scope.lookUp(type.name) : scope.packageNamed(type.from);
    declaration = scope?.declarations.findLast(
      ({ name, hasDimensions }) => nameOf(name) === type.name && !hasDimensions,
    );
  }
  return undefined;
}
