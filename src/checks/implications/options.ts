import * as v from 'valibot';
import {
  expecting,
  extend,
  namesWith,
  type OptionsOf,
  pick,
  text,
  validate,
  validateArgument,
  whole,
} from '../../model/option-schema.ts';
import { ATPG_OPTIONS } from '../atpg/options.ts';

const OPTIONS = extend(pick(ATPG_OPTIONS, 'timeout', 'signal', 'top', 'liberty'), {
  /** How deep to learn: 0 for direct implications alone. By default it is `Infinity`, which finds all that follows. */
  depth: expecting('a whole number from 0 to 1000, or Infinity', v.union([whole(0, 1000), v.literal(Infinity)])),
});

export interface ImplicationOptions extends OptionsOf<typeof OPTIONS> {}

const VALUES = namesWith('names of nets, each with 0 or 1', v.union([v.picklist([0, 1]), v.boolean()]));

export function validateImplications(file: string, given: object, options: ImplicationOptions): void {
  validate(options, OPTIONS);
  validateArgument('the netlist', file, expecting('the name of a file', text));
  validateArgument('the given values', given, VALUES);
}
