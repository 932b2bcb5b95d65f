// A UART: a start bit, eight data bits from the lowest up, no parity, and one stop bit. Every output is a register.
module uart #(
    parameter int CLOCKS_PER_BIT = 4  // at least 2
) (
    input logic clk,
    input logic rst,

    // A byte is taken in a cycle with both `tx_valid` and `tx_ready`.
    input  logic       tx_valid,
    input  logic [7:0] tx_data,
    output logic       tx_ready,
    output logic       tx,

    // `rx` is already synchronous to `clk`. A frame ends with one cycle of `rx_valid`, or of `rx_error` if its stop
    // bit is low.
    input  logic       rx,
    output logic       rx_valid,
    output logic [7:0] rx_data,
    output logic       rx_error
);
  typedef enum logic [1:0] {
    IDLE,
    START,
    DATA,
    STOP
  } state_t;

  // A timer counts down the cycles that are left before its state acts.
  localparam int TIMER_BITS = $clog2(CLOCKS_PER_BIT);
  typedef logic [TIMER_BITS-1:0] timer_t;
  localparam timer_t WHOLE_BIT = TIMER_BITS'(CLOCKS_PER_BIT - 1);
  localparam timer_t HALF_BIT = TIMER_BITS'(CLOCKS_PER_BIT / 2 - 1);

  state_t tx_state;
  timer_t tx_timer;
  logic [2:0] tx_index;
  logic [7:0] tx_shift;

  always_ff @(posedge clk) begin
    tx_timer <= tx_timer == 0 ? WHOLE_BIT : tx_timer - 1'b1;
    case (tx_state)
      IDLE: begin
        tx <= !tx_valid;
        tx_ready <= !tx_valid;
        tx_shift <= tx_data;
        tx_timer <= WHOLE_BIT;
        tx_index <= 3'd0;
        if (tx_valid) tx_state <= START;
      end
      START:
      if (tx_timer == 0) begin
        tx <= tx_shift[0];
        tx_shift <= tx_shift >> 1;
        tx_state <= DATA;
      end
      DATA:
      if (tx_timer == 0) begin
        tx <= tx_shift[0];
        tx_shift <= tx_shift >> 1;
        tx_index <= tx_index + 3'd1;
        if (tx_index == 3'd7) begin
          tx <= 1'b1;
          tx_state <= STOP;
        end
      end
      STOP:
      // The stop bit's last cycle is spent in IDLE, so that frames can follow each other with no gap.
      if (tx_timer == 1) begin
        tx_ready <= 1'b1;
        tx_state <= IDLE;
      end
    endcase
    if (rst) begin
      tx <= 1'b1;
      tx_ready <= 1'b1;
      tx_state <= IDLE;
    end
  end

  state_t rx_state;
  timer_t rx_timer;
  logic [2:0] rx_index;

  always_ff @(posedge clk) begin
    rx_valid <= 1'b0;
    rx_error <= 1'b0;
    rx_timer <= rx_timer == 0 ? WHOLE_BIT : rx_timer - 1'b1;
    case (rx_state)
      IDLE: begin
        rx_timer <= HALF_BIT;
        rx_index <= 3'd0;
        if (!rx) rx_state <= START;
      end
      START: if (rx_timer == 0) rx_state <= rx ? IDLE : DATA;
      DATA:
      if (rx_timer == 0) begin
        rx_data  <= {rx, rx_data[7:1]};
        rx_index <= rx_index + 3'd1;
        if (rx_index == 3'd7) rx_state <= STOP;
      end
      STOP:
      if (rx_timer == 0) begin
        rx_valid <= rx;
        rx_error <= !rx;
        rx_state <= IDLE;
      end
    endcase
    if (rst) begin
      rx_valid <= 1'b0;
      rx_error <= 1'b0;
      rx_state <= IDLE;
    end
  end
endmodule
