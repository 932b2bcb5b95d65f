// A 64K x 32 memory returns what was last written, at any one address.
module memory (
    input clk,
    input write,
    input [15:0] write_address,
    input [15:0] read_address,
    input [31:0] data,
    output logic [31:0] result
);
  logic [31:0] words[65536];
  logic [31:0] shadow;
  logic written = 0;
  (* anyconst *) logic [15:0] watched;

  always @(posedge clk) begin
    if (write) words[write_address] <= data;
    result <= words[read_address];
    if (write && write_address == watched) begin
      shadow  <= data;
      written <= 1;
    end
  end

  reads_back: assert property (written && read_address == watched |=> result == $past(shadow));
endmodule
