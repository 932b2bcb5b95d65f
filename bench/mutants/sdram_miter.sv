// The SDRAM interface (`a`) beside a mutant (`b`). It says in SVA what sdram.itl assumes and requires, and nothing of
// the operations. Prove it with `--reset rst`.
module sdram_miter (
    input logic clk,
    input logic rst,
    input logic request,
    input logic a_rw, b_rw,
    input logic [20:0] a_address, b_address,
    input logic [15:0] a_wdata, b_wdata,
    input logic [15:0] a_sd_rdata, b_sd_rdata
);
  localparam logic [2:0] ACT = 3'd1, RD = 3'd2, WR = 3'd3;

  logic a_ready, b_ready;
  logic [2:0] a_cmd, b_cmd;
  logic [11:0] a_sd_addr, b_sd_addr;
  logic [15:0] a_rdata, b_rdata, a_sd_wdata, b_sd_wdata;

  sdram a (
      .clk, .rst, .request, .rw(a_rw), .address(a_address), .wdata(a_wdata), .ready(a_ready), .rdata(a_rdata),
      .cmd(a_cmd), .sd_addr(a_sd_addr), .sd_wdata(a_sd_wdata), .sd_rdata(a_sd_rdata)
  );
  sdram_mutant b (
      .clk, .rst, .request, .rw(b_rw), .address(b_address), .wdata(b_wdata), .ready(b_ready), .rdata(b_rdata),
      .cmd(b_cmd), .sd_addr(b_sd_addr), .sd_wdata(b_sd_wdata), .sd_rdata(b_sd_rdata)
  );

  default clocking @(posedge clk);
  endclocking
  default disable iff (rst);

  property held(ready, rw, address, wdata);
    request && !ready |=> request && $stable(rw) && $stable(address) && (rw || $stable(wdata));
  endproperty
  a_held: assume property (held(a_ready, a_rw, a_address, a_wdata));
  b_held: assume property (held(b_ready, b_rw, b_address, b_wdata));

  given_access: assume property (request |-> a_rw == b_rw && a_address == b_address);
  given_wdata: assume property (request && (!a_rw || !b_rw) |-> a_wdata == b_wdata);
  given_sd_rdata: assume property (a_cmd == RD || b_cmd == RD |-> ##2 a_sd_rdata == b_sd_rdata);

  same_cmd: assert property (a_cmd == b_cmd);
  same_ready: assert property (a_ready == b_ready);
  same_rdata: assert property (a_rw && a_ready || b_rw && b_ready |-> a_rdata == b_rdata);
  same_sd_wdata: assert property (a_cmd == WR || b_cmd == WR |-> a_sd_wdata == b_sd_wdata);
  same_sd_addr: assert property (a_cmd inside {ACT, RD, WR} || b_cmd inside {ACT, RD, WR} |-> a_sd_addr == b_sd_addr);
endmodule
