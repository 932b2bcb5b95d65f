// After `start`, it is busy for three cycles, and `done` in the last of them.
module timer (
    input  logic clk,
    input  logic rst,
    input  logic start,
    output logic busy,
    output logic done
);
  logic [1:0] count;

  always_ff @(posedge clk) begin
    if (busy) count <= done ? 2'd0 : count + 2'd1;
    busy <= busy ? !done : start;
    done <= count == 2'd1;
    if (rst) {busy, done, count} <= '0;
  end
endmodule
