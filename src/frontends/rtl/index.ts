import { askChild } from '../child.ts';
import type { RtlDesign, RtlOptions } from './elaborate.ts';
import type { Request } from './process.ts';

/** Elaborates in a process of its own. */
export const readRtl = (
  files: readonly string[],
  { signal, ...options }: RtlOptions & { signal?: AbortSignal },
): Promise<RtlDesign> => askChild(import.meta.url, { files, options } satisfies Request, signal);
