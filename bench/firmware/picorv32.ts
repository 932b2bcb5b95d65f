/** Runs a program on PicoRV32's own RTL, in Icarus Verilog. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CODE, DATA, DATA_BYTES, IO } from './programs.ts';

const CODE_BYTES = 1 << 16;

/** The device answers each access after 0 to 3 cycles, with a value that depends on the cycle. */
export const DEVICE = `module device(input clk, resetn, mem_valid, input [31:0] mem_addr, mem_wdata, input [3:0] mem_wstrb,
    output mem_ready, output reg [31:0] mem_rdata);
  reg [1:0] waited;
  assign mem_ready = mem_valid && waited == mem_addr[3:2];
  always @(posedge clk) begin
    waited <= resetn && mem_valid && !mem_ready ? waited + 1 : 0;
    mem_rdata <= resetn ? mem_rdata + 32'h9e3779b9 : 0;
  end
endmodule
`;

const bench = ({ wait, isCompressed }: Build): string => `module bench;
  reg clk = 0, resetn = 0, answered = 0;
  integer cycle = 0, i;
  reg [31:0] code [0:${CODE_BYTES / 4 - 1}], data [0:${DATA_BYTES / 4 - 1}];
  wire valid, trap, io_ready;
  wire [31:0] addr, wdata, io_rdata;
  wire [3:0] wstrb;
  wire is_io = addr >= ${IO};
  wire ready = is_io ? io_ready : valid && ${wait === 0 ? '1' : 'answered'};
  wire [31:0] rdata = is_io ? io_rdata : addr >= ${DATA} ? data[(addr - ${DATA}) >> 2] : code[(addr - ${CODE}) >> 2];
  picorv32 #(.COMPRESSED_ISA(${Number(isCompressed)}), .ENABLE_MUL(1), .ENABLE_DIV(1), .PROGADDR_RESET(${CODE})) cpu(.clk(clk), .resetn(resetn), .trap(trap),
    .mem_valid(valid), .mem_ready(ready), .mem_addr(addr), .mem_wdata(wdata), .mem_wstrb(wstrb), .mem_rdata(rdata));
  device device(clk, resetn, valid && is_io, addr, wdata, wstrb, io_ready, io_rdata);
  initial begin
    $readmemh("code.hex", code);
    for (i = 0; i < ${DATA_BYTES / 4}; i = i + 1) data[i] = 0;
    forever #5 clk = !clk;
  end
  always @(posedge clk) begin
    cycle <= cycle + 1;
    resetn <= 1;
    answered <= resetn && valid && !ready;
    if (resetn && valid && ready && !is_io)
      for (i = 0; i < 4; i = i + 1) if (wstrb[i]) data[(addr - ${DATA}) >> 2][8 * i +: 8] <= wdata[8 * i +: 8];
    if (resetn && cpu.launch_next_insn) $display("start %0d %0d", cycle, cpu.next_pc);
    if (resetn && valid && is_io) $display("bus %0d %0d %0d %0d", cycle, addr, wstrb, wstrb ? wdata : 0);
    if (trap === 1 || cycle > 1000000) $finish;
  end
endmodule
`;

export interface Build {
  /** The memory's wait states. */
  readonly wait: number;
  readonly isCompressed: boolean;
}

export interface Observation {
  /** The cycle in which each instruction starts, and its address. */
  readonly starts: number[][];
  /** Each cycle in which the device sees an access, with its address, strobes and data. */
  readonly bus: number[][];
}

/** The reset lasts one cycle, and a program ends with `ebreak`. */
export function simulatorOf(rtl: string, build: Build, folder: string): (code: Uint8Array) => Observation {
  writeFileSync(join(folder, 'bench.v'), DEVICE + bench(build));
  execFileSync('iverilog', ['-g2012', '-s', 'bench', '-o', join(folder, 'bench'), join(folder, 'bench.v'), rtl]);
  return (code) => {
    const words = new Uint32Array(new Uint8Array(Buffer.concat([code], CODE_BYTES)).buffer);
    writeFileSync(join(folder, 'code.hex'), Array.from(words, (word) => word.toString(16)).join('\n'));
    const lines = execFileSync('vvp', ['-n', 'bench'], { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 }).split(
      '\n',
    );
    const rows = (kind: string): number[][] =>
      lines.filter((line) => line.startsWith(`${kind} `)).map((line) => line.split(' ').slice(1).map(Number));
    return { starts: rows('start'), bus: rows('bus') };
  };
}
