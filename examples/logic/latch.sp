* A dynamic latch: a pass transistor and an inverter
.subckt latch vdd gnd load data out
M1 stored load data gnd nfet
M2 out stored vdd vdd pfet
M3 out stored gnd gnd nfet
.ends
