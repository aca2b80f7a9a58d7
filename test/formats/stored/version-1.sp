* latch%20one
*.moskit version 1
.model nfet nmos level=1 vto=0.7
.model pfet pmos level=1 vto=-0.7
.model dfet nmos level=1 vto=-3
.subckt latch%20one Vdd Gnd p %50
*.moskit node Vdd input alias vcc
*.moskit node Gnd input
*.moskit node p input port
*.moskit node %50 port alias out[0]
*.moskit node unused
M1 %50 p Vdd Vdd pfet w=8u l=0.4u
M2_ %50 p Gnd Gnd nfet w=4u l=0.4u
M3_ #a%3B%C3%A9 #a%3B%C3%A9 Vdd Gnd dfet
C4 %50 Gnd 0.02p
.ends latch%20one
