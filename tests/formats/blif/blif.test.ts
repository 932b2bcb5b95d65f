import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { readBlif } from '../../../src/formats/blif/index.ts';
import { writeBlif } from '../../../src/formats/blif/writer.ts';
import { readLiberty } from '../../../src/formats/liberty/index.ts';
import { designOfNetlist } from '../../../src/model/netlist/design.ts';
import { isRefusal, namesOf, type Random, randoms, run, runs, survivesDamage } from '../../model/netlist/support.ts';

const library = readLiberty([fileURLToPath(new URL('../../../examples/equiv/cells.lib', import.meta.url))]);
const read = (text: string, top?: string) => designOfNetlist(readBlif(text, 'c.blif', library, top));
const model = (inputs: string, body: string) => read(`.model m\n.inputs ${inputs}\n.outputs y\n${body}\n.end\n`);
/** Steps and values are written as strings of bits. */
const wave = (design, steps: string, open = 0) =>
  run(
    design,
    steps.split(' ').map((step) => [...step].map(Number)),
    open,
  ).join('');

/** A model's text, and a maker of independent instances, each of which takes one step a call. */
interface Sample {
  readonly name: string;
  readonly text: string;
  readonly start: (open: number) => (inputs: number[]) => number[];
}

function sample({ below, pick, shuffled }: Random, name: string, inner: readonly Sample[]): Sample {
  const latches = namesOf('q', below(3)).map((net) => ({ net, initial: pick(['0', '1', '2', '3', '']) }));
  const nets = ['a', 'b[0]', 'c$', ...latches.map(({ net }) => net)];
  const parts = namesOf('n', 1 + below(8)).map((net) => {
    const child = inner.length > 0 && below(3) === 0 ? pick(inner) : undefined;
    const operands = Array.from({ length: child ? 3 : below(9) }, () => pick(nets));
    const rows = Array.from({ length: below(6) }, () => operands.map(() => pick([...'01-'])).join(''));
    nets.push(net);
    return { net, child, operands, rows, value: below(2) };
  });
  const [data, outputs] = [latches.map(() => pick(nets)), [pick(nets), pick(nets)]];
  const gap = () => pick([' ', '\t', ' \\\n  ']);
  const statements = [
    ...latches.map(({ net, initial }, at) => `.latch ${data[at]} ${net} ${pick(['', 're NIL'])} ${initial}`),
    ...outputs.map((net, at) => `.names ${net} y${at}${pick(['', ' '])}# a copy\n\n1 1`),
    ...parts.map(({ net, child, operands, rows, value }) =>
      child
        ? [
            '.subckt',
            child.name,
            ...shuffled([`y1=${net}`, ...operands.map((each, at) => `${nets[at]}=${each}`)]),
          ].join(gap())
        : [['.names', ...operands, net].join(gap()), ...rows.map((row) => `${row} ${value}`)].join('\n'),
    ),
  ];
  const text = [
    `.model ${name}`,
    '.inputs a b[0]',
    '.inputs c$',
    '.outputs y0 y1',
    ...shuffled(statements),
    '.end',
  ].join('\n');
  const start = (open: number) => {
    let state = latches.map(({ initial }) => (/[01]/.test(initial) ? Number(initial) : open));
    const children = parts.map(({ child }) => child?.start(open));
    return (inputs: number[]) => {
      const values = [...inputs, ...state];
      const valueOf = (net: string) => values[nets.indexOf(net)];
      parts.forEach(({ operands, rows, value }, at) => {
        const given = operands.map(valueOf);
        const matches = rows.some((row) => given.every((bit, column) => row[column] !== '10'[bit]));
        values.push(children[at]?.(given)[1] ?? (rows.length === 0 ? 0 : matches ? value : 1 - value));
      });
      state = data.map(valueOf);
      return outputs.map(valueOf);
    };
  };
  return { name, text, start };
}

test('random hierarchies run as their covers and latches say', () => {
  const property = fc.property(randoms, (random) => {
    const samples: Sample[] = [];
    for (const name of namesOf('m', 1 + random.below(3))) samples.unshift(sample(random, name, [...samples]));
    const design = read(samples.map(({ text }) => text).join('\n\n'));
    const steps = Array.from({ length: 8 }, () => random.bits(3));
    for (const open of [0, 1]) assert.deepEqual(run(design, steps, open), steps.map(samples[0].start(open)));
  });
  fc.assert(property, runs(200));
});

test('one edge of one clock makes a step a cycle, through inverters too', () => {
  const design = model('clk d', '.names clk n\n0 1\n.latch d q re n 1\n.latch q y fe clk 0');
  assert.partialDeepStrictEqual(design.timing, { model: 'cycle', clock: 'clk', edge: 'negedge' });
  assert.equal(wave(design, '00 01 00 00'), '0101');
});

test('with both edges, two clocks or a latch, a step is any change', () => {
  const both = model('clk d', '.latch d q re clk 0\n.latch q y fe clk 0');
  assert.equal(both.timing?.model, 'event');
  assert.equal(wave(both, '01 10 10 00 10 00'), '000110');
  assert.equal(model('a b', '.latch a q re b 0\n.latch q y re a 0').timing?.model, 'event');
  assert.equal(wave(model('g d', '.latch d y ah g 0'), '01 11 00 10 01'), '01100');
  assert.equal(wave(model('g d', '.latch d y al g 0'), '11 01 10 00 11'), '01100');
});

