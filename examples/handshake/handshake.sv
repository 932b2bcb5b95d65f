// Adds up the words that it is given. A sender passes each one to an accumulator, over a link with a request and an
// acknowledgement. Neither block works unless the other keeps to the protocol.
module handshake #(
    parameter int WIDTH = 8
) (
    input logic clk,
    input logic rst,

    // A word is taken in a cycle with both `valid` and `ready`.
    input  logic             valid,
    input  logic [WIDTH-1:0] word,
    output logic             ready,

    // `pause` puts the addition off by a cycle.
    input  logic             pause,
    output logic [WIDTH-1:0] sum
);
  logic req, ack;
  logic [WIDTH-1:0] data;

  sender #(.WIDTH(WIDTH)) u_sender (.*);
  accumulator #(.WIDTH(WIDTH)) u_accumulator (.*);
endmodule

// Holds `req` and `data` until `ack`, however long that takes.
module sender #(
    parameter int WIDTH = 8
) (
    input  logic             clk,
    input  logic             rst,
    input  logic             valid,
    input  logic [WIDTH-1:0] word,
    output logic             ready,
    output logic             req,
    output logic [WIDTH-1:0] data,
    input  logic             ack
);
  assign ready = !req;

  always_ff @(posedge clk) begin
    if (ready) data <= word;
    if (rst || ack) req <= 1'b0;
    else if (valid) req <= 1'b1;
  end
endmodule

// Keeps no copy of a request: it reads `data` one or two cycles after it first sees `req`.
module accumulator #(
    parameter int WIDTH = 8
) (
    input  logic             clk,
    input  logic             rst,
    input  logic             req,
    input  logic [WIDTH-1:0] data,
    output logic             ack,
    input  logic             pause,
    output logic [WIDTH-1:0] sum
);
  logic paused;

  always_ff @(posedge clk) begin
    paused <= req && !ack && !paused && pause;
    ack <= req && !ack && (paused || !pause);
    if (ack) sum <= sum + data;
    if (rst) begin
      paused <= 1'b0;
      ack <= 1'b0;
      sum <= '0;
    end
  end
endmodule
