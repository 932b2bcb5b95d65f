/** Compares generated RTL with a hand-written example: their required outputs, under the constraints of the `.itl` file. */

interface Example {
  readonly inputs: string;
  /** Widths, by name. */
  readonly outputs: Readonly<Record<string, number>>;
  readonly assumed: readonly string[];
  /** Where an output is not always required. */
  readonly guards: Readonly<Record<string, string>>;
}

const EXAMPLES: Readonly<Record<string, Example>> = {
  sdram: {
    inputs: 'input request, rw, input [20:0] address, input [15:0] wdata, sd_rdata',
    outputs: { ready: 1, cmd: 3, sd_addr: 12, rdata: 16, sd_wdata: 16 },
    assumed: ['request && !ready |=> request && $stable(rw) && $stable(address) && (rw || $stable(wdata))'],
    guards: { rdata: 'rw && ready', sd_wdata: 'cmd == 3', sd_addr: 'cmd inside {1, 2, 3}' },
  },
  uart: {
    inputs: 'input tx_valid, rx, input [7:0] tx_data',
    outputs: { tx_ready: 1, tx: 1, rx_valid: 1, rx_error: 1, rx_data: 8 },
    assumed: [],
    guards: { rx_data: 'rx_valid' },
  },
};

/** The generated module under another name, and a module `miter` that has it beside the module `name`. */
export function miterOf(name: string, generated: string): string {
  const { inputs, outputs, assumed, guards } = EXAMPLES[name];
  const ports = Object.entries(outputs);
  const rule = (verb: string, body: string): string => `${verb} property (@(posedge clk) disable iff (rst) ${body});`;
  return [
    generated.replace(`module ${name} `, 'module generated '),
    `module miter(input clk, rst, ${inputs});`,
    ...ports.map(([port, width]) => `wire [${width - 1}:0] ${port}, other_${port};`),
    `${name} gold(${ports.map(([port]) => `.${port}(${port})`).join(', ')}, .*);`,
    `generated other(${ports.map(([port]) => `.${port}(other_${port})`).join(', ')}, .*);`,
    ...assumed.map((body) => rule('assume', body)),
    ...ports.map(([port]) => `same_${port}: ${rule('assert', `${guards[port] ?? '1'} |-> ${port} == other_${port}`)}`),
    'endmodule',
  ].join('\n');
}
