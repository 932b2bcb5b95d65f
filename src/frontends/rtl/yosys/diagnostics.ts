import { stripVTControlCharacters } from 'node:util';
import { InputError, located, type Place } from '../../../model/errors.ts';
import type { PrintedSource } from '../../systemverilog/source/printer.ts';
import { placeOf } from '../../systemverilog/source/token.ts';
import { MAX_OPERAND_BITS } from '../lift/bit-functions.ts';
import { SOURCE_FILE } from './run.ts';

const POSITION = new RegExp(`${SOURCE_FILE.replace('.', '\\.')}:(\\d+)[:.](\\d+)`);

/** The user's place for the first position in `text`, which is a message or a `src` attribute. */
export function placeIn(text: string, source: PrintedSource): Place | undefined {
  const match = POSITION.exec(text);
  const token = match && source.tokenAt(Number(match[1]), Number(match[2]));
  return token ? placeOf(token) : undefined;
}

/** Warnings that point at a likely slip, or at something that is left out. The others are about style. */
const WORTH_PASSING_ON =
  /implicit-net|will not be synthesized|index-oob|range-oob|range-width-oob|doesn't match the range/;

export function warningsIn(log: string, source: PrintedSource): string[] {
  const warnings = stripVTControlCharacters(log)
    .split('\n')
    .filter(
      (line) => line.includes(' warning: ') && WORTH_PASSING_ON.test(line) && !line.includes('non-edge sensitivity'),
    )
    .map((line) => located(placeIn(line, source), line.replace(/^.*? warning: /, '').replace(/ \[-W.*\]$/, '')));
  return [...new Set(warnings)];
}

/** The first error in the log of a failed run. `fallback` is its place if it has none. */
export function errorIn(log: string, source: PrintedSource, fallback: Place): InputError {
  const lines = stripVTControlCharacters(log).split('\n');
  const at = lines.findIndex((line) => /^(?:\S+: )?error: /.test(line));
  if (at < 0) {
    const reason = lines.find((line) => line.includes('ERROR: '))?.replace(/^.*?ERROR: /, '') ?? 'no reason given';
    const place = placeIn(lines.find((line) => line.startsWith('Source line')) ?? '', source) ?? fallback;
    const isUnsupported = reason.startsWith('Feature unimplemented');
    if (/^(?:Abort|Assert) /.test(reason)) {
      const hint =
        'known causes are an edge of a vector, and a task output that is bound to a variable of another width';
      return new InputError('something in this design is not supported, and Yosys does not say where', { place, hint });
    }
    return new InputError(
      isUnsupported ? 'this construct is not supported' : `the design could not be elaborated: ${reason}`,
      { place },
    );
  }
  const place = placeIn(lines[at], source) ?? fallback;
  const message = lines[at].replace(/^.*?error: /, '').replace(/ \[-[W-].*\]$| \((?:ignore|override) .*\)$/, '');
  if (message.includes("'$fatal'"))
    return new InputError(`a value wider than ${MAX_OPERAND_BITS} bits cannot be counted or matched`, { place });
  if (/asynchronous load|any signal from the event list/.test(message)) {
    const hint = "make the whole procedure one 'if (!rst_n) … else …', and put assertions into its branches";
    return new InputError('this shape of asynchronous reset is not supported', { place, hint });
  }
  const note = /^(?:\S+: )?note: (.*)/.exec(lines[at + 1] ?? '')?.[1];
  const notePlace = placeIn(lines[at + 1] ?? '', source);
  const hint = note && !note.includes("'--") ? located(notePlace, note) : undefined;
  return new InputError(message, { place, hint });
}
