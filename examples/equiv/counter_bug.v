// counter_netlist.v with a fault: the clock gate does not open for a load.
module counter (clk, rst_n, enable, load, value, count, carry);
  input clk, rst_n, enable, load;
  input [3:0] value;
  output [3:0] count;
  output carry;
  wire clk_root, clk_gated, n2, n3, n4, n5, n6, n7, n8;
  wire [3:0] up, next;

  CLKBUF clk_buffer (.A(clk), .Y(clk_root));
  CLKGATE clk_gate (.CK(clk_root), .E(enable), .GCK(clk_gated));

  NOR2 g2 (.A(count[1]), .B(count[2]), .Y(n2));
  NAND3 g3 (.A(count[0]), .B(count[3]), .C(n2), .Y(n3));
  INV g4 (.A(enable), .Y(n4));
  NOR2 g5 (.A(n3), .B(n4), .Y(carry));

  INV g6 (.A(count[0]), .Y(up[0]));
  XOR2 g7 (.A(count[0]), .B(count[1]), .Y(n5));
  AND2 g8 (.A(n5), .B(n3), .Y(up[1]));
  NAND2 g9 (.A(count[0]), .B(count[1]), .Y(n6));
  XNOR2 g10 (.A(n6), .B(count[2]), .Y(up[2]));
  NAND3 g11 (.A(count[0]), .B(count[1]), .C(count[2]), .Y(n7));
  XNOR2 g12 (.A(n7), .B(count[3]), .Y(n8));
  AND2 g13 (.A(n8), .B(n3), .Y(up[3]));

  MUX2 g14 (.A(up[0]), .B(value[0]), .S(load), .Y(next[0]));
  MUX2 g15 (.A(up[1]), .B(value[1]), .S(load), .Y(next[1]));
  MUX2 g16 (.A(up[2]), .B(value[2]), .S(load), .Y(next[2]));
  MUX2 g17 (.A(up[3]), .B(value[3]), .S(load), .Y(next[3]));
  DFFR \count_reg[0]  (.CK(clk_gated), .RN(rst_n), .D(next[0]), .Q(count[0]));
  DFFR \count_reg[1]  (.CK(clk_gated), .RN(rst_n), .D(next[1]), .Q(count[1]));
  DFFR \count_reg[2]  (.CK(clk_gated), .RN(rst_n), .D(next[2]), .Q(count[2]));
  DFFR \count_reg[3]  (.CK(clk_gated), .RN(rst_n), .D(next[3]), .Q(count[3]));

  ANTENNA diode (.A(load));
  FILL filler ();
endmodule
