import { Child } from '../yosys/child.ts';
import type { RtlDesign, RtlOptions } from './elaborate.ts';
import type { Request } from './process.ts';

/** Elaborates in a process of its own. */
export function readRtl(
  files: readonly string[],
  { signal, ...options }: RtlOptions & { signal?: AbortSignal },
): Promise<RtlDesign> {
  const child = new Child<Request, RtlDesign>(import.meta.url);
  return child.ask({ files, options }, signal).finally(() => child.close());
}
