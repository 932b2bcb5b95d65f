import { InputError } from '../../model/errors.ts';
import { PROVE_RULES, requireItl, RTL_RULES, text, validate, without } from '../../session/options.ts';
import type { CompleteOptions } from '../complete/options.ts';

export interface SynthOptions extends CompleteOptions {
  /** The SystemVerilog file to write. */
  readonly output: string;
  /** The kind of control automaton: by default, the one that seems smaller. */
  readonly control?: 'multiple-hot' | 'deterministic';
  /** Proves each operation only where the graph starts it. */
  readonly anchored?: boolean;
  /** `false` writes the file without proving it. The status is then `unknown`. */
  readonly proof?: boolean;
}

export function validateSynth(files: readonly string[], options: SynthOptions): void {
  validate(options, {
    ...without(PROVE_RULES, 'reset', 'resetCycles', 'properties', 'engine', 'depth'),
    output: { ...text, flag: '-o' },
    control: {
      expected: 'multiple-hot or deterministic',
      accepts: (value) => value === 'multiple-hot' || value === 'deterministic',
    },
    anchored: RTL_RULES.cache,
    proof: RTL_RULES.cache,
  });
  requireItl(files);
  if (options.output === undefined) throw new InputError('no file to write was given', { hint: 'name one with -o' });
  if (options.fileLists?.length)
    throw new InputError('synth takes no file list', { hint: "name the submodules' files themselves" });
}
