import { InputError } from '../../model/errors.ts';
import { boolean, extend, flagged, oneOf, type OptionsOf, text, validate } from '../../model/option-schema.ts';
import { requireItl } from '../../session/options.ts';
import { COMPLETE_OPTIONS } from '../complete/options.ts';

const OPTIONS = extend(COMPLETE_OPTIONS, {
  /** The SystemVerilog file to write. */
  output: flagged('-o', text),
  /** The kind of control automaton: by default, the one that seems smaller. */
  control: oneOf('multiple-hot', 'deterministic'),
  /** Proves each operation only where the graph starts it. */
  anchored: boolean,
  /** `false` writes the file without proving it. The status is then `unknown`. */
  proof: boolean,
});

type Optional = OptionsOf<typeof OPTIONS>;

export interface SynthOptions extends Omit<Optional, 'output'>, Required<Pick<Optional, 'output'>> {}

export function validateSynth(files: readonly string[], options: SynthOptions): void {
  validate(options, OPTIONS);
  requireItl(files);
  if (options.output === undefined) throw new InputError('no file to write was given', { hint: 'name one with -o' });
  if (options.fileLists?.length)
    throw new InputError('synth takes no file list', { hint: "name the submodules' files themselves" });
}
