// A multiplexer and its parity, with most of what structural Verilog can hold
`timescale 1ns / 1ps
`define WIDTH 2
module pass #(parameter W = 1) (input [W-1:0] g, inout s);
  nmos m[W-1:0] (s, 1'b0, g);
  specify (g => s) = 1; endspecify
endmodule

module top(a, s, y, \p.q );
  input signed [`WIDTH-1:0] a;
  input s;
  output [3:0] y;
  output \p.q ;
  supply1 hi;
  trireg (large) held;
  (* keep *) wire w = s ? a[0] : ~a[1];
`ifdef NONE
  initial $finish;
`else
  xor #(1, 2) (\p.q , a[0], a[1]);
`endif
  pass #(.W(2)) u (.g({w, s}), .s(held));
  cmos (held, hi, s, w); /* both ways */
  pullup (weak1) (held);
  assign y = {{2{w}}, a[1 -: 2] & 2'b10};
endmodule
