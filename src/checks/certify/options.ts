import { InputError } from '../../model/errors.ts';
import { CERTIFY_RULES, type CertifyOptions, isText, validate } from '../../session/options.ts';

export function validateCertify(model: string, evidence: string, options: CertifyOptions): void {
  validate(options, CERTIFY_RULES);
  if (!isText(model) || !isText(evidence)) throw new InputError('the model and the evidence must be names of files');
}
