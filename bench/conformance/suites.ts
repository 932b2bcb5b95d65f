/** The tests that each suite's own lists expect to run and pass, with no help from outside their Verilog. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export type Suite = 'ivtest' | 'test_regress';

export interface Test {
  readonly suite: Suite;
  readonly name: string;
  /** Where the suite runs its tests. The paths of `files` start here. */
  readonly folder: string;
  readonly files: readonly string[];
  /** Each is `NAME` or `NAME=VALUE`. */
  readonly defines: readonly string[];
  readonly parameters: Readonly<Record<string, string>>;
  readonly top?: string;
  readonly isSystemVerilog: boolean;
  /** The suite gives the test more time than it gives most. */
  readonly isLong: boolean;
}

/** The other lists are for extensions of Icarus, for VHDL and for its translators. */
const IVTEST_LISTS = ['regress-vlg.list', 'regress-sv.list', 'regress-synth.list', 'regress-vvp.list'];

/** Options that choose a standard, define a macro or only affect messages. */
const PLAIN_ICARUS_OPTION = /^(-g(1995|20\d\d(-sv|-noconfig)?)$|-D|-W|-pfileline|-S$)/;

/** Options that bring in other languages or libraries, or that change what a design means. */
const SPECIAL_VERILATOR_OPTION =
  /^(-?-(exe|sc|vpi|x-initial.*|x-assign|no-timing|no-assert|bbox.*|(default-)?language|lib.*|[fFvy])|\+.*ext\+.*|.*\.(cpp|c|vlt|vc))$/;

interface IcarusEntry {
  readonly type: string;
  readonly source: string;
  readonly gold?: string;
  readonly top?: string;
  readonly 'iverilog-args'?: readonly string[];
  readonly 'vvp-args-extended'?: readonly string[];
}

function icarusEntry(folder: string, [name, kind, directory, ...rest]: readonly string[]): IcarusEntry {
  if (kind.endsWith('.json')) {
    const entry = JSON.parse(readFileSync(join(folder, kind), 'utf8')) as IcarusEntry;
    return { ...entry, source: join('ivltests', entry.source) };
  }
  const [type, ...args] = kind.split(',');
  const [gold, top] = [rest.find((field) => field.includes('=')), rest.find((field) => !field.includes('='))];
  return { type, source: join(directory ?? '', `${name}.v`), gold, top, 'iverilog-args': args };
}

export function icarusTests(checkout: string): Test[] {
  const folder = join(checkout, 'ivtest');
  const tests = new Map<string, Test>();
  const lines = IVTEST_LISTS.flatMap((list) =>
    readFileSync(join(folder, list), 'utf8')
      .replace(/\\\n\s*/g, '')
      .split('\n'),
  );
  for (const line of lines) {
    const fields = line.replace(/#.*/, '').trim().split(/\s+/);
    const [name] = fields;
    if (fields.length < 2 || name.includes(':') || tests.has(name)) continue;
    const entry = icarusEntry(folder, fields);
    const args = entry['iverilog-args'] ?? [];
    if (entry.type !== 'normal' || entry.gold || entry['vvp-args-extended']) continue;
    if (!args.every((arg) => PLAIN_ICARUS_OPTION.test(arg)) || !existsSync(join(folder, entry.source))) continue;
    tests.set(name, {
      suite: 'ivtest',
      name,
      folder,
      files: [entry.source],
      defines: args.filter((arg) => arg.startsWith('-D')).map((arg) => arg.slice(2)),
      parameters: {},
      top: entry.top,
      isSystemVerilog: args.some((arg) => /^-g20(05-sv|09|[12]\d)$/.test(arg)) || entry.source.endsWith('.sv'),
      isLong: false,
    });
  }
  return [...tests.values()];
}

/** Verilator finds a module that is not defined in the file of that name, beside the test. */
function withLibraryFiles(folder: string, listed: readonly string[]): string[] {
  const files = new Set(listed);
  for (const file of files) {
    const text = readFileSync(join(folder, file), 'latin1');
    for (const [, name] of text.matchAll(/^\s*(t_\w+)\s+(?:#|\w+\s*[([])/gm)) {
      const isDefined = new RegExp(String.raw`^\s*(module|interface)\s+${name}\b`, 'm').test(text);
      if (!isDefined && existsSync(join(folder, 't', `${name}.v`))) files.add(`t/${name}.v`);
    }
  }
  return [...files];
}

function verilatorTest(folder: string, name: string): Test | undefined {
  const script = readFileSync(join(folder, 't', `${name}.py`), 'utf8').replace(/^\s*#.*/gm, '');
  if (!/scenarios\(['"]simulator/.test(script) || !script.includes('test.execute(')) return undefined;
  if (/fails *=|expect_filename|pli_filename|all_run_flags|^test\.skip/m.test(script)) return undefined;
  const lists = Array.from(script.matchAll(/\b(?:v|verilator)_flags2? *= *\[([^\]]*)/g), ([, list]) => list);
  const flags = lists.join(' ').match(/[^\s"',]+/g) ?? [];
  if (flags.some((flag) => SPECIAL_VERILATOR_OPTION.test(flag))) return undefined;
  // The script computes these.
  if (flags.some((flag) => /^\+define\+\w+=$/.test(flag))) return undefined;
  const main = /top_filename *= *['"]([^'"]+)/.exec(script)?.[1] ?? `t/${name}.v`;
  const files = [...flags.filter((flag) => /\.s?v$/.test(flag)), main];
  if (!files.every((file) => existsSync(join(folder, file)))) return undefined;
  const valuesOf = (prefix: string): string[] =>
    flags.filter((flag) => flag.startsWith(prefix)).map((flag) => flag.slice(prefix.length));
  return {
    suite: 'test_regress',
    name,
    folder,
    files: withLibraryFiles(folder, files),
    defines: [...valuesOf('-D'), ...valuesOf('+define+').flatMap((list) => list.split('+'))],
    parameters: Object.fromEntries(valuesOf('-G').map((text) => text.split('='))),
    top: flags.find((_, index) => /^--?top(-module)?$/.test(flags[index - 1] ?? '')),
    isSystemVerilog: true,
    isLong: script.includes('sim_time'),
  };
}

/** Many scripts run one source again under another optimisation. It counts once. */
export function verilatorTests(checkout: string): Test[] {
  const folder = join(checkout, 'test_regress');
  const scripts = readdirSync(join(folder, 't')).filter((file) => /^t_.*\.py$/.test(file));
  const tests = new Map<string, Test>();
  for (const name of scripts.map((script) => basename(script, '.py')).sort()) {
    const test = verilatorTest(folder, name);
    const key = JSON.stringify([test?.files, test?.defines, test?.parameters]);
    if (test && !tests.has(key)) tests.set(key, test);
  }
  return [...tests.values()];
}
