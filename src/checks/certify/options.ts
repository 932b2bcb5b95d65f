import { InputError } from '../../model/errors.ts';
import { accepts, text, validate } from '../../model/option-schema.ts';
import { CERTIFY_OPTIONS, type CertifyOptions } from '../../session/options.ts';

export function validateCertify(model: string, evidence: string, options: CertifyOptions): void {
  validate(options, CERTIFY_OPTIONS);
  if (!accepts(text, model) || !accepts(text, evidence))
    throw new InputError('the model and the evidence must be names of files');
}
