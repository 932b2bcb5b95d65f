import type { Spec } from '../../frontends/itl/spec.ts';
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';

/** Where there is no RTL, each `-G` must name a parameter of the properties. */
export function requireParameters({ top, parameters }: Spec, given: Readonly<Record<string, string>> = {}): void {
  const unknown = Object.keys(given).find((name) => !parameters.includes(name));
  if (unknown === undefined) return;
  throw new InputError(`-G: '${top.name}' has no parameter '${unknown}'`, { hint: suggestion(unknown, parameters) });
}
