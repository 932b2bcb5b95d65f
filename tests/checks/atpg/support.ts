import { spawnSync } from 'node:child_process';

const GATES = {
  AND: (bits) => bits.every(Boolean),
  NAND: (bits) => !bits.every(Boolean),
  OR: (bits) => bits.some(Boolean),
  NOR: (bits) => !bits.some(Boolean),
  XOR: (bits) => bits.filter(Boolean).length % 2 === 1,
  XNOR: (bits) => bits.filter(Boolean).length % 2 === 0,
  NOT: ([bit]) => !bit,
  BUFF: ([bit]) => bit,
};

/** `flops` are pairs of a state and its next value. */
export function randomCircuit(random, flopCount = random.below(3)) {
  const inputs = Array.from({ length: 2 + random.below(4) }, (_, index) => `i${index}`);
  const states = Array.from({ length: flopCount }, (_, index) => `q${index}`);
  const nets = [...inputs, ...states];
  const gates = Array.from({ length: 4 + random.below(16) }, (_, index) => {
    const type = Object.keys(GATES)[random.below(8)];
    const count = type === 'NOT' || type === 'BUFF' ? 1 : 2 + random.below(2);
    const gate = {
      name: `g${index}`,
      type,
      reads: Array.from({ length: count }, () => nets[random.below(nets.length)]),
    };
    nets.push(gate.name);
    return gate;
  });
  const outputs = gates
    .filter(({ name }) => random.below(8) === 0 || !gates.some(({ reads }) => reads.includes(name)))
    .map(({ name }) => name);
  return { inputs, gates, outputs, flops: states.map((state) => [state, gates[random.below(gates.length)].name]) };
}

export const benchOf = ({ inputs, outputs, gates, flops }) =>
  [
    ...inputs.map((name) => `INPUT(${name})`),
    ...outputs.map((name) => `OUTPUT(${name})`),
    ...flops.map(([state, next]) => `${state} = DFF(${next})`),
    ...gates.map(({ name, type, reads }) => `${name} = ${type}(${reads.join(', ')})`),
  ].join('\n');

export function everyPattern({ inputs, flops }) {
  const count = inputs.length + flops.length;
  return Array.from({ length: 2 ** count }, (_, number) => number.toString(2).padStart(count, '0'));
}

/** `site` is a name as the fault report gives it. */
export function evaluate({ inputs, outputs, gates, flops }, pattern, site, stuck) {
  const values = new Map();
  const set = (name, value) => values.set(name, name === site ? stuck : Number(value));
  const read = (name, reader) => (`${name}>${reader}` === site ? stuck : values.get(name));
  [...inputs, ...flops.map(([state]) => state)].forEach((name, index) => set(name, pattern[index]));
  for (const { name, type, reads } of gates)
    set(name, GATES[type](reads.map((each, pin) => read(each, `${name}/${pin + 1}`))));
  const seen = [
    ...outputs.map((name) => read(name, `(output ${name})`)),
    ...flops.map(([state, next]) => read(next, `${state}/D`)),
  ];
  return { values, response: seen.join('') };
}

export function icarus(compiled, ...files) {
  const { status, stderr, error } = spawnSync('iverilog', ['-g2012', '-o', compiled, ...files], { encoding: 'utf8' });
  if (status !== 0) throw error ?? new Error(stderr);
  return spawnSync('vvp', ['-n', compiled], { encoding: 'utf8' });
}
