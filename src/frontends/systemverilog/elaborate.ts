import { withYosysCells } from '../../formats/blif/yosys-cells.ts';
import { readLiberty } from '../../formats/liberty/index.ts';
import type { Design } from '../../model/aig/design.ts';
import { formatPlace, InputError, located, throwTogether } from '../../model/errors.ts';
import { designOfNetlist } from '../../model/netlist/design.ts';
import { suggestion } from '../../model/suggestion.ts';
import type { ResetOptions } from '../../model/word/clocks.ts';
import { blastModel } from '../../model/word/design.ts';
import type { MemoryOptions } from '../../model/word/memories.ts';
import type { StepOptions } from '../../model/word/timing.ts';
import type { Cutpoint } from './lowering/cutpoints.ts';
import { Hierarchy } from './lowering/hierarchy.ts';
import { lower, type Lowered } from './lowering/index.ts';
import type { Comparison } from './lowering/lowering.ts';
import { loopOracle } from './lowering/oracle.ts';
import { buildMonitors } from './monitors.ts';
import { type Compilation, compile } from './slang/compile.ts';
import { memberDefaults, selectDesign, type Selection } from './source/definitions.ts';
import { readFileList, type SourceGroup, type SourceList } from './source/file-list.ts';
import { readSources, type Source } from './source/sources.ts';
import { errorAt, placeOf, type Token } from './source/token.ts';
import { cellModules, needsYosysCells, withoutCellInsides } from './structural/cell-modules.ts';
import { readStructural } from './structural/index.ts';
import { withoutPowerPorts } from './structural/power-ports.ts';

export interface RtlOptions extends ResetOptions, MemoryOptions, StepOptions {
  readonly top?: string;
  readonly defines?: Readonly<Record<string, string>>;
  readonly undefines?: readonly string[];
  readonly includeDirs?: readonly string[];
  readonly parameters?: Readonly<Record<string, string>>;
  readonly fileLists?: readonly string[];
  readonly cache?: boolean;
  /** Whether each call of `$error` or `$fatal` is an assertion that it is not reached. */
  readonly checkErrors?: boolean;
  /** Whether `$past`, `===` and assertions in a reset's branch mean what they do in Yosys's own reader. */
  readonly isYosysDialect?: boolean;
  /** Whether a read of a RAM ignores the bits of its address that no word needs, as it does after Yosys's `prep`. */
  readonly wrapsReads?: boolean;
  /** Present if the design is read to be compared with another, so that its outputs matter, and not its assertions. */
  readonly comparison?: Comparison & {
    /** A reason to take the event model even if the design does not need it. */
    readonly eventReason?: string;
    /** Parameters that are meant for the other design too, and that this one need not have. */
    readonly spareParameters?: readonly string[];
  };
  /** Sources that are read after the files, each group under its own macros. */
  readonly groups?: readonly SourceGroup[];
  readonly cutpoints?: readonly Cutpoint[];
  /** Stands in for the current folder when a source names an included file or an image. */
  readonly baseDir?: string;
  /** Liberty files, whose cells the sources may instantiate. */
  readonly liberty?: readonly string[];
  /** For properties that are not in the RTL. */
  readonly outside?: {
    /** The wires that they read. */
    readonly signals: readonly string[];
    /** Parameters that they have, and that the RTL need not. */
    readonly parameters: readonly string[];
    /** Sets of wires. For each there is to be a view of the design in which they are inputs. */
    readonly cuts: readonly (readonly string[])[];
  };
}

export interface RtlDesign extends Design {
  /** One for each set of `outside.cuts`. */
  readonly views: readonly Design[];
}

/**
 * The whole way from source files to a design. It needs Node 24, and keeps its thread busy.
 *
 * `FORMAL` is defined unless the user, or a SymbiYosys script, has a say in it. Third-party RTL often has its author's own checks under that
 * macro, without the modules that they need. Such a design is read again without it, and the user is told.
 */
export async function elaborate(files: readonly string[], options: RtlOptions): Promise<RtlDesign> {
  try {
    return await elaborateOnce(files, options);
  } catch (error) {
    const isChosen =
      options.yosysSteps !== undefined ||
      options.defines?.FORMAL !== undefined ||
      options.undefines?.includes('FORMAL');
    if (isChosen || !(error instanceof InputError) || !error.place || !error.message.startsWith('unknown module'))
      throw error;
    const design = await elaborateOnce(files, {
      ...options,
      undefines: [...(options.undefines ?? []), 'FORMAL'],
    }).catch(() => undefined);
    if (!design || (design.properties.length === 0 && !options.outside)) throw error;
    const cause = `${formatPlace(error.place)}: ${error.message}`;
    const warning = `${cause}, so NOTHING under \`ifdef FORMAL is checked or assumed; add the module, or say -U FORMAL`;
    return { ...design, warnings: [warning, ...design.warnings] };
  }
}

function sourceListOf(files: readonly string[], options: RtlOptions): SourceList {
  const list: SourceList = {
    files: [],
    includeDirs: [...(options.includeDirs ?? [])],
    defines: options.yosysSteps ? {} : { FORMAL: '1' },
    libraryFiles: [],
    libraryDirs: [],
    libraryEndings: [],
    groups: options.groups,
    baseDir: options.baseDir,
  };
  for (const path of options.fileLists ?? []) readFileList(path, list);
  list.files.push(...files);
  Object.assign(list.defines, options.defines);
  for (const name of options.undefines ?? []) Reflect.deleteProperty(list.defines, name);
  if (list.files.length === 0 && !list.groups?.some((group) => group.files.length > 0))
    throw new InputError('no source file is named', { place: options.fileLists && { file: options.fileLists[0] } });
  return list;
}

