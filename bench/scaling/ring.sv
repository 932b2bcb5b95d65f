// A ring of 500 stages that pass tokens on, each with a counter that wraps at 10. The first ASSERTIONS stages assert
// that theirs never shows 12 or 13, which is not inductive as it stands and depends on the whole ring.
module ring #(
    parameter int ASSERTIONS = 500
) (
    input clk,
    input stall,
    input [499:0] flip,
    output logic [499:0] tokens = '0,
    output [499:0][3:0] counts
);
  always @(posedge clk) if (!stall) tokens <= {tokens[498:0], tokens[499]} ^ flip;

  for (genvar i = 0; i < 500; i++) begin : stage
    logic [3:0] count = 0;
    assign counts[i] = count;
    always @(posedge clk) if (tokens[i] && !stall) count <= count == 9 ? 0 : count + 1;
    if (i < ASSERTIONS) begin : checked
      in_range: assert property (@(posedge clk) count[3:1] != 6);
    end
  end
endmodule
