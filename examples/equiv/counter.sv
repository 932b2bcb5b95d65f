// A decimal digit that counts up while `enable` is high, and can be loaded.
module counter (
    input  logic       clk,
    input  logic       rst_n,
    input  logic       enable,
    input  logic       load,
    input  logic [3:0] value,
    output logic [3:0] count,
    output logic       carry
);
  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 4'd0;
    else if (load) count <= value;
    else if (enable) count <= count == 4'd9 ? 4'd0 : count + 4'd1;

  assign carry = enable && count == 4'd9;
endmodule
