MOSKIT ?= moskit
include $(shell $(MOSKIT) makefile)

all: shift.chk shift.log shift.proof
	@cat $^
