import { InputError } from '../../model/errors.ts';
import { CERTIFY_RULES, type CertifyOptions, isText, text, texts, validate, whole } from '../../session/options.ts';
import type { AtpgOptions } from '../atpg/options.ts';

export interface ImplicationOptions extends CertifyOptions, Pick<AtpgOptions, 'liberty' | 'top'> {
  /** How deep to learn: 0 for direct implications alone. By default it is `Infinity`, which finds all that follows. */
  readonly depth?: number;
}

export function validateImplications(file: string, given: object, options: ImplicationOptions): void {
  const depth = whole(0, 1000);
  validate(options, {
    ...{ ...CERTIFY_RULES, top: text, liberty: texts },
    depth: {
      expected: `${depth.expected}, or Infinity`,
      accepts: (value) => value === Infinity || depth.accepts(value),
    },
  });
  if (!isText(file)) throw new InputError('the netlist must be the name of a file');
  const isBit = (value: unknown): boolean => [0, 1, false, true].includes(value as number);
  if (Object.prototype.toString.call(given) !== '[object Object]' || !Object.values(given).every(isBit))
    throw new InputError('the given values must be names of nets, each with 0 or 1');
}
