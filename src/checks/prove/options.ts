import { InputError } from '../../model/errors.ts';
import { PROVE_RULES, type ProveOptions, requireReset, texts, validate } from '../../session/options.ts';

export function validateProve(files: readonly string[], options: ProveOptions): void {
  validate(options, PROVE_RULES);
  if (!texts.accepts(files)) throw new InputError(`the files must be ${texts.expected}`);
  if (files.length === 0 && !options.fileLists?.length) {
    throw new InputError('no file was given', { hint: 'name SystemVerilog files, or one AIGER or BTOR2 file' });
  }
  requireReset(options);
}
