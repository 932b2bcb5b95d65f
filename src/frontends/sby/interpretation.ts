/** A script that was written for the commercial front end, as options for ours. */
import { resolve } from 'node:path';
import { errorOn, placeOfWord } from '../../formats/sby/line.ts';
import { type Command, unquoted } from '../../formats/sby/script.ts';
import type { InputError } from '../../model/errors.ts';
import type { RtlOptions } from '../systemverilog/elaborate.ts';

/** They keep what the design does, or only print. Each comes with the flags that would do more. */
const NEUTRAL = new Map<string, RegExp | undefined>([
  ...'proc flatten memory memory_collect memory_map memory_nordff clean opt_clean opt_merge opt_dff wreduce check stat log echo dffunmap uniquify splitnets'
    .split(' ')
    .map((name) => [name, undefined] as const),
  ...['opt', 'opt_expr'].map((name) => [name, /^-(?:full|mux_undef|undriven)$/] as const),
]);

const LANGUAGE = /^-(?:vlog95|vlog2k|sv2005|sv2009|sv2012|sv2017|sv|formal)$/;

const definitionOf = (word: string): [string, string] => {
  const [name, ...value] = word.split('=');
  return [name, value.join('=')];
};

const unsupported = ({ name, line }: Command, flag?: string): InputError =>
  errorOn(
    line,
    flag ?? name,
    `'${flag ? `${name} ${flag}` : name}' is not supported in a script that needs the SystemVerilog front end`,
    'docs/sby.md lists the commands that are',
  );

class Interpreter {
  top?: string;
  readonly groups: NonNullable<RtlOptions['groups']>[number][] = [];
  readonly cutpoints: NonNullable<RtlOptions['cutpoints']>[number][] = [];
  readonly includeDirs: string[] = [];
  readonly parameters: { name: string; value: string; module?: string; command: Command }[] = [];
  readonly #folder: string;
  /** The macros to set before the next files. */
  #pending: Record<string, string | undefined> = { YOSYS: '1', VERIFIC: '1' };
  readonly #given: Record<string, string | undefined> = {};

  constructor(folder: string) {
    this.#folder = folder;
  }

  run(command: Command): void {
    const { name, args } = command;
    if (name === 'read' || name === 'verific') return this.#read(command);
    if (name === 'read_verilog') return this.#readFiles(command, args);
    if (name === 'hierarchy' || name === 'prep') return this.#elaborate(command);
    if (name === 'chparam') return this.#setParameters(command);
    if (name === 'cutpoint') return this.#cut(command);
    if (!NEUTRAL.has(name)) throw unsupported(command);
    const flag = args.find((arg) => NEUTRAL.get(name)?.test(arg));
    if (flag) throw unsupported(command, flag);
  }

  #read(command: Command): void {
    const [flag = '', ...words] = command.args;
    const verb = flag.replace(/^-(?:vlog-(?=[a-z]{5}))?/, '');
    if (LANGUAGE.test(flag)) this.#readFiles(command, command.args);
    else if (verb === 'define') for (const word of words) this.#define(...definitionOf(word));
    else if (verb === 'undef') for (const word of words) this.#define(word, undefined);
    else if (verb === 'incdir') this.includeDirs.push(...words.map((word) => this.#pathOf(word)));
    else if (verb === 'import') this.#elaborate({ ...command, args: words });
    else if (verb.startsWith('vhdl')) throw errorOn(command.line, flag, 'VHDL is not supported');
    else if (!/^(?:verific|noverific|set-(?:error|warning|info|ignore))$/.test(verb)) throw unsupported(command, flag);
  }

  #define(name: string, value: string | undefined): void {
    this.#pending[name] = this.#given[name] = value;
  }

  #readFiles(command: Command, args: readonly string[]): void {
    const isFormal = args.includes('-formal');
    const own: Record<string, string | undefined> = { [isFormal ? 'FORMAL' : 'SYNTHESIS']: '1' };
    const files: string[] = [];
    for (let at = 0; at < args.length; at++) {
      const arg = args[at];
      const operand = (): string => arg.slice(2) || (args[++at] ?? '');
      if (arg.startsWith('-D')) Object.assign(own, Object.fromEntries([definitionOf(operand())]));
      else if (arg.startsWith('-I')) this.includeDirs.push(this.#pathOf(operand()));
      else if (!arg.startsWith('-')) files.push(this.#pathOf(arg));
      else if (!LANGUAGE.test(arg) && arg !== '-defer') throw unsupported(command, arg);
    }
    this.groups.push({ files, defines: { ...this.#pending, ...own } });
    this.#pending = Object.fromEntries(Object.keys(own).map((name) => [name, this.#given[name]]));
  }

  #elaborate(command: Command): void {
    const { name, args } = command;
    for (let at = 0; at < args.length; at++) {
      const arg = args[at];
      if (arg === '-top') this.top = args[++at];
      else if (arg === '-chparam') this.parameters.push({ name: args[++at], value: args[++at], command });
      else if (name === 'verific' && !arg.startsWith('-')) this.top = arg;
      else if (
        !/^-(?:check|simcheck|smtcheck|auto-top|flatten|nordff|rdff|nomem|memx|ifx|all|extnets|v|vv|n)$/.test(arg)
      )
        throw unsupported(command, arg);
    }
  }

  #setParameters(command: Command): void {
    const args = [...command.args];
    const settings: { name: string; value: string }[] = [];
    while (args[0] === '-set') settings.push({ name: args[1], value: args.splice(0, 3)[2] });
    if (args.length > 1 || args[0]?.startsWith('-')) throw unsupported(command, args.at(-1));
    this.parameters.push(...settings.map((setting) => ({ ...setting, module: args.at(0), command })));
  }

  #cut(command: Command): void {
    if (command.args.length === 0) throw unsupported(command);
    for (const arg of command.args) {
      const [, module, name] = /^(?:([\w$*?]+)\/(?:[wc]:)?|[wc]:)([\w$*?]+)$/.exec(arg) ?? [];
      if (name === undefined) throw unsupported(command, arg);
      this.cutpoints.push({ module, name, place: placeOfWord(command.line, arg) });
    }
  }

  #pathOf(word: string): string {
    return resolve(this.#folder, unquoted(word));
  }
}

/** Refuses any command whose effect these options cannot have. `folder` is where the script runs. */
export function interpret(commands: readonly Command[], folder: string): RtlOptions {
  const interpreter = new Interpreter(folder);
  for (const command of commands) interpreter.run(command);
  const { groups, cutpoints, includeDirs, parameters } = interpreter;
  const top = interpreter.top?.replace(/^\\/, '');
  for (const { name, value, module, command } of parameters) {
    if (value === undefined) throw errorOn(command.line, command.name, 'a parameter needs a name and a value');
    if (module !== undefined && module !== top)
      throw errorOn(command.line, module, `'${name}' can be set only on the top module, which -top must name`);
  }
  const values = Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
  return { top, groups, cutpoints, includeDirs, parameters: values, baseDir: folder };
}
