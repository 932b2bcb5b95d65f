import type { SourceFile } from '../../formats/sby/files.ts';
import type { Line } from '../../formats/sby/line.ts';
import type { Design } from '../../model/aig/design.ts';

export interface Request {
  readonly file: string;
  readonly script: readonly Line[];
  readonly files: readonly SourceFile[];
  /** The task's work directory, as an absolute path. The script runs in its `src`. */
  readonly directory: string;
  readonly multiclock: boolean;
  /** The last step that will be searched, if there is one. */
  readonly depth?: number;
}

export interface TaskDesign extends Design {
  readonly frontEnd: 'yosys' | 'gateproof';
  /** Whether the script dropped a property that could never fail. */
  readonly hadTrivialProperty?: boolean;
}
