* A selector built from a NAND cell that has lost a pull-up
.subckt nand2 a b y vdd gnd
M1 y a vdd vdd pmos w=4u l=1u
M2 y a m gnd nmos w=4u l=1u
M3 m b gnd gnd nmos w=4u l=1u
.ends

.subckt select a b s t test y vdd gnd
X1 a s p vdd gnd nand2
X2 b t q vdd gnd nand2
X3 p q y vdd gnd nand2
.ends
