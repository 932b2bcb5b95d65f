export { certify } from './checks/certify.ts';
export { complete } from './checks/complete.ts';
export { equiv } from './checks/equiv.ts';
export { exportSva } from './checks/export.ts';
export type {
  CertifyOptions,
  CompleteOptions,
  EquivOptions,
  ExportOptions,
  ProveOptions,
  SbyOptions,
} from './checks/options.ts';
export { prove } from './checks/prove.ts';
export { sby } from './checks/sby.ts';
export { InputError } from './model/errors.ts';
export type {
  CertifyReport,
  CompleteReport,
  Difference,
  EquivReport,
  ProgressEvent,
  ProveReport,
  Result,
} from './model/result.ts';
export type { SbyReport, SbyTask } from './model/sby.ts';
