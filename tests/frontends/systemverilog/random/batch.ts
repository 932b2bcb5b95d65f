/** Puts many designs under one top, since starting a tool costs more than a design does. */
import type { RandomDesign } from './design.ts';
import { type Flavour, indent, INPUTS, lines } from './draft.ts';
import type { Step } from './stimulus.ts';

export interface Batch {
  readonly flavour: Flavour;
  readonly designs: readonly RandomDesign[];
  readonly steps: readonly Step[];
}

/** The top's output that holds all of a design's outputs, the first of them leftmost. */
export const outputOf = ({ name }: RandomDesign): string => `${name}_outputs`;

const widthOf = ({ outputs }: RandomDesign): number => outputs.reduce((sum, { width }) => sum + width, 0);

const NAMES = INPUTS.map(({ name }) => name).join(', ');

function instanceOf(design: RandomDesign): string {
  let low = widthOf(design);
  const parts = design.outputs.map(({ width }) => `${outputOf(design)}[${(low -= width)} +: ${width}]`);
  return `${design.name} ${design.name}_instance (${NAMES}, ${parts.join(', ')});`;
}

/** The top has registers of its own, so that the timing model is the flavour's whichever designs it holds. */
export function sourceOf({ flavour, designs }: Batch): string {
  const edges = flavour.timing === 'cycle' ? ['posedge clk'] : ['posedge clk', 'negedge clk2'];
  const ports = [
    INPUTS.map(({ text, name }) => `input ${text} ${name}`).join(', '),
    ...edges.map((_, index) => `output logic sampled${index}`),
    ...designs.map((design) => `output wire [${widthOf(design) - 1}:0] ${outputOf(design)}`),
  ];
  const registers = edges.map((edge, index) => `always @(${edge}) sampled${index} <= u1;`);
  const top = lines(
    'module top(',
    indent(ports.join(',\n')),
    ');',
    indent(registers, designs.map(instanceOf)),
    'endmodule',
  );
  return `${lines(
    designs.map(({ source }) => source),
    top,
  )}\n`;
}

/**
 * Takes a step at each rise of `tick`. At the fall it prints a line for each design, if the step is compared.
 * The inputs start as `x` in Icarus, so that every `always @*` wakes, and at their first values in Verilator.
 */
export function benchOf({ flavour, designs, steps }: Batch): string {
  const isIcarus = flavour.simulator === 'icarus';
  const literal = ({ values, isCompared }: Step): string => {
    const digits = `${Number(isCompared)}${INPUTS.map(({ name, width }) => values[name].toString(2).padStart(width, '0')).join('')}`;
    return `${digits.length}'b${digits}`;
  };
  const body = [
    ...(isIcarus ? ['logic tick;', `initial repeat (${steps.length}) begin #1 tick = 1; #1 tick = 0; end`] : []),
    ...INPUTS.map(
      ({ text, name, width }) => `${text} ${name}${isIcarus ? '' : ` = ${width}'d${steps[0].values[name]}`};`,
    ),
    'logic compared = 0;',
    'int step = 0;',
    `top top (${INPUTS.map(({ name }) => `.${name}(${name})`).join(', ')});`,
    'always @(posedge tick) case (step)',
    ...steps.map((step, index) => `  ${index}: {compared, ${NAMES}} = ${literal(step)};`),
    'endcase',
    'always @(negedge tick) begin',
    ...designs.map((design) => `  if (compared) $display("=%b", top.${outputOf(design)});`),
    '  step <= step + 1;',
    'end',
  ];
  return `${lines(`module bench${isIcarus ? '' : '(input tick)'};`, indent(body), 'endmodule')}\n`;
}
