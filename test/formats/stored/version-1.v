// moskit version 1
module \latch%20one  (
  p,
  P,
  out
);
  // moskit node Vdd input alias vcc
  // moskit node Gnd input
  // moskit node p input port
  // moskit node P port
  input p;
  output P;
  output [0:0] out;
  supply1 Vdd;
  supply0 Gnd;
  wire \#a;%C3%A9 ;
  wire unused;
  assign out[0] = P;
  pmos (P, Vdd, p); // moskit transistor w 8 l 0.4 bulk Vdd
  nmos (P, Gnd, p); // moskit transistor w 4 l 0.4
  rnmos (\#a;%C3%A9 , Vdd, 1'b1); // moskit transistor depletion #a;%C3%A9
endmodule
