/** Runs slang, which is part of the Yosys package, for its elaborated tree and its diagnostics. It makes no netlist. */
import { createRequire } from 'node:module';
import { InputError } from '../../../model/errors.ts';
import { cached } from '../../yosys/cache.ts';
import { runYosys } from '../../yosys/load.ts';
import { PATCH_LEVEL } from '../../yosys/slang-patches.ts';
import { DIALECT_FUNCTIONS } from '../source/dialect.ts';
import type { PrintedSource } from '../source/printer.ts';
import { parseTree } from './json.ts';
import { mergeRedeclarations, unwrapStatements } from './repairs.ts';
import type { TreeSymbol } from './tree.ts';

export interface Request {
  readonly source: PrintedSource;
  readonly top: string;
  readonly parameters: Readonly<Record<string, string>>;
  /** Whether a name may be used before its declaration, as simulators allow. */
  readonly looksAhead: boolean;
}

export interface Diagnostic {
  readonly severity: string;
  readonly message: string;
  readonly optionName?: string;
  /** The index of its token. */
  readonly at?: number;
}

const SOURCE_FILE = 'd';
/** From this many characters on, slang runs long enough for optimising its code to pay. */
const LONG_SOURCE = 500_000;

/** Errors of the standard that simulators and Yosys let pass, and whose meaning is not in doubt. */
const TOLERATED = `index-oob range-oob range-width-oob implicit-port-type-mismatch misplaced-trailing-separator
  literal-leading-underscore ref-arg-automatic specify-condition-expr dynamic-non-procedural format-empty-arg
  format-too-many-args cannot-index-scalar`.split(/\s+/);

const OPTIONS = [
  '--no-synthesis-define',
  '--no-default-translate-off-format',
  '--std 1800-2023',
  '--dump-ast',
  '--ast-compilation-only',
  '--allow-hierarchical-const',
  '--allow-toplevel-iface-ports',
  '--allow-recursive-implicit-call',
  '--allow-bare-value-param-assigment',
  '--allow-self-determined-stream-concat',
  '--allow-merging-ansi-ports',
  '--allow-genblk-reference',
  '--allow-array-concat-assign-pattern',
  '--relax-enum-conversions',
  '--relax-string-conversions',
  '--max-constexpr-steps 10000000',
  '--max-constexpr-depth 200',
  '--max-parse-depth 4000',
  '--error-limit 0',
  '--diag-column-unit byte',
  '--diag-json -',
  '-Wimplicit-net',
  ...TOLERATED.map((name) => `-Wno-error=${name}`),
];

const quoted = (text: string): string => text.replaceAll(/[^\w]/g, '\\$&');

/** The user's text is only ever in files, never in the script. */
async function outputOf(source: string, options: string): Promise<Buffer> {
  const files = { [SOURCE_FILE]: source, 'options.f': options };
  const script = `read_slang -j 1 -f options.f ${SOURCE_FILE}`;
  const { stdout, stderr, failure } = await runYosys(['-p', script], files, { isLong: source.length > LONG_SOURCE });
  if (stdout.includes('{"name":"$root"')) return stdout;
  if (failure instanceof RangeError) throw failure;
  const reason = /error: (?:\S\[\d+m)*(.*)/.exec(stderr.toString())?.[1] ?? String(failure);
  throw new InputError(`the design could not be elaborated: ${reason}`, {
    hint: 'it may be too large, or nested too deeply',
  });
}

export async function runSlang(
  request: Request,
  useCache: boolean,
): Promise<{ root: TreeSymbol; diagnostics: Diagnostic[] }> {
  const { source, top, parameters, looksAhead } = request;
  const options = [
    ...OPTIONS,
    ...(looksAhead ? ['--allow-use-before-declare'] : []),
    ...DIALECT_FUNCTIONS.map((name) => `--define-system-task ${quoted(`function bit ${name}()`)}`),
    `--top ${quoted(top)}`,
    ...Object.entries(parameters).map(([name, value]) => `-G ${quoted(`${name}=${value}`)}`),
    '',
  ].join('\n');
  const { dependencies } = createRequire(import.meta.url)('../../../../package.json') as {
    dependencies: Record<string, string>;
  };
  const key = [dependencies['@yowasp/yosys'], PATCH_LEVEL, options, source.text].join('\0');
  const output = await (useCache ? cached(key, () => outputOf(source.text, options)) : outputOf(source.text, options));

  const locate = (file: unknown, line: unknown, column: unknown): number | undefined =>
    file === SOURCE_FILE ? source.indexAt(Number(line), Number(column)) : undefined;
  const start = output.indexOf('{"name":"$root"');
  const rest = output.toString('utf8', output.indexOf('\n', start));
  const listed = /^\[(?:\s*\]|[^]*?^\])/m.exec(rest)?.[0];
  if (listed === undefined) throw new Error(`slang gave no diagnostics: ${rest.slice(0, 500)}`);
  const diagnostics = (JSON.parse(listed) as (Diagnostic & { location?: string })[]).map((diagnostic) => {
    const [file, line, column] = diagnostic.location?.split(':') ?? [];
    return { ...diagnostic, at: locate(file, line, column) };
  });
  const root = parseTree(output, start, locate) as TreeSymbol;
  if (output.includes('"kind":"Invalid"')) unwrapStatements(root);
  const isRepeat = ({ optionName }: Diagnostic): boolean => optionName === 'redefinition';
  const merged = mergeRedeclarations(root, new Set(diagnostics.filter(isRepeat).map(({ at }) => at)));
  return {
    root,
    diagnostics: diagnostics.map((each) =>
      isRepeat(each) && merged.has(each.at)
        ? { ...each, severity: 'warning', message: `${each.message}; both declarations are taken for one` }
        : each,
    ),
  };
}
