/** A Verilog bench that replays a trace on the user's own sources, and checks that it sees the same values. */
import { firstGate, firstLatch, type Lit, nodeOf, type Word } from '../../model/aig/aig.ts';
import { coneOfInfluence } from '../../model/aig/cone.ts';
import type { Design, Signal } from '../../model/aig/design.ts';
import { play } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { OWN_SCOPE, pathOf } from '../../model/result/exhibit.ts';
import { identifier } from '../verilog/names.ts';
import { conditionsAt, guarded, escapedNames, reference, stringLiteral } from './verilog.ts';

export interface BenchOptions {
  readonly title: string;

  readonly linesOf: (file: string) => readonly string[];
}

/** Something inside the design, with the macros under which it exists. */
interface Inner {
  readonly signal: Signal;
  readonly target: string;
  readonly conditions: readonly string[];
}

const instanceOf = ({ ports = [] }: Design): string =>
  ports.some(({ name }) => name === 'dut') ? 'gateproof_dut' : 'dut';

/** The ports, each with a variable of the bench. An `inout` is left to the design. */
function portsOf({
  ports = [],
  signals,
  timing,
}: Design): { name: string; variable: string; isInput: boolean; bits: Word }[] {
  const own = new Map(
    signals.flatMap((signal) =>
      signal.scope.length === 1 && signal.scope[0] !== OWN_SCOPE ? [[signal.name, signal.bits] as const] : [],
    ),
  );
  const clocks = new Set(
    timing?.model === 'cycle' ? timing.clocks.flatMap(({ scope, name }) => (scope.length === 1 ? name : [])) : [],
  );
  return ports.flatMap(({ name, direction }) => {
    const bits = own.get(name);
    return bits && !clocks.has(name)
      ? [{ name, variable: identifier(name), isInput: direction === 'input', bits }]
      : [];
  });
}

/**
 * The registers, the wires that the model leaves free in some bit, and vectors of which only some bits are registers. An instance that no output depends on may be a checker that a
 * simulation leaves out, so below the top module it is touched only if `FORMAL` is defined.
 */
function innerOf(
  design: Design,
  outputs: readonly Lit[],
  { linesOf }: BenchOptions,
): Record<'registers' | 'free' | 'mixed', Inner[]> {
  const { aig } = design;
  const files = new Set(design.signals.flatMap(({ place }) => place?.file ?? []));
  const escaped = new Set([...files].flatMap((file) => escapedNames(linesOf(file))));
  // A front end's own names begin with a dollar or a digit, which the user's can do only if they are escaped.
  const isWritten = (step: string): boolean => !/^[$\d]/.test(step) || escaped.has(step);
  const signals = design.signals.filter(
    ({ scope, name }) => scope[0] !== OWN_SCOPE && [...scope, name].every(isWritten),
  );
  const isVisible = new Set(coneOfInfluence(aig, outputs));
  const isSeen = ({ role, bits }: Signal): boolean =>
    role !== undefined && bits.some((lit) => isVisible.has(nodeOf(lit)));
  const seenScopes = new Set(signals.filter(isSeen).map(({ scope }) => scope.join(' ')));
  const inner = (signal: Signal): Inner => {
    const { place, scope, bits } = signal;
    const isSure =
      (scope.length === 1 && place !== undefined) ||
      (place !== undefined && seenScopes.has(scope.join(' '))) ||
      bits.some((lit) => isVisible.has(nodeOf(lit)));
    const conditions = place?.line === undefined ? [] : conditionsAt(linesOf(place.file), place.line);
    return {
      signal,
      target: reference(instanceOf(design), signal, escaped),
      conditions: isSure ? conditions : ['`ifdef FORMAL', ...conditions],
    };
  };
  const taken = new Set(signals.flatMap(({ role, bits }) => (role ? bits.map(nodeOf) : [])));
  const isOpen = (lit: Lit): boolean =>
    lit > 1 && (nodeOf(lit) < firstLatch(aig) || aig.next[nodeOf(lit) - firstLatch(aig)] === lit);
  const isFree = ({ role, bits }: Signal): boolean =>
    !role && bits.every((lit) => isOpen(lit) && !taken.has(nodeOf(lit))) && bits.every((lit) => taken.add(nodeOf(lit)));
  const free = signals.toSorted((a, b) => a.scope.length - b.scope.length).filter(isFree);
  const holding = (isWanted: (lit: Lit) => boolean): Signal[] =>
    signals.filter(({ role, bits }) => !role && bits.some((lit) => !taken.has(nodeOf(lit)) && isWanted(lit)));
  const isLatch = (lit: Lit): boolean => nodeOf(lit) >= firstLatch(aig) && nodeOf(lit) < firstGate(aig);
  const isCompared = (signal: Signal): boolean => !design.subject || pathOf(signal).startsWith(`${design.subject}.`);
  return {
    registers: signals
      .filter((signal) => (signal.role === 'register' || signal.role === 'memory') && isCompared(signal))
      .map(inner),
    free: [...free, ...holding(isOpen)].map(inner),
    mixed: holding((lit) => isLatch(lit) && !isOpen(lit)).map(inner),
  };
}

