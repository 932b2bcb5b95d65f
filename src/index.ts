export { certify } from './checks/certify.ts';
export type { CertifyOptions, ProveOptions } from './checks/options.ts';
export { prove } from './checks/prove.ts';
export { InputError } from './model/errors.ts';
export type { CertifyReport, ProgressEvent, ProveReport, Result } from './model/result.ts';
