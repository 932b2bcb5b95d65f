import { InputError } from '../../model/errors.ts';
import {
  PROVE_RULES,
  type ProveOptions,
  requireReset,
  table,
  text,
  texts,
  validate,
  without,
} from '../../session/options.ts';

export interface EquivOptions extends Omit<ProveOptions, 'properties' | 'engine' | 'depth'> {
  /** How ports are matched: by name, unless one design names none. */
  readonly match?: 'name' | 'position';
  /** Liberty files that define the cells of a netlist. */
  readonly liberty?: readonly string[];
  /** The top module of one side, in place of `top`. */
  readonly goldTop?: string;
  readonly gateTop?: string;
  /** Parameters of the gate design alone. `parameters` are for both, and `fileLists` for the gold design. */
  readonly gateParameters?: Readonly<Record<string, string>>;
}

export function validateEquiv(
  files: Readonly<Record<'gold' | 'gate', readonly string[]>>,
  options: EquivOptions,
): void {
  validate(options, {
    ...without(PROVE_RULES, 'properties', 'engine', 'depth'),
    match: { expected: 'name or position', accepts: (value) => value === 'name' || value === 'position' },
    liberty: texts,
    goldTop: { ...text, flag: '--gold-top' },
    gateTop: { ...text, flag: '--gate-top' },
    gateParameters: { ...table, flag: '--gate-parameter' },
  });
  for (const side of ['gold', 'gate'] as const) {
    if (!texts.accepts(files[side])) throw new InputError(`the ${side} files must be ${texts.expected}`);
    if (files[side].length > 0 || (side === 'gold' && options.fileLists?.length)) continue;
    throw new InputError(`no ${side} design was given`, { hint: 'name two files, or use --gold FILE… --gate FILE…' });
  }
  requireReset(options);
}
