import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';

import { InputError } from '../../model/errors.ts';
import { modernNode } from '../runtime.ts';
import type { RtlDesign, RtlOptions } from './elaborate.ts';
import type { Reply, Request } from './process.ts';

const PROCESS = fileURLToPath(new URL(`./process${extname(import.meta.url)}`, import.meta.url));

/** Elaborates in a process of its own, which can be a newer Node than this one, and can be stopped at any moment. */
export function readRtl(
  files: readonly string[],
  { signal, ...options }: RtlOptions & { signal?: AbortSignal },
): Promise<RtlDesign> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const child = fork(PROCESS, {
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
    child.on('message', (reply: Reply) => {
      child.kill('SIGKILL');
      if ('design' in reply) resolve(reply.design);
      else reject(reply.isInputError ? new InputError(reply.message, reply) : new Error(reply.message));
    });
    child.on('close', () => {
      const hint = 'check a smaller block, or raise --max-old-space-size in NODE_OPTIONS';
      if (complaint.includes('out of memory')) reject(new InputError('the design is too large to elaborate', { hint }));
      else reject(new Error(`elaboration stopped without a result\n${complaint}`));
    });
    child.send({ files, options } satisfies Request);
  });
}
