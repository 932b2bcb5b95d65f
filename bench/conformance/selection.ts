/** The rule for which tests describe hardware. It looks only at their text, and never at what our reader accepts. */
import { isName, type Outline, type Span, within } from './outline.ts';
import type { Suite } from './suites.ts';
import { actionBlocks, isFailure, isPass } from './verdicts.ts';

const wordsIn = (list: string): RegExp => new RegExp(`^(${list.trim().split(/\s+/).join('|')})$`);

const REPORTS = wordsIn(String.raw`\$(display|write|strobe|monitor)[bho]? \$(info|warning|error|fatal)`);

/** Those that compute a value from the design, load a memory, or cannot affect the design at all. */
const PLAIN_SYSTEM_NAMES = wordsIn(String.raw`
  \$ \$root \$unit \$finish \$stop \$dump\w+ \$timeformat \$printtimescale \$monitor(on|off) \$readmem[bh]
  \$(un)?signed \$cast \$bits \$isunbounded \$typename \$sformatf? \$swrite[bho]?
  \$(left|right|low|high|increment|size|dimensions|unpacked_dimensions)
  \$(countbits|countones|onehot0?|isunknown) \$(past|rose|fell|stable|changed|sampled)
  \$(rtoi|itor|(short)?realtobits|bitsto(short)?real)
  \$(clog2|ln|log10|exp|sqrt|pow|floor|ceil|hypot|atan2|a?(sin|cos|tan)h?)`);

const STANDARD_DIRECTIVES = wordsIn(
  '`(timescale|default_nettype|resetall|(end)?celldefine|(no)?unconnected_drive|(begin|end)_keywords|line|pragma)',
);

const TESTBENCH_KEYWORDS = wordsIn(`
  class virtual mailbox semaphore process chandle program covergroup randomize randcase randsequence expect`);

const INDEX_TYPES = wordsIn(String.raw`\* string int integer byte shortint longint bit logic reg time`);

function hasDynamicData(outline: Outline): boolean {
  const { tokens } = outline;
  const types = new Set(outline.indicesOf(/^typedef$/).map((index) => tokens[outline.afterStatement(index) - 2]));
  return outline.indicesOf(/^\[$/).some((index) => {
    const [first, second] = [tokens[index + 1], tokens[index + 2]];
    if (first === ']' || (first === '$' && /^[\]:]$/.test(second))) return true;
    if (first === '*') return second === ']';
    return (INDEX_TYPES.test(first) || (isName(first) && types.has(first))) && second !== "'";
  });
}

/** Hardware waits only at the head of an `always`. A delay of 0, or in a non-blocking assignment, holds nothing up. */
function waits(outline: Outline): boolean {
  const { tokens } = outline;
  const conditions = outline
    .indicesOf(/^(assert|assume|cover|\$past|\$rose|\$fell|\$stable|\$changed)$/)
    .map((start) => ({ start, end: outline.afterCondition(start) }));
  const procedures = outline.procedures();
  const isWait = (index: number): boolean => {
    if (tokens[index] === '@') return !/^always(_ff)?$/.test(tokens[index - 1]);
    if (tokens[index] !== '#') return true;
    return tokens[index - 1] !== '<=' && (tokens[index + 1] !== '0' || tokens[index + 2] === '.');
  };
  return (
    outline.indicesOf(/^always$/).some((index) => tokens[index + 1] !== '@') ||
    outline
      .indicesOf(/^(@|##?|wait|wait_order)$/)
      .some((index) => within(procedures, index) && !within(conditions, index) && isWait(index))
  );
}

/** A test of action blocks lets its assertions fail on purpose, or counts their attempts. */
function isFailureReport(outline: Outline, { start, end }: Span, suite: Suite): boolean {
  const { tokens } = outline;
  let fails = false;
  for (let index = start + 1; index < end; index = outline.afterCall(index)) {
    if (!/^(\$\w+|begin|end|;)$/.test(tokens[index])) return false;
    fails ||= isFailure(outline, index, suite);
  }
  return tokens[start] === 'else' && fails;
}

function usesSimulatorServices(outline: Outline): boolean {
  const reports = outline.indicesOf(REPORTS).map((start) => ({ start, end: outline.afterCall(start) }));
  const specifies = outline
    .indicesOf(/^specify$/)
    .map((start) => ({ start, end: outline.tokens.indexOf('endspecify', start) }));
  return outline
    .indicesOf(/^\$/)
    .some((index) => !PLAIN_SYSTEM_NAMES.test(outline.tokens[index]) && !within([...reports, ...specifies], index));
}

/** Why a test is left out, if it is. The first reason that applies is given. */
export function reasonToSkip(outline: Outline, suite: Suite): string | undefined {
  const { tokens } = outline;
  const has = (pattern: RegExp): boolean => tokens.some((token) => pattern.test(token));
  const procedures = outline.procedures();
  const inProcedure = (index: number): boolean => within(procedures, index);
  if (!outline.indicesOf(/^\$/).some((index) => isPass(outline, index, suite) && inProcedure(index)))
    return 'never says that it has passed';
  if (has(TESTBENCH_KEYWORDS)) return 'classes, programs or other testbench constructs';
  if (outline.indicesOf(/^clocking$/).some((index) => !/^(default|global)$/.test(tokens[index - 1])))
    return 'classes, programs or other testbench constructs';
  if (has(/^"DPI/)) return 'DPI';
  if (has(/^(fork|event)$/)) return 'fork or named events';
  if (has(/^(force|release|deassign)$/) || outline.indicesOf(/^assign$/).some(inProcedure))
    return 'force or procedural assign';
  if (waits(outline)) return 'timed stimulus';
  if (hasDynamicData(outline)) return 'queues, dynamic or associative arrays';
  if (usesSimulatorServices(outline)) return 'files, time, random numbers or other services of a simulator';
  if (tokens.some((token) => token.startsWith('`') && !STANDARD_DIRECTIVES.test(token)))
    return 'directives outside the standard';
  if (has(/^"(1364-|VAMS)/)) return 'keywords that have no assertions';
  if (!actionBlocks(outline).every((block) => isFailureReport(outline, block, suite)))
    return 'action blocks that do more than report a failure';
  return undefined;
}

/**
 * Real and string variables are not hardware, and nor is formatting text, though real and string constants are. Tests
 * that have them are counted apart.
 */
export function hasRealsOrStrings(outline: Outline): boolean {
  const { tokens } = outline;
  const isVariable = (index: number): boolean =>
    !/^(parameter|localparam|specparam)$/.test(tokens[index - 1]) && tokens[index + 1] !== "'";
  return (
    outline.indicesOf(/^(real|shortreal|realtime|string)$/).some(isVariable) ||
    outline.indicesOf(/^\$(sformat|swrite|typename)/).length > 0
  );
}
