import { InputError } from '../../model/errors.ts';
import {
  CERTIFY_RULES,
  type CertifyOptions,
  isText,
  PROVE_RULES,
  type ProveOptions,
  RTL_RULES,
  text,
  texts,
  validate,
} from '../../session/options.ts';

export interface SbyOptions extends CertifyOptions, Pick<ProveOptions, 'jobs' | 'onProgress' | 'gallery'> {
  /** The tasks to run: the file's default ones, if none is named. */
  readonly tasks?: readonly string[];
  /** The work directory of the only task. */
  readonly directory?: string;
  /** What the names of the work directories start with: the file's own path, less `.sby`, by default. */
  readonly prefix?: string;
  /** A folder for the work directories, in place of the file's own. */
  readonly out?: string;
  /** What becomes of a work directory that an earlier run left. By default it is an error. */
  readonly existing?: 'remove' | 'back-up';
  /** Works in a temporary directory, and removes it afterwards. */
  readonly temporary?: boolean;
  /** Gets each line of the log. */
  readonly onLog?: (line: string) => void;
}

export function validateSby(file: string, options: SbyOptions): void {
  const { jobs, onProgress, out, gallery } = PROVE_RULES;
  validate(options, {
    ...{
      ...CERTIFY_RULES,
      jobs,
      onProgress,
      out,
      gallery,
      onLog: onProgress,
      tasks: texts,
      prefix: text,
      temporary: RTL_RULES.cache,
    },
    directory: { ...text, flag: '-d' },
    existing: { expected: 'remove or back-up', accepts: (value) => value === 'remove' || value === 'back-up' },
  });
  if (!isText(file) || !file.endsWith('.sby')) throw new InputError(`'${file}' is not the name of an .sby file`);
  if ([options.directory, options.prefix, options.out].filter((each) => each !== undefined).length > 1)
    throw new InputError('only one of -d, --prefix and --out can be given');
}
