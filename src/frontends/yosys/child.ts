/** Elaboration in a process of its own, which can be a newer Node than this one, and can be stopped at any moment. */
import { type ChildProcess, fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, type Place } from '../../model/errors.ts';
import { modernNode } from '../runtime.ts';

interface Complaint {
  readonly message: string;
  readonly place?: Place;
  readonly hint?: string;
}

type Reply<Answer> =
  | { readonly answer: Answer }
  | (Complaint & { readonly isInputError: boolean; readonly others?: readonly Complaint[] });

const errorOf = ({ message, place, hint }: Complaint, others: readonly Complaint[] = []): InputError =>
  new InputError(message, { place, hint, others: others.map((other) => errorOf(other)) });
const complaintOf = ({ message, place, hint }: Complaint): Complaint => ({ message, place, hint });

/** The module `process` that lies beside `caller`, and that calls `answerParent`. It is kept between requests. */
export class Child<Request extends object, Answer> {
  readonly #script: string;
  #process?: ChildProcess;

  constructor(caller: string) {
    this.#script = fileURLToPath(new URL(`./process${extname(caller)}`, caller));
  }

  /** Starts the process, unless it runs. */
  start(): ChildProcess {
    if (this.#process?.connected) return this.#process;
    this.#process = fork(this.#script, {
      execPath: modernNode(),
      // The lowering recurs over expressions, and generated code has long chains of operators.
      execArgv: ['--no-warnings', '--stack-size=3900'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    // A failure to start matters only to a request, which then tries again.
    return this.#process.on('error', () => (this.#process = undefined));
  }

  /** One request at a time. */
  async ask(request: Request, signal?: AbortSignal): Promise<Answer> {
    signal?.throwIfAborted();
    const child = this.start();
    let abort = (): void => {};
    try {
      return await new Promise<Answer>((resolve, reject) => {
        abort = () => (this.close(), reject(signal?.reason));
        signal?.addEventListener('abort', abort);
        let complaint = '';
        child.stderr?.on('data', (text: Buffer) => (complaint += text.toString()));
        child.on('error', reject);
        child.on('message', (reply: Reply<Answer>) => {
          if ('answer' in reply) resolve(reply.answer);
          else reject(reply.isInputError ? errorOf(reply, reply.others) : new Error(reply.message));
        });
        child.on('close', () => {
          const hint = 'check a smaller block, or raise --max-old-space-size in NODE_OPTIONS';
          if (complaint.includes('out of memory'))
            reject(new InputError('the design is too large to elaborate', { hint }));
          else reject(new Error(`elaboration stopped without a result\n${complaint}`));
        });
        child.send(request);
      });
    } finally {
      signal?.removeEventListener('abort', abort);
      child.stderr?.removeAllListeners('data');
      for (const event of ['message', 'close', 'error']) child.removeAllListeners(event);
      child.on('error', () => {});
    }
  }

  close(): void {
    this.#process?.kill('SIGKILL');
    this.#process = undefined;
  }
}

function replyOf(error: unknown, file: string | undefined): Reply<never> {
  if (error instanceof InputError)
    return { isInputError: true, ...complaintOf(error), others: error.others.map(complaintOf) };
  if (error instanceof RangeError && error.message.includes('call stack'))
    return { isInputError: true, message: 'the sources are nested too deeply', place: file ? { file } : undefined };
  return { isInputError: false, message: error instanceof Error ? (error.stack ?? error.message) : String(error) };
}

/** Answers requests. `fileOf` gives the file to blame for a fault that has no place. */
export function answerParent<Request>(
  work: (request: Request) => Promise<unknown>,
  fileOf: (request: Request) => string | undefined,
): void {
  // Ctrl-C reaches this process too, but the parent decides what follows from it.
  process.on('SIGINT', () => undefined);
  process.on('message', (request: Request) => {
    void work(request)
      .then(
        (answer) => ({ answer }),
        (error: unknown) => replyOf(error, fileOf(request)),
      )
      .then((reply) => process.send?.(reply));
  });
}
