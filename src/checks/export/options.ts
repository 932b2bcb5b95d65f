import { requireItl, RTL_RULES, type RtlOptions, text, validate } from '../../session/options.ts';

export interface ExportOptions extends Pick<RtlOptions, 'top' | 'parameters'> {
  /** A file to write. */
  readonly output?: string;
}

export function validateExport(files: readonly string[], options: ExportOptions): void {
  validate(options, { top: RTL_RULES.top, parameters: RTL_RULES.parameters, output: text });
  requireItl(files);
}
