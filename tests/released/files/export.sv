// Written by gateproof export. Changes here are lost when it is written again.
module timer_properties (
  input logic clk,
  input logic rst,
  input logic busy,
  input logic start,
  input logic done
);

  // Anything may happen before the reset that counts, even other resets. So a prover is free to overlook one.
  logic overlooks_reset;
  `ifndef FORMAL
  assign overlooks_reset = 1'b0;
  `endif
  logic [2:0] cycles_after_reset_q = 0, cycles_after_reset;
  assign cycles_after_reset = rst ? '0 : cycles_after_reset_q;
  always @(posedge clk)
    if (cycles_after_reset != 0) cycles_after_reset_q <= cycles_after_reset < 5 ? cycles_after_reset + 1'b1 : cycles_after_reset;
    else if (!overlooks_reset && rst) cycles_after_reset_q <= 1;
    else cycles_after_reset_q <= 0;

  // step6.itl:5: !rst
  no_reset: assume property (@(posedge clk)
    (!(cycles_after_reset > 0) || !rst)
  );

  // step6.itl:7: judged at t+4
  run: assert property (@(posedge clk)
    cycles_after_reset > 4
    && $past(!busy, 4)  // t: !busy
    && $past(start, 4)  // t: start
  |->
    $past(busy, 3)  // t+1: busy
    && $past(busy, 2)  // t+2: busy
    && $past(busy)  // t+3: busy
    && $past(!done, 3)  // t+1: !done
    && $past(!done, 2)  // t+2: !done
    && $past(done)  // t+3: done
    && !busy  // t+4: !busy
    && !done  // t+4: !done
  );

  // step6.itl:15: judged at t+1
  init: assert property (@(posedge clk)
    cycles_after_reset == 1
    && $past(rst)  // t: rst
  |->
    !busy  // t+1: !busy
    && !done  // t+1: !done
  );

  // step6.itl:20: judged at t+1
  wait_: assert property (@(posedge clk)
    cycles_after_reset > 1
    && $past(!busy)  // t: !busy
    && $past(!start)  // t: !start
  |->
    !busy  // t+1: !busy
    && !done  // t+1: !done
  );
endmodule

bind timer timer_properties timer_properties (
  .clk(clk),
  .rst(rst),
  .busy(busy),
  .start(start),
  .done(done)
);
