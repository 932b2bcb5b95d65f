// A round-robin arbiter. A client holds its request until it is granted, and the grant until `done`.
//   gateproof prove examples/arbiter/arbiter.sv examples/arbiter/arbiter_checks.sv --reset '!rst_n'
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
      if (winner != '0) favoured <= ~(winner | (winner - 1'b1));
    end else if (done) begin
      grant <= '0;
    end
  end
endmodule
