* A half adder in static CMOS
.subckt half_adder vdd gnd a b sum carry
* nand = ~(a & b)
M1 nand a vdd vdd pfet
M2 nand b vdd vdd pfet
M3 nand a m1 gnd nfet
M4 m1 b gnd gnd nfet
* same = ~((a | b) & nand)
M5 m2 a vdd vdd pfet
M6 same b m2 vdd pfet
M7 same nand vdd vdd pfet
M8 same nand m3 gnd nfet
M9 m3 a gnd gnd nfet
M10 m3 b gnd gnd nfet
* The outputs' inverters
M11 sum same vdd vdd pfet
M12 sum same gnd gnd nfet
M13 carry nand vdd vdd pfet
M14 carry nand gnd gnd nfet
.ends
