/**
 * Works round a fault of Yosys's own reader. In `begin if (c) q <= a; q <= b; end` within a branch, it lets `a` win: it drops
 * the earlier assignment only if the branch itself has already assigned those bits. So `q <= 0;` is put before the later one, which
 * overrides that at once.
 */

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|`(?:ifn?def\s+\w+|endif)\b|\\\S+|`?[\w$]+|<<=?|<=|\S/g;
const IGNORED = /^(?:\/[/*]|`ifn?def\s|`endif$)/;
const NAME = /^[\\`a-z_]/i;
const LOOPS = ['for', 'repeat', 'while'];
/** After these, a statement stands in a block, and is not the whole of a branch. */
const ENDS = [';', 'end', 'endcase'];
const DEPTH: Readonly<Record<string, number | undefined>> = { '(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1 };

const stepOf = (token: string): number => (token.length === 1 ? (DEPTH[token] ?? 0) : 0);

/** If a non-blocking assignment begins at `start`: where its `<=` and its `;` are, and the variables of its target. */
function targetAt(
  tokens: readonly string[],
  start: number,
): { arrow: number; last: number; names: string[] } | undefined {
  const names: string[] = [];
  let at = start;
  for (let indices = 0; indices > 0 || tokens[at] !== '<='; at++) {
    const token = tokens.at(at) ?? ';';
    if (token === ';') return undefined;
    indices += Number(token === '[') - Number(token === ']');
    if (indices > 0 || token === ']') continue;
    const isName = NAME.test(token) && (at === start || '{,.'.includes(tokens[at - 1]));
    if (isName && !ENDS.includes(token) && !['begin', 'else', '`else'].includes(token)) names.push(token);
    else if (!'{},.'.includes(token)) return undefined;
  }
  // With a colon of its own, it is a comparison that labels an item of a case.
  let next = at;
  for (let [depth, choices] = [0, 0]; tokens[next] !== ';'; next++) {
    if (next === tokens.length) return undefined;
    depth += stepOf(tokens[next]);
    if (depth === 0) choices += Number(tokens[next] === '?') - Number(tokens[next] === ':');
    if (choices < 0) return undefined;
  }
  return { arrow: at, last: next, names };
}

/** Every line keeps its number. */
export function withOverridesKept(source: string): string {
  if (!source.includes('<=')) return source;
  const matches = [...source.matchAll(TOKEN)].filter(([token]) => !IGNORED.test(token));
  const tokens = matches.map(([token]) => token);
  const assigned = new Set<string>();
  const pieces: string[] = [];
  let [depth, copied] = [0, 0];
  /** Where statements begin that always run after the one before them, and the first loop of this procedure. */
  const sequels = new Set<number>();
  let [opened, loop] = [0, Infinity];
  tokens.forEach((token, at) => {
    if (/^(?:always(?:_\w+)?|initial|endmodule)$/.test(token)) {
      assigned.clear();
      loop = Infinity;
    }
    if (token === '(' && depth === 0) opened = at;
    const endsHeader = token === ')' && depth === 1 && LOOPS.includes(tokens[opened - 1]);
    if (endsHeader) loop = Math.min(loop, at);
    if (endsHeader || ENDS.includes(token) || (token === 'begin' && sequels.has(at)))
      sequels.add(at + (tokens[at + 1] === ':' ? 3 : 1));
    const target = depth === 0 && (token === '{' || NAME.test(token)) ? targetAt(tokens, at) : undefined;
    depth = Math.max(0, depth + stepOf(token));
    if (!target) return;
    if (
      sequels.has(at) &&
      matches[at].index >= copied &&
      (at > loop || target.names.some((name) => assigned.has(name)))
    ) {
      const [start, end] = [matches[at].index, matches[target.last].index + 1];
      const text = source.slice(start, matches[target.arrow].index).replace(/\/\/.*|\/\*[^]*?\*\/|[\r\n]/g, ' ');
      // A loop's whole body needs a block of its own.
      const statements = `${text}<= 0; ${source.slice(start, end)}`;
      pieces.push(source.slice(copied, start), tokens[at - 1] === ')' ? `begin ${statements} end ` : statements);
      copied = end;
    }
    for (const name of target.names) assigned.add(name);
  });
  return pieces.join('') + source.slice(copied);
}