async function elaborateOnce(files: readonly string[], options: RtlOptions): Promise<RtlDesign> {
  const list = sourceListOf(files, options);
  const sources = readSources(list);
  const { comparison, parameters = {}, liberty = [] } = options;
  if (liberty.length === 0 && !(comparison && needsYosysCells(sources)))
    return elaborateSources(sources, list, options);
  const library = withYosysCells(readLiberty(liberty));
  const needsParameters = Object.keys(parameters).some((name) => !comparison?.spareParameters?.includes(name));
  const gates = comparison && !needsParameters ? readStructural(sources, library, options.top) : undefined;
  if (gates) return withoutPowerPorts({ ...designOfNetlist(gates, comparison?.eventReason), views: [] });
  return withoutPowerPorts(
    withoutCellInsides(await elaborateSources([...sources, cellModules(sources, library)], list, options)),
  );
}

/** Those of the parameters that were given which the top module has. Any other must be meant for something else. */
function ownParameters({ top }: Compilation, name: Token, options: RtlOptions): Record<string, string> {
  const declared = (top.body.members ?? []).flatMap((member) =>
    (member.kind === 'Parameter' && !member.isLocal) || member.kind === 'TypeParameter' ? [member.name] : [],
  );
  const given = Object.entries(options.parameters ?? {});
  const others = [...declared, ...(options.outside?.parameters ?? []), ...(options.comparison?.spareParameters ?? [])];
  throwTogether(
    given
      .filter(([key]) => !others.includes(key))
      .map(([key]) => errorAt(name, `-G: '${top.name}' has no parameter '${key}'`, suggestion(key, declared))),
  );
  return Object.fromEntries(given.filter(([key]) => declared.includes(key)));
}

/** One warning for each reason to skip assertions, and one for the calls of `$error` and `$fatal`. */
function accountingWarnings({ skips, reports }: Lowered): string[] {
  const warnings = [...new Set(skips.map(({ reason }) => reason))].map((reason) => {
    const [first, ...others] = skips.filter((skip) => skip.reason === reason);
    const more =
      others.length === 0
        ? ''
        : `; so ${others.length === 1 ? 'is' : 'are'} ${others.map(({ name }) => `'${name}'`).join(', ')}`;
    return located(first.place, `'${first.name}' is left out, since ${reason}${more}`);
  });
  const calls = new Set(
    reports.map(({ name, place }) => `$${/(error|fatal)_\d+$/.exec(name)?.[1]} at ${formatPlace(place)}`),
  );
  if (calls.size === 0) return warnings;
  const advice = `'prove --check-errors' checks ${calls.size === 1 ? 'it as an assertion' : 'them as assertions'}`;
  return [
    ...warnings,
    `${[...calls].join(', ')} may be reached, and ${calls.size === 1 ? 'is' : 'are'} not checked; ${advice}`,
  ];
}

async function elaborateSources(sources: readonly Source[], list: SourceList, options: RtlOptions): Promise<RtlDesign> {
  const selection = selectDesign(sources, options.top);
  const compilation = await compile(selection, options.parameters ?? {}, options.cache ?? true);
  return designOfTree({ list, selection, compilation }, options);
}

/** Sources that slang has elaborated. */
export interface Compiled {
  readonly list: SourceList;
  readonly selection: Selection;
  readonly compilation: Compilation;
}

/** `revise` may change the checks before their monitors are built. */
export function designOfTree(
  { list, selection, compilation }: Compiled,
  options: RtlOptions,
  revise: (lowered: Lowered, hierarchy: Hierarchy) => Lowered = (lowered) => lowered,
): RtlDesign {
  const { comparison, outside } = options;
  const parameters = ownParameters(compilation, selection.top, options);
  const defaults = memberDefaults(selection.tokens).map((token) =>
    located(placeOf(token), "a member's default value is ignored, so it starts at any value"),
  );
  const hierarchy = new Hierarchy(compilation, selection.blackBoxes);
  const written = lower(hierarchy, {
    comparison,
    hasReset: (options.reset?.length ?? 0) > 0,
    hasMemberDefaults: defaults.length > 0,
    isYosysDialect: options.isYosysDialect ?? false,
    wrapsReads: options.wrapsReads,
    baseDir: list.baseDir ?? '.',
    includeDirs: list.includeDirs,
    cutpoints: options.cutpoints ?? [],
    watched: outside?.signals ?? [],
    cut: outside?.cuts.flat() ?? [],
    checksReports: options.checkErrors ?? false,
  });
  const lowered = revise(written, hierarchy);
  const { model, termsAt } = lowered;
  const outputs = [...model.ports, ...model.boxes.flatMap(({ ports }) => ports)].filter(
    (port) => port.term.op !== 'input',
  );
  const observed = comparison ? outputs.map(({ term }) => term) : (outside?.signals ?? []).flatMap(termsAt);
  const [design, ...views] = [[], ...(outside?.cuts ?? [])].map((paths) =>
    blastModel(
      model,
      {
        ...options,
        observed,
        cuts: new Set(paths.flatMap(termsAt)),
        isCompared: comparison !== undefined,
        eventReason: comparison?.eventReason,
        oracle: loopOracle,
      },
      (circuit, clocks) => buildMonitors(lowered, circuit, clocks, options),
    ),
  );
  const warnings = [
    ...selection.warnings,
    ...defaults,
    ...compilation.warnings,
    ...lowered.warnings,
    ...design.warnings,
  ];
  return {
    ...design,
    parameters,
    skips: lowered.skips,
    views,
    warnings: [...new Set(warnings), ...(comparison ? [] : accountingWarnings(lowered))],
  };
}
