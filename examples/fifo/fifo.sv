// A synchronous FIFO. Every assertion is proved:
//   gateproof prove examples/fifo/fifo.sv
module fifo #(
    parameter int WIDTH = 4,
    parameter int DEPTH = 3
) (
    input  logic             clk,
    input  logic             rst,
    input  logic             push,
    input  logic [WIDTH-1:0] data_in,
    input  logic             pop,
    output logic [WIDTH-1:0] data_out,
    output logic             full,
    output logic             empty
);
  typedef logic [$clog2(DEPTH)-1:0] slot_t;
  typedef logic [$clog2(DEPTH+1)-1:0] count_t;

  logic [WIDTH-1:0] slots[DEPTH];
  slot_t head = '0, tail = '0;
  count_t count = '0;

  function automatic slot_t after(slot_t slot);
    return slot == slot_t'(DEPTH - 1) ? '0 : slot + 1'b1;
  endfunction

  assign empty = count == 0;
  assign full = count == count_t'(DEPTH);
  assign data_out = slots[head];

  // A full FIFO takes a word if it gives one up in the same cycle.
  wire reading = pop && !empty;
  wire writing = push && (!full || reading);

  always_ff @(posedge clk) begin
    if (writing) slots[tail] <= data_in;
    if (rst) begin
      head  <= '0;
      tail  <= '0;
      count <= '0;
    end else begin
      if (writing) tail <= after(tail);
      if (reading) head <= after(head);
      count <= count + count_t'(writing) - count_t'(reading);
    end
  end

`ifdef FORMAL
  default clocking @(posedge clk);
  endclocking
  default disable iff (rst);

  never_full_and_empty: assert property (!(full && empty));
  push_fills: assert property (push |=> !empty);
  head_waits: assert property (!empty && !pop |=> $stable(data_out));

  // A word comes out unchanged, after exactly the words that were ahead of it.
  property in_order(ahead);
    logic [WIDTH-1:0] word;
    (writing && count - reading == ahead, word = data_in) ##1 reading [-> ahead + 1] |-> data_out == word;
  endproperty
  for (genvar ahead = 0; ahead < DEPTH; ahead++) begin : behind
    keeps_order: assert property (in_order(ahead));
  end

  fills_and_drains: cover property (full ##[1:$] empty);
`endif
endmodule