test('a latch and an AND on a clock are an enable, even for a register that feeds them', () => {
  const design = model('clk d', '.names y e\n0 1\n.latch e held al clk\n.names clk held g\n11 1\n.latch d y re g 0');
  assert.equal(design.timing?.model, 'cycle');
  assert.equal(wave(design, '00 01 00 00'), '0011');
});

test("library cells and Yosys's own are known", () => {
  assert.equal(wave(model('a b', '.gate NAND2 A=a B=b Y=y'), '00 01 10 11'), '1110');
  assert.equal(wave(model('a b s', '.subckt $_MUX_ A=a B=b S=s Y=y'), '100 101 010 011'), '1001');
  const flop = (type: string, steps: string) => wave(model('c d r e', `.subckt $_${type}_ C=c D=d R=r E=e Q=y`), steps);
  assert.equal(flop('DFFE_PN1P', '0010 0000 0010 0011 0110'), '01110');
  assert.equal(flop('SDFFE_PP1N', '0011 0001 0000 0101'), '0110');
  assert.equal(flop('SDFFCE_PP1N', '0011 0010 0000 0101'), '0010');
});

test('nets and registers keep their names, and --top picks a model', () => {
  const text =
    '.model a\n.outputs y\n.subckt b z=y\n.cname u\n.end\n.model b\n.outputs z\n.latch n z 0\n.cname r\n.names z n\n0 1';
  assert.deepEqual(
    read(text).signals.map(({ name }) => name),
    ['y', 'u.n', 'u.r'],
  );
  assert.equal(read(text, 'b').name, 'b');
});

test('logic that nothing reads may be undriven', () => {
  assert.equal(wave(model('a', '.names gone alias\n1 1\n.conn a y'), '0 1'), '01');
});

test('faults are reported with their lines', () => {
  const cases: [string, number, RegExp][] = [
    ['.names a z y\n11 1\n.names y z\n1 1', 4, /loop runs through 'y', 'z'/],
    ['.names a \\\n b y\n11 1', 4, /nothing drives 'b'/],
    ['.names y\n.names y', 5, /'y' has more than one driver/],
    ['.names a y\n11 1', 5, /expected a row for 'y'/],
    ['.names a a y\n111', 5, /expected a row/],
    ['.names a y\n1 1\n0 0', 6, /all end in 1, or all in 0/],
    ['.latch a y 4', 4, /expected '.latch/],
    ['.latch a y as a 0', 4, /re, fe, ah or al/],
    ['.latch a q ah a\n.latch q y', 5, /'y' has no clock/],
    ['.gate NAND9 Y=y', 4, /unknown module or cell 'NAND9'/],
    ['.gate INV I=a Y=y', 4, /has no pin 'I'/],
    ['.gate TBUF A=a EN=a Y=y', 4, /tristate/],
    ['.subckt m a=a y=y', 1, /'m' contains itself/],
    ['.subckt k b=a\n.model k', 4, /has no port 'b'/],
    ['.exdc', 4, /don't-cares/],
    ['.nmes a y', 4, /not supported/],
    ['.end\n.names y', 5, /after '.end'/],
  ];
  for (const [body, line, message] of cases) assert.throws(() => model('a', body), isRefusal(line, message));
});

test('a hierarchy that doubles at each level is refused before it is flattened', () => {
  const levels = namesOf('m', 60).map((name, at) => `.model ${name}\n.outputs y\n${`.subckt m${at + 1}\n`.repeat(2)}`);
  assert.throws(() => read(levels.join('')), /more than \d+ nets or instances/);
});

test('a damaged file is read or refused', () => {
  const text =
    '.model m\n.inputs c a\n.outputs y\n.latch n q re c 2\n.subckt k i=q o=n\n.gate XOR2 A=a B=q Y=y\n.end\n';
  survivesDamage(`${text}.model k\n.inputs i\n.outputs o\n.names i i o\n0- 1\n.end\n`, read);
});

test("Yosys's wide multiplexers take their first select as the least significant", () => {
  for (const count of [2, 3, 4]) {
    const [data, selects] = [[...'ABCDEFGHIJKLMNOP'.slice(0, 2 ** count)], [...'STUV'.slice(0, count)]];
    const pins = [...data, ...selects];
    const connections = pins.map((pin) => `${pin}=${pin}`).join(' ');
    const design = model(pins.join(' '), `.subckt $_MUX${data.length}_ ${connections} Y=y`);
    for (const hot of data.keys()) {
      const steps = data.map((_, chosen) => [
        ...data.map((_, at) => Number(at === hot)),
        ...selects.map((_, bit) => (chosen >> bit) & 1),
      ]);
      assert.deepEqual(
        run(design, steps).flat(),
        data.map((_, chosen) => Number(chosen === hot)),
      );
    }
  }
});

test('a name that BLIF would cut short is not written', () => {
  const netlist = readBlif('.model m\n.inputs a\n.outputs y\n.names a y\n1 1\n.end\n', 'c.blif', library);
  assert.match(writeBlif(netlist), /\.names a y/);
  const nets = netlist.nets.map((name) => (name === 'a' ? 'a#1' : name));
  assert.throws(() => writeBlif({ ...netlist, nets }), /'a#1' cannot be written as BLIF/);
});
