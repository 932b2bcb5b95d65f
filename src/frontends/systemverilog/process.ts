/** The entry point of the process that `readRtl` starts. */
import { answerParent } from '../yosys/child.ts';
import { elaborate, type RtlOptions } from './elaborate.ts';

export interface Request {
  readonly files: readonly string[];
  readonly options: RtlOptions;
}

answerParent<Request>(
  ({ files, options }) => elaborate(files, options),
  ({ files }) => files.at(0),
);
