// A buffer for one word, with a bug that an assumption hides. -D chooses the assumptions.
module one_word (
    input  logic clk,
    input  logic put,
    input  logic take,
    output logic full = 1'b0
);
  // The bug: a word that is put while the last one is taken is lost.
  always_ff @(posedge clk) full <= (full || put) && !take;

  default clocking @(posedge clk); endclocking

  takes_when_full: assume property (take |-> full);
`ifdef FIXED
  puts_when_free: assume property (put |-> !full || take);
`else
  puts_when_free: assume property (put |-> !full);
`endif
`ifdef BUSY
  always_puts: assume property (put);
`endif

  keeps_word: assert property (put |=> full);
  passes_through: assert property (put && take |=> full);
  back_to_back: cover property (put ##1 put);
endmodule