/** The statements that count and print a value that is not the one in the trace. */
const comparison = (name: string, signal: string, value: string): string[] => [
  `if (${signal} !== ${value}) begin`,
  '  gateproof_differences = gateproof_differences + 1;',
  `  $display("cycle %0d: %0s is %h, and %h in the trace", gateproof_cycle, ${name}, ${signal}, ${value});`,
  'end',
];

/** Preprocessors split a macro's arguments at a comma or a bracket even within an escaped name, so that gets no macro. */
const expectation = (name: string, signal: string, value: string): string =>
  signal.includes('\\')
    ? comparison(stringLiteral(name), signal, value).join('\n    ')
    : `\`GATEPROOF_EXPECT(${stringLiteral(name)}, (${signal}), ${value})`;

/** The concatenation spares an enumeration its cast. */
const assignment = ({ target }: Inner, value: string): string => `{gateproof_spare, ${target}} = {1'b0, ${value}};`;

function* header(design: Design, ports: ReturnType<typeof portsOf>, { title }: BenchOptions): Generator<string> {
  const { timing, parameters = {} } = design;
  const clock = timing?.model === 'cycle' ? timing : undefined;
  const overrides = Object.entries(parameters).map(
    ([name, value]) => `.${identifier(name)}(${value.replace(/\s/g, ' ')})`,
  );
  const names = [...(clock ? [clock.clock] : []), ...ports.map(({ name }) => name)].map(identifier);
  yield `// Written by gateproof. It replays the trace of ${stringLiteral(title)}; compile it with the design's sources.`;
  yield '// It prints each value that is not the one in the trace, and +vcd=FILE makes it write a waveform.';
  yield 'module gateproof_tb;';
  yield '  integer gateproof_cycle = 0, gateproof_differences = 0;';
  yield '  reg [8191:0] gateproof_vcd;';
  yield '  reg gateproof_spare;';
  // It starts as x, so that no simulator sees an edge before the first state is set.
  if (clock) yield `  reg ${identifier(clock.clock)};`;
  for (const { variable, isInput, bits } of ports)
    yield `  ${isInput ? 'reg' : 'wire'} ${bits.length > 1 ? `[${bits.length - 1}:0] ` : ''}${variable};`;
  yield `\n  ${identifier(design.name)} ${overrides.length > 0 ? `#(${overrides.join(', ')}) ` : ''}${instanceOf(design)} (`;
  yield `${names.map((name) => `    .${name}(${name})`).join(',\n')}\n  );\n`;
  yield `${['`define GATEPROOF_EXPECT(name, signal, value)', ...comparison('name', 'signal', 'value')].join(' \\\n  ')}\n`;
  yield '  initial begin';
  yield '    if ($value$plusargs("vcd=%s", gateproof_vcd)) begin\n      $dumpfile(gateproof_vcd);\n      $dumpvars(0, gateproof_tb);\n    end';
}

