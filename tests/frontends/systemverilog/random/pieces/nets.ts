/** Nets with several drivers, and primitives. These may be `x` or `z`, so they are only compared. */
import { type Draft, indent, lines, times } from '../draft.ts';
import { Expressions } from '../expressions.ts';

const bitOf = ({ random }: Draft): string => `u8[${random.below(8)}]`;

/** Only a net that combines its drivers by `and` or `or` has one that can never let go. */
export function resolvedNets(draft: Draft): void {
  const { random } = draft;
  const reads = new Expressions(draft);
  const [name, width] = [draft.name('net'), random.pick(1, 3, 5)];
  const kind = random.pick('wire', 'tri', 'wand', 'wor', 'triand', 'trior', 'tri0', 'tri1');
  const isWired = /and|or/.test(kind);
  draft.add(`${kind} [${width - 1}:0] ${name};`);
  for (let count = 1 + random.below(3); count > 0; count--) {
    // Icarus 11 would join the net to a variable that is only cast, and so drive that too.
    const value = `~${width}'(${reads.any(1)})`;
    const floating = random.pick(`${width}'bz`, `{${width}{1'bz}}`, isWired ? reads.pattern(width, 'z') : "'z");
    const tristates = [`(^${reads.waking()}) ? ${value} : ${floating}`, `${bitOf(draft)} ? ${floating} : ${value}`];
    draft.add(`assign ${name} = ${random.pick(...tristates, ...(isWired ? [value] : []))};`);
  }
  draft.observe(name, width);
}

export function strengths(draft: Draft): void {
  const { random } = draft;
  const name = draft.name('net');
  const level = (): string => random.pick('supply', 'strong', 'pull', 'weak');
  const strength = (): string =>
    random.pick(`(${level()}0, ${level()}1)`, `(${level()}1, highz0)`, `(highz1, ${level()}0)`);
  const driver = (): string =>
    random.pick(
      `assign ${strength()} ${name} = ${bitOf(draft)};`,
      `assign ${strength()} ${name} = ${bitOf(draft)} ? ${bitOf(draft)} : 1'bz;`,
      `${random.pick('bufif0', 'bufif1', 'notif0', 'notif1')} ${random.pick('', strength())} (${name}, ${bitOf(draft)}, ${bitOf(draft)});`,
      `${random.pick('pullup', 'pulldown')} (${name});`,
    );
  draft.add(`${random.pick('wire', 'wire', 'tri0', 'tri1')} ${name};`, times(2 + random.below(2), driver));
  draft.observe(name, 1);
}

export function inoutPorts(draft: Draft): void {
  const { random } = draft;
  const [pad, bus] = [draft.unitName('pad'), draft.name('net')];
  draft.units.push(
    lines(
      `module ${pad}(inout [2:0] pin, input enable, input [2:0] out, output [2:0] seen);`,
      indent("assign pin = enable ? out : 'z;", 'assign seen = ~pin;'),
      'endmodule',
    ),
  );
  draft.add(`${random.pick('wire', 'tri0', 'tri1')} [2:0] ${bus};`);
  for (const source of ['u3', 's3']) {
    const seen = draft.name('v');
    draft.add(`wire [2:0] ${seen};`, `${pad} ${draft.name('instance')} (${bus}, ${bitOf(draft)}, ${source}, ${seen});`);
    draft.observe(seen, 3);
  }
}

export function gates(draft: Draft): void {
  const { random } = draft;
  const nets: string[] = [];
  const input = (): string => random.pick(bitOf(draft), ...nets);
  for (let count = 0; count < 4; count++) {
    const name = draft.name('net');
    const kind = random.pick('and', 'nand', 'or', 'nor', 'xor', 'xnor', 'buf', 'not');
    const inputs = times(/^(buf|not)$/.test(kind) ? 1 : 2 + random.below(2), input);
    draft.add(`wire ${name};`, `${kind} ${random.pick('', draft.name('gate'))} (${name}, ${inputs.join(', ')});`);
    nets.push(name);
  }
  draft.observe(`{${nets}}`, nets.length);
}

/** The rows never overlap. Inputs that no row matches give `x`. */
export function tablePrimitive(draft: Draft): void {
  const { random } = draft;
  const [name, net] = [draft.unitName('udp'), draft.name('net')];
  const rows = ['0 0', '0 1', '1 0', '1 1'].flatMap((start) =>
    random.pick(['?'], ['b'], ['0', '1'], ['0', '1'], ['1']).map((last) => `${start} ${last} : ${random.below(2)};`),
  );
  draft.units.push(
    lines(
      `primitive ${name}(output y, input a, input b, input c);`,
      indent('table', indent(rows), 'endtable'),
      'endprimitive',
    ),
  );
  draft.add(`wire ${net};`, `${name} ${draft.name('gate')} (${net}, ${times(3, () => bitOf(draft)).join(', ')});`);
  draft.observe(net, 1);
}

export function sequentialPrimitive(draft: Draft): void {
  const { random } = draft;
  const [name, net] = [draft.unitName('udp'), draft.name('net')];
  const [rise, flip] = [random.pick('r', '(01)'), random.below(2)];
  const flipFlop = [`0 ${rise} : ? : ${flip};`, `1 ${rise} : ? : ${1 - flip};`, '? (?0) : ? : -;', '* ? : ? : -;'];
  const latch = [`0 1 : ? : ${flip};`, `1 1 : ? : ${1 - flip};`, '? 0 : ? : -;'];
  const isLatch = draft.flavour.timing === 'event' && random.oneIn(2);
  const body = [
    'output q; reg q; input d, c;',
    random.pick('', `initial q = ${random.below(2)};`),
    'table',
    indent(isLatch ? latch : flipFlop),
    'endtable',
  ];
  draft.units.push(lines(`primitive ${name}(q, d, c);`, indent(body), 'endprimitive'));
  draft.add(`wire ${net};`, `${name} ${draft.name('gate')} (${net}, ${bitOf(draft)}, ${isLatch ? 'gate' : 'clk'});`);
  draft.observe(net, 1);
}
