import { readLiberty } from '../../formats/liberty/index.ts';
import type { Design } from '../../model/aig/design.ts';
import { formatPlace, InputError } from '../../model/errors.ts';
import { designOfNetlist } from '../../model/netlist/design.ts';
import { suggestion } from '../../model/suggestion.ts';
import { cellModules, withoutCellInsides } from '../systemverilog/structural/cell-modules.ts';
import { readStructural } from '../systemverilog/structural/index.ts';
import { withoutPowerPorts } from '../systemverilog/structural/power-ports.ts';
import { readFileList, type SourceGroup, type SourceList } from '../systemverilog/source/file-list.ts';
import { PrintedSource } from '../systemverilog/source/printer.ts';
import { readSources, type Source } from '../systemverilog/source/sources.ts';
import { errorAt, nameOf, placeOf } from '../systemverilog/source/token.ts';
import type { ResetOptions } from './blast/clocks.ts';
import { type Cutpoint, findCuts } from './blast/cutpoints.ts';
import { blast, type ComparisonOptions } from './blast/index.ts';
import type { MemoryOptions } from './blast/memories.ts';
import type { StepOptions } from './blast/timing.ts';
import { definitionsOf, readHierarchy } from './lift/hierarchy.ts';
import { lift } from './lift/index.ts';
import { variablesOf } from './lift/variables.ts';
import { inDeclaredOrder } from './port-order.ts';
import type { Probe } from './probe.ts';
import { attachDataFiles } from './yosys/data-files.ts';
import { errorIn, placeIn, warningsIn } from './yosys/diagnostics.ts';
import { Netlist } from './yosys/netlist.ts';
import { runYosys } from './yosys/run.ts';

export interface RtlOptions extends ResetOptions, MemoryOptions, StepOptions, ComparisonOptions {
  readonly top?: string;
  readonly defines?: Readonly<Record<string, string>>;
  readonly undefines?: readonly string[];
  readonly includeDirs?: readonly string[];
  readonly parameters?: Readonly<Record<string, string>>;
  readonly fileLists?: readonly string[];
  readonly cache?: boolean;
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

async function elaborateOnce(files: readonly string[], options: RtlOptions): Promise<RtlDesign> {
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

  const sources = readSources(list);
  if (!options.liberty?.length) return elaborateSources(sources, list, options);
  const library = readLiberty(options.liberty);
  const { comparison, parameters = {} } = options;
  const needsParameters = Object.keys(parameters).some((name) => !comparison?.spareParameters?.includes(name));
  const gates = comparison && !needsParameters ? readStructural(sources, library, options.top) : undefined;
  if (gates) return withoutPowerPorts({ ...designOfNetlist(gates, comparison?.eventReason), views: [] });
  return withoutPowerPorts(
    withoutCellInsides(await elaborateSources([...sources, cellModules(sources, library)], list, options)),
  );
}

async function elaborateSources(sources: readonly Source[], list: SourceList, options: RtlOptions): Promise<RtlDesign> {
  const hierarchy = readHierarchy(sources, options.top);
  const top = nameOf(hierarchy.top);
  const given = Object.entries(options.parameters ?? {});
  for (const [name] of given) {
    if (hierarchy.parameters.includes(name) || options.outside?.parameters.includes(name)) continue;
    if (options.comparison?.spareParameters?.includes(name)) continue;
    throw errorAt(hierarchy.top, `-G: '${top}' has no parameter '${name}'`, suggestion(name, hierarchy.parameters));
  }
  const lifted = lift(hierarchy, options.comparison);
  const own = Object.fromEntries(given.filter(([name]) => hierarchy.parameters.includes(name)));
  const { tokens, parameters, data } = attachDataFiles(lifted.tokens, own, list);
  const source = new PrintedSource(tokens);
  const { netlist, log } = await runYosys({ source: source.text, top, parameters, data }, options.cache ?? true);
  if (netlist === undefined) throw causeOf(errorIn(log, source, placeOf(hierarchy.top)), lifted.probes);
  const cells = new Netlist(netlist, top, (position) => placeIn(position, source), variablesOf(hierarchy));
  const modules = definitionsOf(hierarchy).map(({ scope }) => scope);
  const cuts = findCuts(cells, modules, options.cutpoints ?? []);
  const [design, ...views] = [[], ...(options.outside?.cuts ?? [])].map((wires) =>
    blast(cells, lifted.probes, options, { ...cuts, wires: [...cuts.wires, ...wires] }),
  );
  return {
    ...design,
    parameters: own,
    ports: options.comparison ? inDeclaredOrder(design.ports ?? [], hierarchy) : design.ports,
    views,
    warnings: [...hierarchy.warnings, ...lifted.warnings, ...warningsIn(log, source), ...design.warnings],
  };
}

/** A name is also undeclared if its declaration was refused, and then that is the error to show. */
function causeOf(error: InputError, probes: readonly Probe[]): InputError {
  const name = /undeclared identifier '([^']*)'/.exec(error.message)?.[1] ?? '';
  const faults = probes.filter((probe) => probe.kind === 'fault');
  return (
    faults.find((fault) => fault.names.includes(name) && fault.error.place?.file === error.place?.file)?.error ?? error
  );
}
