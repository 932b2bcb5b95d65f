// A decimal digit that counts while it is enabled.
module counter #(
  parameter LAST = 9
) (
  input clk,
  input enable,
  output reg [3:0] digit = 0
);
  always @(posedge clk) if (enable) digit <= digit == LAST ? 0 : digit + 1;

`ifdef FORMAL
  always @(*) is_decimal: assert (digit < 10);

  always @(posedge clk)
    if (!$initstate) begin
      if (!$past(enable)) holds: assert ($stable(digit));
      wraps: cover (digit == 0 && $past(digit) == 9);
    end
`endif
endmodule
