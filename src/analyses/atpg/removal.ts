/** Takes the redundancy out of a netlist. */
import { writeBench } from '../../formats/bench/writer.ts';
import { writeBlif } from '../../formats/blif/writer.ts';
import { writeVerilog } from '../../frontends/systemverilog/structural/writer.ts';
import type { SiteFault } from '../../model/netlist/fault.ts';
import type { Netlist, NetlistFile, NetlistFormat } from '../../model/netlist/netlist.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { type Control, TestGenerator } from './generation.ts';
import { faultOf, ScanModel } from './scan-model.ts';
import type { TestEngine } from './tester.ts';
import { withFaults } from './ties.ts';

const NOTE = 'Written by gateproof atpg, without redundant logic.';

export const NETLIST_HEADER = /^(?:#|\/\/) Written by gateproof atpg, without/;

export const formatNetlist = (netlist: Netlist, format: NetlistFormat): string =>
  format === 'verilog'
    ? `// ${NOTE}\n${writeVerilog(netlist)}`
    : `# ${NOTE}\n${format === 'bench' ? writeBench(netlist) : writeBlif(netlist)}`;

/** Whether to tie it would change anything that may be changed. */
function isRemovable(model: ScanModel, { site }: SiteFault): boolean {
  const isConstant = model.driverOf(site.net)?.inputs.length === 0;
  return !isConstant && !model.leadsToControl(site) && site.reader?.kind !== 'output';
}

/** The pins that read something other than a constant. */
function sizeOf(model: ScanModel): number {
  const read = [...model.gates.flatMap(({ inputs }) => inputs), ...model.netlist.registers.map(({ data }) => data)];
  return read.filter((net) => model.driverOf(model.sourceOf(net))?.inputs.length !== 0).length;
}

/**
 * To remove one redundancy can end another, or make a new one. So each is proved again with those before it built in, and the
 * whole is repeated until it gains nothing.
 */
export function* withoutRedundancy(
  { netlist: given, format }: NetlistFile,
  engine: TestEngine,
  control: Control,
): Pausing<Netlist> {
  for (let model = new ScanModel(given); ;) {
    const generator = new TestGenerator(model.circuit, engine, control);
    const candidates = new Map(
      model.classes
        .flatMap((members) => members.filter((each) => isRemovable(model, each)).slice(0, 1))
        .map((each) => [faultOf(each), each]),
    );
    const { untestable } = yield* generator.classify([...candidates.keys()]);
    // Those nearest the outputs take the most with them.
    const injected = yield* generator.injectAll(untestable.toSorted((a, b) => b - a));
    const netlist = withFaults(
      model,
      injected.map((fault) => candidates.get(fault) as SiteFault),
      format === 'verilog',
    );
    const before = sizeOf(model);
    model = new ScanModel(netlist);
    if (sizeOf(model) >= before) return netlist;
  }
}
