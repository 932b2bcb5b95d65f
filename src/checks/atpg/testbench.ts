/** A Verilog bench that applies the patterns to a netlist, and compares what comes out. */
import type { Pattern } from '../../analyses/atpg/circuit.ts';
import { portBits, type ScanModel } from '../../analyses/atpg/scan-model.ts';
import type { FaultSimulator } from '../../analyses/atpg/simulation.ts';
import { commentText, identifier } from '../../formats/verilog/names.ts';
import { flatReferences } from '../../frontends/systemverilog/structural/writer.ts';
import type { Net, Netlist, NetlistPort, NetlistRegister } from '../../model/netlist/netlist.ts';
import { valuesOn } from './patterns.ts';

interface Probe {
  readonly net: Net;
  readonly reference?: string;
}

const pinName = (pin: string): string => pin.replace(/^.+?(?=(?:\[\d+\])?$)/s, identifier);

/** What a flip-flop's next state is made of: the pins of its cell, or else named nets. */
function probesOf(model: ScanModel, { data, cell }: NetlistRegister, references: Netlist['references']): Probe[] {
  const { nets } = model.netlist;
  const read = new Set([data]);
  for (const net of read)
    if (nets[net] === undefined) for (const input of model.driverOf(net)?.inputs ?? []) read.add(input);
  if (cell?.reference === undefined)
    return [...read].flatMap((net) => (nets[net] === undefined ? [] : { net, reference: references?.[net] }));
  return [...cell.inputs].flatMap(([pin, net]) =>
    read.has(net) ? { net, reference: `${cell.reference}.${pinName(pin)}` } : [],
  );
}

/** The named nets that show the state of flip-flops and latches. */
function stateNets(model: ScanModel): Net[] {
  const { nets, registers } = model.netlist;
  const states = new Set(registers.map(({ output }) => output));
  const showing = model.gates.filter(({ inputs, pins }) =>
    inputs.some((net, index) => states.has(net) && pins?.[index] === ''),
  );
  return [...states, ...showing.map(({ output }) => output)].filter((net) => nets[net] !== undefined);
}

export function formatTestbench(model: ScanModel, simulator: FaultSimulator, patterns: readonly Pattern[]): string {
  const { netlist } = model;
  const references = netlist.references ?? flatReferences(netlist);
  const forced = stateNets(model);
  const watched = netlist.registers.flatMap((register) => probesOf(model, register, references));
  const [inputs, outputs] = (['input', 'output'] as const).map((direction) =>
    portBits(netlist, direction).map(({ port, bit }) => port.nets[bit]),
  );
  const [given, seen] = [
    [...inputs, ...forced],
    [...outputs, ...watched.map(({ net }) => net)],
  ];
  const [stimuli, responses] = [given, seen].map((nets) =>
    valuesOn(
      simulator,
      patterns,
      nets.map((net) => model.litOf(net)),
    ),
  );
  const range = ({ length }: readonly Net[]): string => `[0:${Math.max(1, length) - 1}]`;
  const next = { input: 0, output: 0 };
  const connected = new Set<string>();
  const connectionOf = ({ name, direction, nets }: NetlistPort): string => {
    const first = (next[direction] += nets.length) - nets.length;
    // A .bench or BLIF file can name one net as an input and as an output.
    let port = name;
    while (connected.has(port)) port += '$out';
    connected.add(port);
    return `    .${identifier(port)}(${direction === 'input' ? 'given' : 'seen'}[${first}${nets.length > 1 ? `:${first + nets.length - 1}` : ''}])`;
  };
  // Some simulators limit the length of a token.
  const literal = (bits: string): string =>
    `{${(bits.match(/.{1,1024}/g) ?? ['x']).map((part) => `${part.length}'b${part}`).join(', ')}}`;
  return [
    `// Written by gateproof atpg. It applies ${patterns.length} patterns to ${commentText(netlist.name)}; compile it with the netlist.`,
    'module gateproof_tb;',
    `  reg ${range(given)} given;`,
    `  wire ${range(seen)} seen;`,
    '  integer count = 0, failures = 0, at;',
    `  ${identifier(netlist.name)} dut (`,
    netlist.ports.map(connectionOf).join(',\n'),
    '  );',
    ...watched.map(({ reference }, index) => `  assign seen[${outputs.length + index}] = dut.${reference};`),
    '',
    `  task apply(input ${range(given)} stimulus, input ${range(seen)} expected);`,
    '    reg differs;',
    '    begin',
    '      given = stimulus;',
    ...forced.map(
      (net, index) =>
        `      if (stimulus[${inputs.length + index}]) force dut.${references[net]} = 1'b1; else force dut.${references[net]} = 1'b0;`,
    ),
    '      #100 count = count + 1;',
    '      differs = 0;',
    `      for (at = 0; at < ${seen.length}; at = at + 1) if (expected[at] !== 1'bx && seen[at] !== expected[at]) differs = 1;`,
    '      if (differs) $display("pattern %0d gives %b, and not %b", count, seen, expected);',
    '      failures = failures + differs;',
    '    end',
    '  endtask',
    '',
    '  initial begin',
    ...stimuli.map((bits, number) => `    apply(${literal(bits)}, ${literal(responses[number])});`),
    '    if (failures > 0) $fatal(1, "FAIL: %0d of %0d patterns", failures, count);',
    '    $display("PASS: %0d patterns", count);',
    '    $finish;',
    '  end',
    'endmodule',
    '',
  ].join('\n');
}
