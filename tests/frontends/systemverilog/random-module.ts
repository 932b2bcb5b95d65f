const WIDTHS = [1, 2, 3, 5, 8, 13, 33];
export const INPUTS = WIDTHS.flatMap((width) => [
  { name: `u${width}`, width, sign: '' },
  { name: `s${width}`, width, sign: 'signed' },
]);

/**
 * A module of many small pieces, each with an output of its own. It avoids what Icarus 11 gets wrong or is optimistic
 * about: `x` in a condition, negative exponents, and memories with negative bounds. Yosys's own reader loses a write that is only partly in range.
 */
export function randomModule(below, { writesParts = true } = {}) {
  const pick = (...options) => options[below(options.length)];
  const input = () => pick(...INPUTS).name;
  const small = () => pick('u1', 'u2', 'u3', 's2', 's3', 'u5');
  const literal = () => {
    const width = pick(1, 2, 3, 5, 8);
    return `${width}'${pick('', 's')}d${pick(0, 1, 2 ** width - 1, 2 ** (width - 1), below(2 ** width))}`;
  };
  const expression = (depth) => {
    const part = () => expression(depth - 1);
    if (depth === 0) return pick(input(), input(), input(), literal());
    return pick(
      () => `(${part()} ${pick('+', '-', '*', '&', '|', '^', '~^')} ${part()})`,
      () => `(${part()} ${pick('<', '<=', '>', '>=', '==', '!=', '===', '!==', '&&', '||')} ${part()})`,
      () =>
        `({${literal()}, ${small()}} ${pick('<', '<=', '>', '>=')} ${pick(literal(), `{${literal()}, ${small()}}`)})`,
      () => `($signed({${literal()}, ${small()}}) ${pick('<', '<=', '>', '>=')} $signed({${literal()}, ${small()}}))`,
      () => `(${part()} ${pick('<<', '>>', '<<<', '>>>')} ${pick(small(), small(), literal(), input())})`,
      () => `(${pick('-', '~', '!', '&', '|', '^', '~&', '~|', '~^')}${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => pick(`{${part()}, ${part()}}`, `{2{${part()}}}`, `$signed(${part()})`, `$unsigned(${part()})`),
    )();
  };
  const any = () => expression(below(3));
  const range = (length, low = pick(0, 0, 1, 3, -2)) => {
    return pick(`[${low + length - 1}:${low}]`, `[${low}:${low + length - 1}]`);
  };
  const select = () => pick(`[${small()}]`, `[${small()} +: 2]`, `[${small()} -: 3]`);
  const pieces = [
    (y) => `reg [7:0] ${y}_r;
      always @* case (u3) ${Array.from({ length: 8 }, (_, at) => `${at}: ${y}_r = ${below(256)};`).join(' ')} endcase
      assign ${y} = ${y}_r;`,
    (y) => `reg [4:0] ${y}_m [1:4], ${y}_r;
      initial begin ${y}_m[1] = ${below(32)}; ${y}_m[2] = ${below(32)}; ${y}_m[4][1:0] = ${below(4)}; end
      always @(posedge clk) begin ${y}_r <= ${y}_m[${small()}]; if (u8 > 200) ${y}_m[u2] <= ${any()}; end
      assign ${y} = ${y}_r;`,
    (y) => `assign ${y} = ${expression(3)};`,
    (y) => `assign ${y} = ${expression(2)};`,
    (y) => `assign ${y} = ${any()} ${pick('/', '%')} ${any()};`,
    (y) => `assign ${y} = ${pick('u3', 's3', 'u2', "3'd2", "-3'sd1")} ** ${pick('u2', 'u3', "2'd3")};`,
    (y) => `wire ${range(pick(5, 8))} ${y}_v = u8; assign ${y} = ${y}_v${select()};`,
    (y) =>
      `reg ${range(7)} ${y}_r = 0; always @(posedge clk) ${y}_r${writesParts ? select() : `[${small()}]`} <= ${any()}; assign ${y} = ${y}_r;`,
    (y) => `reg [4:0] ${y}_m ${range(pick(3, 4, 6), pick(0, 1, 3))};
      always @(posedge clk) begin
        if (${any()}) ${y}_m[${small()}] <= ${any()};
        if (u1) ${y}_m[${small()}]${pick('', '[2:1]')} <= ${any()};
      end
      assign ${y} = ${y}_m[${small()}];`,
    (y) => `reg [7:0] ${y}_r;
      always @* ${pick('case', 'casez', 'casex')} (${pick('u3', 's3', 'u2')})
        ${Array.from({ length: 3 }, () => `3'b${[0, 1, 2].map(() => pick(0, 1, 0, 1, '?', 'x')).join('')}: ${y}_r = ${any()};`).join(' ')}
        default: ${y}_r = ${input()};
      endcase
      assign ${y} = ${y}_r;`,
    (y) => `reg signed [5:0] ${y}_r ${pick('', "= 6'd9")};
      always @(posedge clk or ${pick('posedge u1) if (u1)', 'negedge s1) if (!s1)')} ${y}_r <= ${literal()};
        else if (${any()}) ${y}_r <= ${y}_r + ${any()};
      assign ${y} = ${y}_r;`,
    (y) => `reg [7:0] ${y}_t, ${y}_r = 0; integer ${y}_i;
      always @(posedge clk) begin
        ${y}_t = ${any()};
        for (${y}_i = 0; ${y}_i < 3; ${y}_i = ${y}_i + 1) if (u5[${y}_i]) ${y}_t = ${y}_t + ${y}_r; else ${y}_t[${y}_i] = ${any()};
        ${y}_r <= ${y}_t;
      end
      assign ${y} = ${y}_r;`,
  ];
  const outputs = Array.from({ length: 100 }, (_, index) => {
    const name = `y${index}`;
    return { name, text: `(* keep *) wire [${pick(...WIDTHS, 13, 13) - 1}:0] ${name}; ${pick(...pieces)(name)}` };
  });
  const ports = INPUTS.map(({ name, width, sign }) => `input ${sign} [${width - 1}:0] ${name}`);
  return {
    outputs,
    source: `module top(input clk, ${ports});\n${outputs.map(({ text }) => text).join('\n')}\nendmodule\n`,
  };
}
