// The arbiter's contract, kept apart from the design and bound into it.
module arbiter_checks #(
    parameter int N = 4
) (
    input logic         clk,
    input logic         rst_n,
    input logic [N-1:0] request,
    input logic         done,
    input logic [N-1:0] grant
);
  default clocking @(posedge clk);
  endclocking
  default disable iff (!rst_n);

  clients_finish: assume property (grant != '0 |-> s_eventually done);

  one_at_a_time: assert property ($onehot0(grant));
  never_idles: assert property (request != '0 && grant == '0 |=> grant != '0);

  for (genvar i = 0; i < N; i++) begin : client
    keeps_asking: assume property (request[i] && !grant[i] |=> request[i] || grant[i]);

    only_on_request: assert property ($rose(grant[i]) |-> $past(request[i]));
    keeps_grant: assert property (grant[i] |-> grant[i] until_with done);
    is_served: assert property (request[i] |-> s_eventually grant[i]);
  end

  everyone_asks: cover property (request == '1 ##0 grant[0] ##1 grant[N-1] [-> 1]);
endmodule

bind arbiter arbiter_checks #(.N(N)) checks (.*);
