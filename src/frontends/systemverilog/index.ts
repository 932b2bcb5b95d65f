import { findModernNode } from '../runtime.ts';
import { Child } from '../yosys/child.ts';
import type { RtlDesign, RtlOptions } from './elaborate.ts';
import type { Request } from './process.ts';

let spare: Child<Request, RtlDesign> | undefined;

/** Starts the process for the next `readRtl` now. If none follows, it ends with this process. */
export function startReader(): void {
  if (findModernNode() !== undefined) (spare ??= new Child(import.meta.url)).start();
}

/** Elaborates in a process of its own. */
export function readRtl(
  files: readonly string[],
  { signal, ...options }: RtlOptions & { signal?: AbortSignal },
): Promise<RtlDesign> {
  const child = spare ?? new Child<Request, RtlDesign>(import.meta.url);
  spare = undefined;
  return child.ask({ files, options }, signal).finally(() => child.close());
}
