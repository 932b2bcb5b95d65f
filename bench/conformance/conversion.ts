/** Turns the places where a test passes or fails into assertions, each of which fails when it is reached. */
import { type Outline, within } from './outline.ts';
import type { Test } from './suites.ts';
import { actionBlocks, isFailure, isPass } from './verdicts.ts';

export const PASS_LABEL = 'conformance_pass';
const WRAPPER = 'conformance_top';

export interface Conversion {
  readonly text: string;
  readonly top: string;
}

/** The test's own assertions stay as they are, and so does every `$finish`. Lines keep their numbers. */
function withAssertions(outline: Outline, { suite }: Test): string {
  const { text, tokens, offsets } = outline;
  const [procedures, actions] = [outline.procedures(), actionBlocks(outline)];
  let converted = '';
  let copied = 0;
  for (const index of outline.indicesOf(/^\$/)) {
    const passes = isPass(outline, index, suite);
    if (!(passes || isFailure(outline, index, suite)) || !within(procedures, index) || within(actions, index)) continue;
    const semicolon = outline.afterCall(index);
    if (tokens[semicolon] !== ';') continue;
    const call = text.slice(offsets[index], offsets[semicolon] + 1);
    const label = passes ? `${PASS_LABEL}_${index}: ` : '';
    const rest = tokens[index] === '$finish' ? `${call} ` : call.replace(/[^\n]/g, '');
    converted += `${text.slice(copied, offsets[index])}begin ${label}assert (0); ${rest}end`;
    copied = offsets[semicolon] + 1;
  }
  return converted + text.slice(copied);
}

/** A simulator runs every module that nothing instantiates, so several are put under one top, by their own names. */
export function convert(outline: Outline, test: Test): Conversion {
  const text = withAssertions(outline, test);
  const roots = outline.roots();
  const top = test.top ?? (test.suite === 'test_regress' && roots.includes('t') ? 't' : undefined);
  // Icarus leaves the ports of a root unconnected, where a top module's inputs would be free.
  const hasPorts =
    test.suite === 'ivtest' &&
    roots.some((root) => /^\w+$/.test(root) && new RegExp(`module\\s+${root}\\s*\\(\\s*\\w`).test(text));
  if (top !== undefined || (roots.length === 1 && !hasPorts)) return { text, top: top ?? roots[0].replace(/^\\/, '') };
  const instances = roots.map((root) => `  ${root} ${root} ();\n`).join('');
  return { text: `${text}\nmodule ${WRAPPER};\n${instances}endmodule\n`, top: WRAPPER };
}
