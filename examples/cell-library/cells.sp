* A small CMOS cell library.

.subckt inv a y vdd gnd
M1 y a vdd vdd pmos w=2u l=0.2u
M2 y a gnd gnd nmos w=1u l=0.2u
.ends

.subckt nand2 a b y vdd gnd
M1 y a vdd vdd pmos w=2u l=0.2u
M2 y b vdd vdd pmos w=2u l=0.2u
M3 y a m gnd nmos w=2u l=0.2u
M4 m b gnd gnd nmos w=2u l=0.2u
.ends

.subckt tinv a en y vdd gnd
X1 en enb vdd gnd inv
M1 up a vdd vdd pmos w=4u l=0.2u
M2 y enb up vdd pmos w=4u l=0.2u
M3 y en down gnd nmos w=2u l=0.2u
M4 down a gnd gnd nmos w=2u l=0.2u
.ends

.subckt latch d g q vdd gnd
X1 g gb vdd gnd inv
X2 d g qb vdd gnd tinv
X3 qb q vdd gnd inv
X4 q gb qb vdd gnd tinv
.ends
