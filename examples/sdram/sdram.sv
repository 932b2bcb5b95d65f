// An SDRAM interface. It keeps one row open while requests keep coming, and closes it when they stop.
module sdram #(
    parameter int ROW_BITS = 12,
    parameter int COL_BITS = 9,
    parameter int DATA_BITS = 16
) (
    input logic clk,
    input logic rst,

    // The processor holds a request until `ready`.
    input  logic                         request,
    input  logic                         rw,       // 1 reads, 0 writes
    input  logic [ROW_BITS+COL_BITS-1:0] address,
    input  logic [        DATA_BITS-1:0] wdata,
    output logic                         ready,
    output logic [        DATA_BITS-1:0] rdata,

    // The memory answers two cycles after RD.
    output logic [          2:0] cmd,
    output logic [ ROW_BITS-1:0] sd_addr,
    output logic [DATA_BITS-1:0] sd_wdata,
    input  logic [DATA_BITS-1:0] sd_rdata
);
  localparam logic [2:0] NOP = 3'd0, ACT = 3'd1, RD = 3'd2, WR = 3'd3, STOP = 3'd4, PRE = 3'd5;

  typedef enum logic [2:0] {
    S_IDLE,
    S_OPEN,
    S_SETTLE,
    S_PRECHARGE,
    S_WRITE,
    S_READ,
    S_LATENCY,
    S_CAPTURE
  } state_t;

  state_t state;
  logic [ROW_BITS-1:0] last_row;

  logic [ROW_BITS-1:0] row;
  logic [COL_BITS-1:0] column;
  assign {row, column} = address;

  always_ff @(posedge clk) begin
    cmd <= NOP;
    ready <= 1'b0;
    sd_wdata <= wdata;
    rdata <= sd_rdata;
    case (state)
      S_IDLE:
      if (request) begin
        cmd <= ACT;
        sd_addr <= row;
        last_row <= row;
        state <= S_SETTLE;
      end
      S_OPEN:
      if (request && row == last_row) begin
        cmd <= rw ? RD : WR;
        sd_addr <= ROW_BITS'(column);
        ready <= !rw;
        state <= rw ? S_READ : S_WRITE;
      end else begin
        cmd <= PRE;
        state <= S_PRECHARGE;
      end
      S_SETTLE: state <= S_OPEN;
      S_PRECHARGE: state <= S_IDLE;
      S_WRITE: begin
        cmd <= STOP;
        state <= S_OPEN;
      end
      S_READ: begin
        cmd <= STOP;
        state <= S_LATENCY;
      end
      S_LATENCY: state <= S_CAPTURE;
      S_CAPTURE: begin
        // One more cycle passes before the processor can make its next request.
        ready <= 1'b1;
        state <= S_SETTLE;
      end
    endcase
    if (rst) begin
      cmd <= NOP;
      ready <= 1'b0;
      state <= S_IDLE;
    end
  end
endmodule
