// Checks for examples/tutorial/timer.sv, which stays as it is.
module timer_checks (
    input logic       clk, rst, start, busy, done,
    input logic [1:0] count
);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  takes_three: assert property (start && !busy |=> busy [*3] ##0 done);
  in_range: assert property (count != 2'd3);
  runs_twice: cover property (done ##2 busy);
endmodule

bind timer timer_checks checks (.*);
