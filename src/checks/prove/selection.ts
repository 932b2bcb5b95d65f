import type { Design } from '../../model/aig/design.ts';
import { InputError } from '../../model/errors.ts';

const NAMES_IN_HINT = 8;

/** Names hold brackets and dots, so only `*` and `?` are wild. A pattern may leave out the leading scopes. */
function matcher(pattern: string): RegExp {
  const body = pattern
    .replace(/[\\^$.+()[\]{}|/]/g, '\\$&')
    .replace(/\?/g, '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`(^|\\.)${body}$`, 'su');
}

/** The indices of the properties to check. To check nothing is an error, and so is a pattern that picks nothing. */
export function selectProperties(
  design: Pick<Design, 'name' | 'timing'> & { readonly properties: readonly { readonly name: string }[] },
  patterns: readonly string[] = [],
): number[] {
  const names = design.properties.map(({ name }) => name);
  if (names.length === 0) {
    throw new InputError(`${design.name} has no property to check`, {
      hint: design.timing
        ? 'add an assert or a cover; if there are some, check --top and the `ifdef around them (-D defines a macro)'
        : 'the file needs a bad state or a justice property',
    });
  }
  const matchers = patterns.map(matcher);
  const idle = matchers.findIndex((candidate) => !names.some((name) => candidate.test(name)));
  if (idle >= 0) {
    const more = names.length > NAMES_IN_HINT ? ` and ${names.length - NAMES_IN_HINT} more` : '';
    throw new InputError(`no property of ${design.name} matches '${patterns[idle]}'`, {
      hint: `it has ${names.slice(0, NAMES_IN_HINT).join(', ')}${more}`,
    });
  }
  return [...names.keys()].filter((i) => patterns.length === 0 || matchers.some((each) => each.test(names[i])));
}
