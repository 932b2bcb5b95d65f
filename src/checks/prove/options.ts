import { InputError } from '../../model/errors.ts';
import { texts, validate, validateArgument } from '../../model/option-schema.ts';
import { PROVE_OPTIONS, type ProveOptions, requireReset } from '../../session/options.ts';

export function validateProve(files: readonly string[], options: ProveOptions): void {
  validate(options, PROVE_OPTIONS);
  validateArgument('the files', files, texts);
  if (files.length === 0 && !options.fileLists?.length) {
    throw new InputError('no file was given', { hint: 'name SystemVerilog files, or one AIGER or BTOR2 file' });
  }
  requireReset(options);
}