function* lines(design: Design, trace: Trace, options: BenchOptions): Generator<string> {
  const { aig, timing } = design;
  const ports = portsOf(design);
  const outputs = ports.filter(({ isInput }) => !isInput);
  const { registers, free, mixed } = innerOf(
    design,
    outputs.flatMap(({ bits }) => bits),
    options,
  );
  const clock =
    timing?.model === 'cycle'
      ? { name: identifier(timing.clock), active: Number(timing.edge === 'posedge') }
      : undefined;
  yield* header(design, ports, options);

  const driven = new Map<string, string>();
  const isNew = (target: string, value: string): boolean => driven.get(target) !== value && !!driven.set(target, value);
  let cycle = 0;
  for (const valueOf of play(aig, trace)) {
    const literal = (bits: Word): string =>
      `${bits.length}'h${BigInt(`0b0${bits.map(valueOf).reverse().join('')}`).toString(16)}`;
    const each = (list: readonly Inner[], statement: (inner: Inner, value: string) => string | undefined): string[] =>
      guarded(list.map((inner) => ({ ...inner, text: statement(inner, literal(inner.signal.bits)) })));
    yield `\n    gateproof_cycle = ${cycle};${cycle === trace.loop ? ' // From here to the end, the trace repeats for ever.' : ''}`;
    // In the event model an edge must find the data of the step before, so all inputs change at once, after it has acted.
    const changes = ports.filter(({ isInput, variable, bits }) => isInput && isNew(variable, literal(bits)));
    const isClock = (name: string): boolean =>
      timing?.model === 'event' && (timing.clockInputs?.includes(name) ?? false);
    for (const { name, variable, bits } of changes) if (isClock(name)) yield `    ${variable} = ${literal(bits)};`;
    if (clock) yield `    ${clock.name} = ${cycle === 0 ? 1 - clock.active : clock.active};`;
    yield '    #1;';
    for (const { name, variable, bits } of changes) if (!isClock(name)) yield `    ${variable} = ${literal(bits)};`;
    yield* each(free, (inner, value) => {
      if (!isNew(inner.target, value)) return undefined;
      return inner.signal.isStorage ? assignment(inner, value) : `force ${inner.target} = ${value};`;
    });
    // Twice, since the first time may give a derived clock an edge.
    for (let round = 0; round < 2; round++) {
      yield '    #1;';
      if (cycle > 0) continue;
      yield* each(registers, assignment);
      // Once released, a variable keeps its value, and a net follows its driver again.
      yield* each(mixed, (inner, value) =>
        inner.signal.isStorage
          ? assignment(inner, value)
          : `force ${inner.target} = ${value}; release ${inner.target};`,
      );
    }
    yield '    #1;';
    for (const { name, variable, bits } of design.subject ? [] : outputs)
      yield `    ${expectation(name, variable, literal(bits))}`;
    yield* each(registers, ({ signal, target }, value) =>
      isNew(target, value) || signal.role === 'register' ? expectation(pathOf(signal), target, value) : undefined,
    );
    yield clock ? `    #1 ${clock.name} = ${1 - clock.active};\n    #5;` : '    #6;';
    cycle++;
  }
  // A clocked assertion judges the last cycle at the edge that ends it.
  if (clock) yield `\n    ${clock.name} = ${clock.active};`;
  yield `    #1 $display("gateproof: replayed cycles 0 to ${trace.length - 1}, with %0d differences", gateproof_differences);`;
  yield '    $finish;\n  end\n`undef GATEPROOF_EXPECT\nendmodule';
}

/** Cycle `k` begins at time `10 * k`, as in the waveform. */
export function* writeTestbench(design: Design, trace: Trace, options: BenchOptions): Generator<string> {
  let text = '';
  for (const line of lines(design, trace, options)) {
    text += `${line}\n`;
    if (text.length < 1 << 16) continue;
    yield text;
    text = '';
  }
  yield text;
}
