/** The entry point of the process that `readRtl` starts. It answers one request. */

import { InputError, type Place } from '../../model/errors.ts';
import { elaborate, type RtlDesign, type RtlOptions } from './elaborate.ts';

export interface Request {
  readonly files: readonly string[];
  readonly options: RtlOptions;
}

export type Reply =
  | { readonly design: RtlDesign }
  | { readonly isInputError: boolean; readonly message: string; readonly place?: Place; readonly hint?: string };

async function answer({ files, options }: Request): Promise<Reply> {
  try {
    return { design: await elaborate(files, options) };
  } catch (error) {
    if (error instanceof InputError)
      return { isInputError: true, message: error.message, place: error.place, hint: error.hint };
    if (error instanceof RangeError && error.message.includes('call stack')) {
      return {
        isInputError: true,
        message: 'the sources are nested too deeply',
        place: files.length > 0 ? { file: files[0] } : undefined,
      };
    }
    return { isInputError: false, message: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  }
}

// Ctrl-C reaches this process too, but the parent decides what follows from it.
process.on('SIGINT', () => undefined);
process.once('message', (request: Request) => void answer(request).then((reply) => process.send?.(reply)));
