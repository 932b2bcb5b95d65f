import { InputError } from '../../model/errors.ts';
import { CERTIFY_RULES, isText, PROVE_RULES, type ProveOptions, text, texts, validate } from '../../session/options.ts';

export interface AtpgOptions extends Pick<ProveOptions, 'timeout' | 'signal' | 'jobs' | 'out' | 'onProgress' | 'top'> {
  /** Liberty files that define the cells. */
  readonly liberty?: readonly string[];
  /** Recursive learning and then the SAT solver, or either alone. */
  readonly engine?: 'auto' | 'learning' | 'sat';
  /** Files to write: the patterns, what became of each fault, and the netlist without its redundancy. */
  readonly output?: string;
  readonly report?: string;
  readonly removeRedundant?: string;
  /** Writes a Verilog bench that applies the patterns. */
  readonly testbench?: boolean;
  /** A file of patterns to measure, instead of making any. */
  readonly grade?: string;
}

export function validateAtpg(file: string, options: AtpgOptions): void {
  const { jobs, out, onProgress, top, testbench } = PROVE_RULES;
  validate(options, {
    ...{ ...CERTIFY_RULES, jobs, out, onProgress, top, testbench, liberty: texts, report: text, grade: text },
    engine: {
      expected: 'auto, learning or sat',
      accepts: (value) => ['auto', 'learning', 'sat'].includes(value as string),
    },
    output: { ...text, flag: '-o' },
    removeRedundant: { ...text, flag: '--remove-redundant' },
  });
  if (!isText(file)) throw new InputError('the netlist must be the name of a file');
}
