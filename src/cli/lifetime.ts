/** How the process is told to stop, and how it ends. */
import { EXIT } from './command.ts';

/** One Ctrl-C arrives twice, from the terminal and from the launcher. Only a later one means "now". */
const INSIST_AFTER_MS = 1000;
const KILLED_BY_SIGINT = 130;

let outputLost = false;

/** Aborts on a signal, when the launcher dies, and when standard output can no longer be written. */
export function listenForStop(): AbortSignal {
  const controller = new AbortController();
  let firstRequest: number | undefined;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      firstRequest ??= performance.now();
      if (performance.now() - firstRequest > INSIST_AFTER_MS) process.exit(KILLED_BY_SIGINT);
      controller.abort();
    });
  }
  process.on('disconnect', () => controller.abort());
  process.channel?.unref();
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    controller.abort();
    if (error.code === 'EPIPE' || outputLost) return;
    outputLost = true;
    process.stderr.write(`error: cannot write to standard output: ${error.message}\n`);
  });
  return controller.signal;
}

/** Ends the process as soon as its output is delivered. */
export async function exit(code: number): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
  // A failed write is announced a tick after its callback.
  await new Promise((done) => setImmediate(done));
  process.exit(outputLost ? EXIT.badInput : code);
}
