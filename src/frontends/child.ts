/** Elaboration in a process of its own, which can be a newer Node than this one, and can be stopped at any moment. */
import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, type Place } from '../model/errors.ts';
import { modernNode } from './runtime.ts';

type Reply<Answer> =
  | { readonly answer: Answer }
  | { readonly isInputError: boolean; readonly message: string; readonly place?: Place; readonly hint?: string };

/** Asks the module `process` that lies beside `caller`, and that calls `answerParent`. */
export function askChild<Answer>(caller: string, request: object, signal?: AbortSignal): Promise<Answer> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const child = fork(fileURLToPath(new URL(`./process${extname(caller)}`, caller)), {
      execPath: modernNode(),
      execArgv: ['--no-warnings'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      signal,
      killSignal: 'SIGKILL',
    });
    let complaint = '';
    child.stderr?.on('data', (text: Buffer) => (complaint += text.toString()));
    child.on('error', (error) => reject(signal?.aborted ? signal.reason : error));
    child.on('message', (reply: Reply<Answer>) => {
      child.kill('SIGKILL');
      if ('answer' in reply) resolve(reply.answer);
      else reject(reply.isInputError ? new InputError(reply.message, reply) : new Error(reply.message));
    });
    child.on('close', () => {
      const hint = 'check a smaller block, or raise --max-old-space-size in NODE_OPTIONS';
      if (complaint.includes('out of memory')) reject(new InputError('the design is too large to elaborate', { hint }));
      else reject(new Error(`elaboration stopped without a result\n${complaint}`));
    });
    child.send(request);
  });
}

function replyOf(error: unknown, file: string | undefined): Reply<never> {
  if (error instanceof InputError)
    return { isInputError: true, message: error.message, place: error.place, hint: error.hint };
  if (error instanceof RangeError && error.message.includes('call stack'))
    return { isInputError: true, message: 'the sources are nested too deeply', place: file ? { file } : undefined };
  return { isInputError: false, message: error instanceof Error ? (error.stack ?? error.message) : String(error) };
}

/** Answers one request. `fileOf` gives the file to blame for a fault that has no place. */
export function answerParent<Request>(
  work: (request: Request) => Promise<unknown>,
  fileOf: (request: Request) => string | undefined,
): void {
  // Ctrl-C reaches this process too, but the parent decides what follows from it.
  process.on('SIGINT', () => undefined);
  process.once('message', (request: Request) => {
    void work(request)
      .then(
        (answer) => ({ answer }),
        (error: unknown) => replyOf(error, fileOf(request)),
      )
      .then((reply) => process.send?.(reply));
  });
}
