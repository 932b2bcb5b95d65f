/** Small reports, made by hand. */
import { AigBuilder } from '../../../src/model/aig/aig-builder.ts';
import { FALSE, type Word } from '../../../src/model/aig/aig.ts';
import type { Design, Signal } from '../../../src/model/aig/design.ts';
import type { Exhibit, Gallery, Waveform } from '../../../src/model/result/exhibit.ts';
import { overallStatus, type Report, type Result } from '../../../src/model/result/result.ts';
import * as words from '../../../src/model/word/gates.ts';

export const SOURCE = `module store(input clk, write, input [7:0] data);
  logic [7:0] kept = 0;
  wire negative = kept[7] && !write;
  always @(posedge clk) if (write) kept <= data;
  property calm;
    !negative;
  endproperty
  stays_positive: assert property (calm);
endmodule
`;

export const LENGTH = 100;

/** A register that takes `data` when `write` is high, beside a counter and an enumeration that flips. */
export function store({ invertsData = false } = {}): Design {
  const builder = new AigBuilder();
  const register = (width: number, next: (now: Word) => Word): Word => {
    const now = Array.from({ length: width }, () => builder.latch(FALSE));
    next(now).forEach((lit, bit) => builder.setNext(now[bit], lit));
    return now;
  };
  const write = builder.input();
  const data = Array.from({ length: 8 }, () => builder.input());
  const kept = register(8, (now) => words.mux(builder, write, invertsData ? words.invert(data) : data, now));
  const count = register(8, (now) => words.add(builder, now, words.constant(1, 8)));
  const phase = register(1, words.invert);
  const negative = builder.and(kept[7], words.invert([write])[0]);
  const { aig, map } = builder.finish();
  const signal = (name: string, bits: Word, line: number, rest: Partial<Signal> = {}): Signal => ({
    ...{ scope: ['store'], name, bits: bits.map(map), place: { file: 'store.sv', line } },
    ...rest,
  });
  const signals = [
    signal('write', [write], 1, { role: 'input' }),
    signal('data', data, 1, { role: 'input' }),
    signal('kept', kept, 2, { role: 'register' }),
    signal('negative', [negative], 3),
    signal('count', count, 1, { role: 'register', scope: ['store', 'timer'] }),
    signal('phase', phase, 1, { role: 'register', labels: { 0: 'EVEN', 1: 'ODD' } }),
  ];
  return { name: 'store', aig, signals, assumptions: [], properties: [], warnings: [] };
}

/** `writes` gives the data of each cycle that writes. Those inputs are marked as forcing. */
export function runOf(design: Design, writes: Record<number, number>): Waveform {
  const [inputs, forcing] = [new Uint8Array(9 * LENGTH), new Uint8Array(9 * LENGTH)];
  for (const [cycle, value] of Object.entries(writes)) {
    inputs.set([1, ...Array.from({ length: 8 }, (_, bit) => (value >> bit) & 1)], 9 * Number(cycle));
    forcing.fill(1, 9 * Number(cycle), 9 * Number(cycle) + 9);
  }
  return { design, trace: { state: new Uint8Array(design.aig.next.length), inputs, length: LENGTH }, forcing };
}

export type Sketch = Partial<Result> & { name: string; exhibit?: Exhibit };

export function sample(sketches: readonly Sketch[], rest: object = {}): [Report, Gallery] {
  const gallery: Gallery = { exhibits: sketches.map(({ exhibit }) => exhibit), graphs: [] };
  const results = sketches.map(({ exhibit, ...own }): Result => {
    const explanation = exhibit && { cycles: [], signals: [] };
    return { kind: 'assert', status: 'proved', vacuous: false, seconds: 1, checked: true, explanation, ...own };
  });
  const about = { command: 'prove', design: 'store', ...rest };
  return [{ schema: 1, status: overallStatus(results), results, warnings: [], seconds: 1, ...about }, gallery];
}

/** `kept` gets 12 in cycle 11, and f0 in cycles 41 and 71. */
export const failure = (design = store()): Sketch => ({
  name: 'store.stays_positive',
  status: 'failed',
  source: 'store.sv:8',
  depth: LENGTH - 1,
  exhibit: {
    waveforms: [runOf(design, { 10: 0x12, 40: 0xf0, 70: 0xf0 })],
    focus: ['negative', 'kept', 'phase'],
    start: 90,
    end: LENGTH - 1,
  },
});
