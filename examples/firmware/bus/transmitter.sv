// Sends bytes on a wire, each in 64 cycles, with room for one more to wait. A frame is five bytes with no gap, and a sixth
// that makes their sum 0. The checks say what the driver must do for that.
//
//   0: read, the word to send    4: write, a byte    8: read, whether there is room
module transmitter (
    input clk, resetn,
    input mem_valid,
    output logic mem_ready,
    input [31:0] mem_addr, mem_wdata,
    input [3:0] mem_wstrb,
    output logic [31:0] mem_rdata,
    input [31:0] word,
    output line
);
  logic [7:0] waiting, shifting;
  logic [5:0] phase;
  logic full, busy;

  wire writes = mem_valid && mem_ready && mem_wstrb[0] && mem_addr[3:2] == 1;
  wire free = !busy || phase == 63;
  wire starts = full && free;
  assign line = busy && shifting[phase[5:3]];

  always_ff @(posedge clk) begin
    mem_ready <= resetn && mem_valid && !mem_ready;
    if (mem_valid) mem_rdata <= mem_addr[3] ? 32'(!full) : word;
    if (writes) waiting <= mem_wdata[7:0];
    if (starts) shifting <= waiting;
    full  <= resetn && (writes || (full && !starts));
    busy  <= resetn && (starts || !free);
    phase <= resetn && busy ? phase + 1 : 0;
  end

`ifdef FORMAL
  logic [2:0] count = 0;
  logic [7:0] sum = 0;
  always_ff @(posedge clk)
    if (resetn && starts) begin
      count <= count + 1;
      sum   <= sum + waiting;
    end

  default clocking @(posedge clk);
  endclocking
  default disable iff (!resetn);

  no_overrun: assert property (writes |-> !full || starts);
  no_gap: assert property (busy && free && count < 6 |-> full);
  frame: assert property ($rose(busy) |-> ##384 !busy && count == 6 && sum == 0);
  sends: assert property (s_eventually count == 6);
`endif
endmodule
