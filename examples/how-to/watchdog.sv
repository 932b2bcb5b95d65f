// It barks once it has not been fed for 2 ** WIDTH - 1 cycles.
module watchdog #(
    parameter int WIDTH = 32
) (
    input  logic clk,
    input  logic feed,
    output logic bark
);
  logic [WIDTH-1:0] count = '0;

  // The bug: the count wraps around, where it should stop.
  always_ff @(posedge clk) count <= feed ? '0 : count + 1'b1;
  assign bark = &count;

  falls_silent: assert property (@(posedge clk) feed |=> !bark);
  keeps_barking: assert property (@(posedge clk) bark && !feed |=> bark);
endmodule
