/** A task's log, in the shape that scripts expect of SymbiYosys's. */
import { formatPlace, InputError } from '../../model/errors.ts';

export function logLine(message: string, directory?: string): string {
  const now = new Date();
  const [minutes, seconds] = [now.getMinutes(), now.getSeconds()].map((part) => String(part).padStart(2, '0'));
  const time = `${String(now.getHours()).padStart(2)}:${minutes}:${seconds}`;
  return `SBY ${time} ${directory === undefined ? '' : `[${directory}] `}${message}`;
}

export function errorLines(error: unknown): string[] {
  if (!(error instanceof InputError))
    return [
      `ERROR: internal error: ${error instanceof Error ? error.message : String(error)}`,
      '  this is a fault in gateproof',
    ];
  const { message, place, hint } = error;
  return [
    `ERROR: ${place ? `${formatPlace(place)}: ` : ''}${message}`,
    ...(place?.text?.trim() ? [`  | ${place.text.trim().replaceAll('\t', ' ').slice(0, 160)}`] : []),
    ...(hint ? [`  hint: ${hint}`] : []),
    ...error.others.flatMap(errorLines),
  ];
}
