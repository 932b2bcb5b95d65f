import { PROVE_RULES, type ProveOptions, requireItl, validate, without } from '../../session/options.ts';

export type CompleteOptions = Omit<ProveOptions, 'reset' | 'resetCycles' | 'properties' | 'engine' | 'depth'>;

export function validateComplete(files: readonly string[], options: CompleteOptions): void {
  validate(options, without(PROVE_RULES, 'reset', 'resetCycles', 'properties', 'engine', 'depth'));
  requireItl(files);
}
