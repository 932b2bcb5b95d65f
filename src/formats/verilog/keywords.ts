export const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

const VERILOG_KEYWORDS = words(`
  always and assign automatic begin buf bufif0 bufif1 case casex casez cmos deassign default defparam disable edge else
  end endcase endfunction endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork
  function generate genvar highz0 highz1 if ifnone initial inout input integer join large localparam macromodule medium
  module nand negedge nmos nor noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1
  pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran
  rtranif0 rtranif1 scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table task
  time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned vectored wait wand weak0 weak1 while wire wor
  xnor xor`);

/** Keywords that Verilog-1995 lacks, and that old files therefore use as names. */
export const NEWER_KEYWORDS = words(`
  accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit break byte cell chandle
  checker class clocking config const constraint context continue cover covergroup coverpoint cross design dist do
  endchecker endclass endclocking endconfig endgroup endinterface endpackage endprogram endproperty endsequence enum
  eventually expect export extends extern final first_match foreach forkjoin global iff ignore_bins illegal_bins
  implements implies import incdir include inside instance int interconnect interface intersect join_any join_none let
  liblist library local logic longint matches modport nettype new nexttime null package packed priority program property
  protected pure rand randc randcase randsequence ref reject_on restrict return s_always s_eventually s_nexttime s_until
  s_until_with sequence shortint shortreal soft solve static string strong struct super sync_accept_on sync_reject_on
  tagged this throughout timeprecision timeunit type typedef union unique unique0 until until_with untyped use uwire var
  virtual void wait_order weak wildcard with within`);

export const KEYWORDS: ReadonlySet<string> = new Set([...VERILOG_KEYWORDS, ...NEWER_KEYWORDS]);

/** Keywords that the name in a declaration may directly follow. */
export const DECLARING_KEYWORDS = words(`
  automatic bit byte const event function genvar inout input int integer interface localparam logic longint output
  parameter real realtime ref reg shortint shortreal signed static string supply0 supply1 task time tri tri0 tri1 triand
  trior type unsigned uwire var void wand wire wor`);

export const ASSERTION_KEYWORDS = words('assert assume cover restrict');
