// The arbiter of arbiter.sv with one slip: the winner stays among the favoured. No single cycle is ever wrong, but a
// client that keeps asking starves the others, so the counterexample is a loop:
//   gateproof prove examples/arbiter/arbiter_bug.sv examples/arbiter/arbiter_checks.sv --reset '!rst_n'
module arbiter #(
    parameter int N = 4
) (
    input  logic         clk,
    input  logic         rst_n,
    input  logic [N-1:0] request,
    input  logic         done,
    output logic [N-1:0] grant
);
  // The clients after the last winner, who come first in the next round.
  logic [N-1:0] favoured;

  wire [N-1:0] candidates = |(request & favoured) ? request & favoured : request;
  wire [N-1:0] winner = candidates & -candidates;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      grant    <= '0;
      favoured <= '1;
    end else if (grant == '0) begin
      grant <= winner;
      if (winner != '0) favoured <= ~(winner - 1'b1);
    end else if (done) begin
      grant <= '0;
    end
  end
endmodule
