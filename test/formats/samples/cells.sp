A buffer and a load, with most of what a deck can hold
.option scale=1u
.param unit = 2 long='unit / 4'
.func twice(x) {2 * x}
.global vdd
.model load nmos (level=1 vto=-3)
.subckt inv a y params: k=1
*.PININFO a:I y:O
Mp y a vdd vdd pfet w={twice(k) * unit} l=long $ the pull-up
Xn y a 0 0 sky130_fd_pr__nfet_01v8
+ w={k > 1 ? 3 : unit} l=0.5 m=2
.ends inv
.lib fast
.param unit=1
.endl
X1 in mid inv
X2 (mid out\[0\]) / inv k=2
.if (unit == 2)
Md vdd pad pad 0 load 4 1
.else
R1 vdd pad 10k
.endif
C1 mid 0 5fF ; wiring
Vin in 0 pulse(0 5 1n)
.control
run
.endc
.end
