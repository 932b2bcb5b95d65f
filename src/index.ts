export { atpg } from './checks/atpg.ts';
export { certify } from './checks/certify.ts';
export { complete } from './checks/complete.ts';
export { equiv } from './checks/equiv.ts';
export { exportSva } from './checks/export.ts';
export { implications, type Implied } from './checks/implications.ts';
export type {
  AtpgOptions,
  ImplicationOptions,
  CertifyOptions,
  CompleteOptions,
  EquivOptions,
  ExportOptions,
  ProveOptions,
  SbyOptions,
  SynthOptions,
} from './checks/options.ts';
export { firmwareCoverify } from './checks/firmware/coverify.ts';
export { firmwareEquiv } from './checks/firmware/equiv.ts';
export type { CoverifyOptions, FirmwareEquivOptions, FirmwareOptions } from './checks/firmware/options.ts';
export { firmwareProve } from './checks/firmware/prove.ts';
export { prove } from './checks/prove.ts';
export { sby } from './checks/sby.ts';
export { synth } from './checks/synth.ts';
export { InputError } from './model/errors.ts';
export type { Execution } from './model/execution.ts';
export type {
  AtpgReport,
  CertifyReport,
  CompleteReport,
  Difference,
  EquivReport,
  FirmwareReport,
  ProgressEvent,
  ProveReport,
  Result,
  SynthReport,
} from './model/result.ts';
export type { SbyReport, SbyTask } from './model/sby.ts';
