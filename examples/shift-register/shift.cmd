| An IRSIM test bench for the shift register.
vector clk phi1 phi2
clock clk 10 00 01 00
vector q q[{3:0}]
w in q
h in
c
l in
c 3
assert q 1000
