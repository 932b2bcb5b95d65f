// The UART (`a`) beside a mutant (`b`). It says in SVA what uart.itl assumes and requires, and nothing of the
// operations. Prove it with `--reset rst`.
module uart_miter (
    input logic clk,
    input logic rst,
    input logic tx_valid,
    input logic [7:0] a_tx_data, b_tx_data,
    input logic rx
);
  logic a_tx_ready, b_tx_ready, a_tx, b_tx, a_rx_valid, b_rx_valid, a_rx_error, b_rx_error;
  logic [7:0] a_rx_data, b_rx_data;

  uart a (
      .clk, .rst, .tx_valid, .tx_data(a_tx_data), .tx_ready(a_tx_ready), .tx(a_tx),
      .rx, .rx_valid(a_rx_valid), .rx_data(a_rx_data), .rx_error(a_rx_error)
  );
  uart_mutant b (
      .clk, .rst, .tx_valid, .tx_data(b_tx_data), .tx_ready(b_tx_ready), .tx(b_tx),
      .rx, .rx_valid(b_rx_valid), .rx_data(b_rx_data), .rx_error(b_rx_error)
  );

  default clocking @(posedge clk);
  endclocking
  default disable iff (rst);

  given_tx_data: assume property (tx_valid && (a_tx_ready || b_tx_ready) |-> a_tx_data == b_tx_data);

  same_tx: assert property (a_tx == b_tx);
  same_tx_ready: assert property (a_tx_ready == b_tx_ready);
  same_rx_valid: assert property (a_rx_valid == b_rx_valid);
  same_rx_error: assert property (a_rx_error == b_rx_error);
  same_rx_data: assert property (a_rx_valid || b_rx_valid |-> a_rx_data == b_rx_data);
endmodule
