import { InputError } from '../model/errors.ts';
import { messageOf } from './errors.ts';

/** JSON leaves these control characters as they are, and a terminal would obey them. */
const UNESCAPED_CONTROLS = /[\u007f-\u009f\p{Bidi_Control}]/gu;

export const formatJson = (value: object): string =>
  `${JSON.stringify(value, undefined, 2)}\n`.replace(
    UNESCAPED_CONTROLS,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** The object that stands in for a report when there is none. */
export function errorReport(command: string | undefined, error: unknown): object {
  const { place, hint, others } = error instanceof InputError ? error : new InputError('');
  return {
    schema: 1,
    command: command ?? null,
    status: 'error',
    results: [],
    error: {
      kind: error instanceof InputError ? 'input' : 'internal',
      message: messageOf(error),
      file: place?.file,
      line: place?.line,
      column: place?.column,
      hint,
      ...(others.length > 0 && {
        others: others.map((other) => {
          const { file, line, column } = other.place ?? {};
          return { message: other.message, file, line, column, hint: other.hint };
        }),
      }),
    },
  };
}
