/** The pattern file: comment lines, and then input bits, a space and the expected output bits. */
import type { Pattern } from '../../analyses/atpg/circuit.ts';
import type { Column, ScanModel } from '../../analyses/atpg/scan-model.ts';
import { type FaultSimulator, LANES } from '../../analyses/atpg/simulation.ts';
import { readText } from '../../formats/text-file.ts';
import { commentText } from '../../formats/verilog/names.ts';
import type { Lit } from '../../model/aig/aig.ts';
import { InputError, type Place } from '../../model/errors.ts';

export const PATTERNS_HEADER = '# Written by gateproof atpg.';

/** For each pattern, the values of some literals. One that is missing is `x`. */
export function valuesOn(
  simulator: FaultSimulator,
  patterns: readonly Pattern[],
  lits: readonly (Lit | undefined)[],
): string[] {
  return patterns.map((_, number) => {
    if (number % LANES === 0) simulator.loadPatterns(patterns.slice(number, number + LANES));
    return lits.map((lit) => (lit === undefined ? 'x' : (simulator.wordOf(lit) >>> number) & 1)).join('');
  });
}

export function formatPatterns(
  { netlist, inputs, outputs }: ScanModel,
  patterns: readonly Pattern[],
  responses: readonly string[],
): string {
  const namesOf = (columns: readonly Column[]): string => commentText(columns.map(({ name }) => name).join(' '));
  const scan =
    netlist.registers.length > 0
      ? [`# The last ${netlist.registers.length} of each are flip-flops: their state, and what they take next.`]
      : [];
  const lines = patterns.map((pattern, number) => `${pattern.join('')} ${responses[number]}`);
  return [
    PATTERNS_HEADER,
    `# circuit: ${commentText(netlist.name)}`,
    `# inputs: ${namesOf(inputs)}`,
    `# outputs: ${namesOf(outputs)}`,
    ...scan,
    ...lines,
    '',
  ].join('\n');
}

export interface GivenPattern {
  readonly pattern: Pattern;
  /** An `x` is not compared. */
  readonly expected?: string;
  readonly place: Place;
}

function checkOrder(listed: string, columns: readonly Column[], place: Place): void {
  const [theirs, ours] = [listed.trim().split(/\s+/), columns.map(({ name }) => name)];
  if (theirs.join(' ') !== ours.join(' ') && theirs.toSorted().join(' ') === ours.toSorted().join(' '))
    throw new InputError('these are not in the order of their declaration', {
      place,
      hint: 'the bits of each pattern must be in that order',
    });
}

export function readPatterns(file: string, { inputs, outputs }: ScanModel): GivenPattern[] {
  const given = readText(file)
    .split('\n')
    .flatMap((text, index): GivenPattern[] => {
      const named = /^#\s*(in|out)puts:(.*)/.exec(text);
      if (named) checkOrder(named[2], named[1] === 'in' ? inputs : outputs, { file, line: index + 1, text });
      const [bits, expected, extra] = text.split('#', 1)[0].trim().toLowerCase().split(/\s+/) as (string | undefined)[];
      const place = { file, line: index + 1, text };
      const refuse = (message: string): never => {
        throw new InputError(message, {
          place,
          hint: 'a line has the input bits, and then perhaps a space and the output bits',
        });
      };
      if (!bits) return [];
      if (extra !== undefined) refuse('this line has more than two words');
      if (/[^01]/.test(bits) || /[^01x]/.test(expected ?? ''))
        refuse('an input must be 0 or 1, and an output 0, 1 or x');
      if (bits.length !== inputs.length)
        refuse(`there are ${bits.length} input bits, and the circuit has ${inputs.length}`);
      if (expected !== undefined && expected.length !== outputs.length)
        refuse(`there are ${expected.length} output bits, and the circuit has ${outputs.length}`);
      return [{ pattern: Uint8Array.from(bits, Number), expected, place }];
    });
  if (given.length === 0) throw new InputError('the file has no pattern', { place: { file } });
  return given;
}
