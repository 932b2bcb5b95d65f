/** The `[tasks]` section, and the tags that pick the lines of one task. */
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';
import { errorOn, type Line, wordsOf } from './line.ts';
import { runPython } from './python.ts';

/** The most lines of a file, with those that Python adds. */
const MAX_LINES = 1_000_000;
const MAX_PYTHON_NESTING = 8;

export interface Expansion {
  /** What applies to the task, without tags and without `[tasks]`. */
  readonly lines: readonly Line[];
  readonly tasks: readonly string[];
  /** Those that run when none is named. */
  readonly defaults: readonly string[];
  readonly tags: readonly string[];
}

const isPattern = (name: string): boolean => /[()?*.[\]|]/.test(name);

function matches(pattern: string, name: string, line: Line): boolean {
  try {
    return isPattern(pattern) ? new RegExp(`^(?:${pattern})$`).test(name) : pattern === name;
  } catch {
    throw errorOn(line, pattern, `'${pattern}' is neither a name nor a regular expression`);
  }
}

class Expander {
  readonly lines: Line[] = [];
  readonly tasks = new Set<string>();
  readonly defaults = new Set<string>();
  readonly tags = new Set<string>();
  isTaskKnown = false;
  readonly #task?: string;
  readonly #signal?: AbortSignal;
  readonly #active = new Set<string>();
  #isInTasks = false;
  /** Within a `tag:` block, whether it applies. */
  #block?: boolean;
  #count = 0;

  constructor(task: string | undefined, signal?: AbortSignal) {
    this.#task = task;
    this.#signal = signal;
  }

  async read(lines: readonly Line[], nesting = 0): Promise<void> {
    if ((this.#count += lines.length) > MAX_LINES)
      throw new InputError(`there are more than ${MAX_LINES} lines`, { place: { file: lines[0].place.file } });
    for (let at = 0; at < lines.length; at++) {
      const line = lines[at];
      if (line.text.trimEnd() !== '--pycode-begin--') {
        this.#readLine(line);
        continue;
      }
      const first = at + 1;
      while (at < lines.length && lines[at].text.trimEnd() !== '--pycode-end--') at++;
      if (at === lines.length) throw errorOn(line, line.text, "this block has no '--pycode-end--'");
      if (nesting === MAX_PYTHON_NESTING) throw errorOn(line, line.text, 'Python blocks are nested too deeply');
      const block = { begin: line.place, code: lines.slice(first, at), task: this.#task, tags: [...this.#active] };
      await this.read(await runPython(block, this.#signal), nesting + 1);
    }
  }

  #readLine(line: Line): void {
    if (line.text.startsWith('[')) this.#isInTasks = false;
    if (this.#block !== undefined && line.text.trim() === '--') this.#block = undefined;
    else if (this.#isInTasks) this.#declare(line);
    else {
      const text = this.#withoutTag(line);
      if (text === undefined || this.#block === false) return;
      if (text.trimEnd() === '[tasks]') this.#isInTasks = true;
      else this.lines.push({ ...line, text });
    }
  }

  /** Nothing, if the line is only a tag or is for another task. */
  #withoutTag(line: Line): string | undefined {
    const [prefix = '', negation, tag = ''] = /^(~?)([^\s:]+):\s*/.exec(line.text) ?? [];
    if (!this.tags.has(tag)) {
      if (this.tags.size === 0 || !/^[^\s#]\S*:(?:\s|$)/.test(line.text)) return line.text;
      throw errorOn(line, tag, `'${tag}' is not a task or a tag`, suggestion(tag, [...this.tags]));
    }
    const applies = this.#active.has(tag) === (negation === '');
    const rest = line.text.slice(prefix.length);
    if (rest === '') this.#block = applies;
    return rest !== '' && applies ? rest : undefined;
  }

  /** `task tag…`, or `task… : tag…`. */
  #declare(line: Line): void {
    if (line.text.startsWith('#')) return;
    const parts = line.text.split(':').map(wordsOf);
    if (parts.length > 2) throw errorOn(line, ':', "a line of [tasks] can have only one ':'");
    const [names, words] = parts.length === 2 ? parts : [parts[0].slice(0, 1), parts[0].slice(1)];
    const tags = words.filter((word) => word !== 'default');
    for (const tag of [...tags, ...names]) if (!isPattern(tag)) this.tags.add(tag);
    for (const name of names) {
      if (!isPattern(name)) {
        if (/[/\\\0]/.test(name)) throw errorOn(line, name, `the task '${name}' cannot be part of a folder's name`);
        this.tasks.add(name);
        if (words.includes('default')) this.defaults.add(name);
      }
      if (this.#task === undefined || !matches(name, this.#task, line)) continue;
      this.isTaskKnown = true;
      this.#active.add(name);
      for (const tag of this.tags) if (tags.some((pattern) => matches(pattern, tag, line))) this.#active.add(tag);
    }
  }
}

/** The file as it is for `task`, or with no tag active. */
export async function expand(file: string, text: string, task?: string, signal?: AbortSignal): Promise<Expansion> {
  const expander = new Expander(task, signal);
  const lines = text.replace(/\n$/, '').split('\n', MAX_LINES + 1);
  await expander.read(lines.map((text, index) => ({ text, place: { file, line: index + 1, text } })));
  const tasks = [...expander.tasks];
  if (task !== undefined && (!expander.isTaskKnown || /[/\\]/.test(task)))
    throw new InputError(`there is no task '${task}'`, { place: { file }, hint: suggestion(task, tasks) });
  const defaults = expander.defaults.size > 0 ? [...expander.defaults] : tasks;
  return { lines: expander.lines, tasks, defaults, tags: [...expander.tags].sort() };
}
