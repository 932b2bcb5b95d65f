import { errorOn } from '../../../formats/sby/line.ts';
import type { Command } from '../../../formats/sby/script.ts';
import type { InputError } from '../../../model/errors.ts';

/** Says that only Yosys can carry out a command, or one of its arguments. */
export const obstacleAt = ({ name, line }: Command, word?: string): InputError =>
  errorOn(
    line,
    word ?? name,
    `'${word ? `${name} ${word}` : name}' needs Yosys`,
    'docs/sby.md lists the commands that do not',
  );
