MOSKIT ?= moskit
.DELETE_ON_ERROR:

all: shift.chk shift.log shift.proof
	@cat $^

shift.ntk: shift.cif
	$(MOSKIT) extract $< | $(MOSKIT) assign -o $@

shift.chk: shift.ntk
	$(MOSKIT) check $< -o $@

shift.log: shift.ntk shift.src
	$(MOSKIT) sim $< -f shift.src -o $@

shift.proof: shift.ntk shift.ste
	$(MOSKIT) ste $< -f shift.ste -o $@
