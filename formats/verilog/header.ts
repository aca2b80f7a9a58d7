// moskit's Verilog begins with the comment "// moskit version 1". In such a file names are escaped, "// moskit node
// ..." carries a remark of ../remarks.ts, and "// moskit transistor ..." describes the switch before it.

export const REMARK_START = "// moskit ";
/** The same as it is read, after an editor may have changed its blanks. */
export const REMARK = /^\/\/[ \t]+moskit[ \t]+/;
export const TRANSISTOR_REMARK = "transistor";
export const VERILOG_VERSION = 1;

/** IEEE 1364-2005, annex B, and the words that SystemVerilog tools are most likely to trip on. */
export const KEYWORDS = new Set(
  `always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config deassign default defparam
  design disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive endspecify endtable
  endtask event for force forever fork function generate genvar highz0 highz1 if ifnone incdir include initial inout
  input instance integer join large liblist library localparam macromodule medium module nand negedge nmos nor
  noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1
  scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table task time tran tranif0
  tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor
  always_comb always_ff always_latch bit bool byte do int logic ref wone wreal`.split(/\s+/),
);
