import { block, type Draft, indent, lines, times, type Value, vector } from '../draft.ts';
import { Expressions } from '../expressions.ts';
import { statements } from '../statements.ts';

/** Ports differ from what they are connected to, in width and in sign. */
export function instances(draft: Draft): void {
  const { random } = draft;
  const name = draft.unitName('sub');
  const inputs = times(2, () => draft.value(draft.vector(draft.width(), 'wire'), 'a'));
  const [result, state] = times(2, () => draft.value(draft.vector(), 'q'));
  const parameter = draft.value(draft.vector(random.pick(4, 5, 8)), 'P');
  const reads = new Expressions(draft, inputs).with({ ...parameter, range: undefined }, state);
  const ports = [
    'input wire clk',
    ...inputs.map(({ text, name }) => `input ${text} ${name}`),
    ...[result, state].map(({ text, name }) => `output ${text} ${name}`),
  ];
  draft.units.push(
    lines(
      `module ${name} #(parameter ${random.oneIn(3) ? '' : `${parameter.text} `}${parameter.name} = ${reads.literal()}) (${ports.join(', ')});`,
      indent(
        `initial ${state.name} = ${parameter.name};`,
        `assign ${result.name} = ${reads.any(2)};`,
        `always @(posedge clk) ${block(statements({ reads, blocking: [], nonBlocking: [state] }, 1))}`,
      ),
      'endmodule',
    ),
  );
  for (let count = 1 + random.below(2); count > 0; count--) {
    const outer = new Expressions(draft);
    const nets = times(2, () => draft.declare(draft.vector(draft.width(), 'wire')));
    const actuals = [...inputs.map(() => outer.operand()), ...nets.map((net) => net.name)];
    const named = [...inputs, result, state].map((port, index) => `.${port.name}(${actuals[index]})`);
    const override = random.pick('', `#(${outer.literal()}) `, `#(.${parameter.name}(${outer.literal()})) `);
    const instance = draft.name('instance');
    draft.add(`${name} ${override}${instance} (${random.pick(['clk', ...actuals], ['.clk', ...named]).join(', ')});`);
    draft.observe(`${instance}.${state.name}`, state.width);
    draft.share(...nets);
  }
}

/** A connection is split among the instances if it is as wide as all of their ports together. */
export function instanceArrays(draft: Draft): void {
  const { random } = draft;
  const [name, count] = [draft.unitName('slice'), random.pick(2, 3, 4)];
  draft.units.push(
    lines(
      `module ${name}(input [1:0] a, b, output [1:0] y);`,
      `  assign y = a ${random.pick('+', '-', '^')} b;`,
      'endmodule',
    ),
  );
  const result = draft.declare({ ...vector(2 * count), text: `wire [${2 * count - 1}:0]` });
  draft.add(
    `${name} ${draft.name('instance')} [${draft.range(count, random.pick(0, 1)).join(':')}] (u8[${2 * count - 1}:0], u2, ${result.name});`,
  );
  draft.share(result);
}

export function generate(draft: Draft): void {
  const { random } = draft;
  const [count, scope, index] = [random.pick(2, 3, 4), draft.name('stage'), draft.name('g')];
  const bus = draft.declare({ ...vector(3 * count), text: `wire [${3 * count - 1}:0]` });
  const local = draft.value(draft.vector());
  const reads = new Expressions(draft).with({ name: 'K', text: 'logic [3:0]', width: 4 });
  const [now, later] = [`assign ${bus.name}[3 * ${index} +: 3] =`, `always @(posedge clk) ${local.name} <=`];
  const choice = random.pick(
    () =>
      `if (${index} == 0) begin ${now} ${local.name}; end else begin ${now} ${scope}[${index} - 1].${local.name} + ${local.name}; end`,
    () =>
      `case (${index} % 3) 0: ${now} ${local.name}; 1: ${now} ${reads.any()}; default: ${now} ~${local.name}; endcase`,
  )();
  draft.add(
    `for (genvar ${index} = 0; ${index} < ${count}; ${index}++) begin : ${scope}`,
    indent(
      `localparam [3:0] K = ${index} * ${1 + random.below(5)};`,
      `${local.text} ${local.name} = K;`,
      `${later} ${reads.with(local).any()};`,
      choice,
    ),
    'end',
  );
  draft.observe(`${scope}[${random.below(count)}].${local.name}`, local.width);
  draft.share(bus);
}

export function interfaces(draft: Draft): void {
  const { random } = draft;
  const [bus, source, sink] = ['bus', 'source', 'sink'].map((stem) => draft.unitName(stem));
  const width = random.pick(3, 5, 8);
  const sign = random.pick('', 'signed');
  const member = (name: string): Value => ({ ...vector(width, name.endsWith('request') ? sign : ''), name });
  const own = new Expressions(draft, [member('request'), member('a')]);
  draft.units.push(
    lines(
      `interface ${bus} #(parameter int W = 2) (input logic clk);`,
      indent(
        `logic ${sign && `${sign} `}[W-1:0] request;`,
        `logic [W-1:0] reply = W'(${random.below(256)});`,
        `function automatic logic [W-1:0] mixed(input logic [W-1:0] a); return ${own.any(2)}; endfunction`,
        'modport master(input clk, reply, output request);',
        'modport slave(input clk, request, output reply, import mixed);',
      ),
      'endinterface',
      `module ${source}(${bus}${random.pick('', '.master')} port, input logic [${width - 1}:0] a);`,
      `  assign port.request = ${new Expressions(draft, [member('a'), member('port.reply')]).any(1)} ^ a;`,
      'endmodule',
      `module ${sink}(${bus}${random.pick('', '.slave')} port);`,
      `  always @(posedge port.clk) port.reply <= port.mixed(port.reply) + ${new Expressions(draft, [member('port.request')]).any()};`,
      'endmodule',
    ),
  );
  const [name, isArray] = [draft.name('link'), random.oneIn(3)];
  draft.add(`${bus} #(.W(${width})) ${name}${isArray ? ' [2]' : ''} (clk);`);
  for (const link of isArray ? [`${name}[0]`, `${name}[1]`] : [name]) {
    draft.add(
      `${source} ${draft.name('instance')} (${link}, ${random.pick('u', 's')}${width});`,
      `${sink} ${draft.name('instance')} (.port(${link}));`,
    );
    draft.share({ ...member(`${link}.request`), range: undefined }, { ...member(`${link}.reply`), range: undefined });
  }
}
