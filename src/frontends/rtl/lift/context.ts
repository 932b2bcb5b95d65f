import type { ClockEvent } from '../../sva/clock-event.ts';
import type { Operand } from '../../sva/operands.ts';
import { code } from '../../systemverilog/source/lexer.ts';
import { MAX_TOKENS } from '../../systemverilog/source/preprocessor.ts';
import type { Scope } from '../../systemverilog/source/scope.ts';
import { defaultIn, type Site } from '../../systemverilog/source/templates.ts';
import { errorAt, nameOf, type Span, type Token, type Tokens } from '../../systemverilog/source/token.ts';
import { type ClockSlot, FIELD_BITS, MAGIC, PREFIX, type Probe } from '../probe.ts';

const MAX_EXPANSION_DEPTH = 64;

/** How a design is read to be compared with another. */
export interface Comparison {
  /** Whether to make an `x` of what a `case` assigns when it breaks its claim to be full or parallel. */
  readonly trustsClaims?: boolean;
  /** Whether an `x` is some real value, which `=== 'x` may take for anything. */
  readonly isSilicon?: boolean;
}

/** What lifting gathers from the whole design. */
export class Collector {
  readonly probes: Probe[] = [];
  /** The names of all functions, tasks and `let`s, which may read what their arguments do not show. */
  readonly subroutines = new Set<string>();
  /** Variables that a subroutine assigns although they are not its own. */
  readonly assignedBySubroutines = new Set<string>();
  /** Functions that hold an assertion, or assign something outside themselves. */
  readonly effectfulFunctions = new Set<string>();
  /** Subroutines that hold an assertion, or call one that does. */
  readonly assertingSubroutines = new Set<string>();
  /** Functions whose static variables carry a value from one call to the next. */
  readonly statefulFunctions = new Set<string>();
  /** Every name that is somewhere declared as an unpacked array, or as a type of one. */
  readonly arrays = new Set<string>();
  readonly comparison?: Comparison;
  /** The keywords of the `case` statements whose claims were made don't-cares. */
  readonly trustedClaims: Token[] = [];
  #names = 0;
  #expanded = 0;

  constructor(comparison?: Comparison) {
    this.comparison = comparison;
  }

  add(probe: Probe): number {
    return this.probes.push(probe) - 1;
  }

  fresh(span: Span, purpose: string): Token {
    return code(span)`${PREFIX}${purpose}${this.#names++}`[0];
  }

  charge(use: Token, tokens: Tokens, depth: number): void {
    if (depth > MAX_EXPANSION_DEPTH) {
      const hint = 'recursive declarations are not supported';
      throw errorAt(use, `'${nameOf(use)}' is expanded more than ${MAX_EXPANSION_DEPTH} levels deep`, hint);
    }
    this.#expanded += tokens.length + 16;
    if (this.#expanded > MAX_TOKENS) throw errorAt(use, `the assertions expand to more than ${MAX_TOKENS} tokens`);
  }
}

/** Where a piece of source stands. */
export interface Context extends Site {
  readonly collector: Collector;
  /** The clock of the enclosing procedure. */
  readonly procedureClock?: Tokens;
  /** Whether this is the condition of an immediate assumption. */
  readonly inAssumption?: boolean;
  /** Makes an expression read the values from before the time step, whatever the procedure has assigned since. */
  sampled(tokens: Tokens): Tokens;
}

/** The context of an item of `scope`. What it declares goes to `declarations`. */
export const contextOf = (collector: Collector, scope: Scope, declarations: Tokens[]): Context => ({
  collector,
  scope,
  clock: scope.inherited((outer) => defaultIn(outer, outer.defaultClock)),
  declare: (tokens) => declarations.push(tokens),
  fresh: (span, purpose) => collector.fresh(span, purpose),
  charge: (use, tokens, depth) => collector.charge(use, tokens, depth),
  sampled: (tokens) => tokens,
});

export function addClock(operands: Operand[], { edge, signal, gate }: ClockEvent): ClockSlot {
  return {
    edge,
    signal: operands.push({ role: 'bits', tokens: code(signal[0])`1'(${signal})` }) - 1,
    gate: gate && operands.push({ role: 'boolean', tokens: gate }) - 1,
  };
}

const COUNT_BITS = 64;

/** The vector that `probe.ts` describes. */
export function probeVector(span: Span, probe: number, operands: readonly Operand[], anchor: string): Tokens {
  const values = operands.toReversed().flatMap(({ role, tokens }) => {
    const write = code(tokens[0] ?? span);
    if (role === 'boolean') return write`(|(${tokens})), ${FIELD_BITS}'d1,`;
    if (role === 'count') return write`${COUNT_BITS}'($bits(${tokens})'(${tokens})), ${FIELD_BITS}'d${COUNT_BITS},`;
    return write`${tokens}, ${FIELD_BITS}'($bits(${tokens})),`;
  });
  return code(span)`{${values} ${FIELD_BITS}'d${probe}, ${MAGIC.length}'b${MAGIC}, ${anchor}}`;
}
