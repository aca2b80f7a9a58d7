* A jam latch: d overpowers the feedback inverter while clk is high.
.subckt latch d clk q vdd gnd
M1 clkb clk gnd gnd nmos w=1u l=0.5u
M2 clkb clk vdd vdd pmos w=2u l=0.5u
M3 x clk d gnd nmos w=1u l=0.5u
M4 x clkb d vdd pmos w=1u l=0.5u
M5 q x gnd gnd nmos w=1u l=0.5u
M6 q x vdd vdd pmos w=2u l=0.5u
M7 x q gnd gnd nmos w=1u l=1u
M8 x q vdd vdd pmos w=1u l=1u
.ends
