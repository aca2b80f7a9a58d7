# moskit's rules, for `include $(shell $(MOSKIT) makefile)`:
#
#   X.ntk    from X.cif or X.gds    extracted and assigned
#   X.chk    from X.ntk             the report of `check`
#   X.log    with X.src             the output of `sim`
#   X.proof  with X.ste             the verdicts of `ste`

MOSKIT ?= moskit
EXTRACT_FLAGS ?=
ASSIGN_FLAGS ?=
CHECK_FLAGS ?=
SIM_FLAGS ?=
STE_FLAGS ?=
# Each step lists here the files that it read, so that a change in any of them repeats it.
MOSKIT_DEPS ?= .moskit

# A failed step shows its report and leaves no target, so the next make fails again.
define moskit-step
@mkdir -p "$(MOSKIT_DEPS)" && rm -f "$@"
@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,$(info moskit $(strip $1) -o $@))$(MOSKIT) $1 -o "$@" \
	--deps "$(MOSKIT_DEPS)/$(subst /,+,$@).d" || { status=$$?; $(if $2,,[ ! -f "$@" ] || cat "$@" >&2;) rm -f "$@"; exit $$status; }
endef

%.ntk: %.cif
	$(call moskit-step,assign "$<" $(EXTRACT_FLAGS) $(ASSIGN_FLAGS),no-report)

%.ntk: %.gds
	$(call moskit-step,assign "$<" $(EXTRACT_FLAGS) $(ASSIGN_FLAGS),no-report)

%.chk: %.ntk
	$(call moskit-step,check "$<" $(CHECK_FLAGS))

%.log: %.ntk %.src
	$(call moskit-step,sim "$<" -f "$*.src" $(SIM_FLAGS))

%.proof: %.ntk %.ste
	$(call moskit-step,ste "$<" -f "$*.ste" $(STE_FLAGS))

# Make would otherwise delete a netlist that was only a step on the way.
.PRECIOUS: %.ntk

# The first target of a dependency file must not become the default goal.
moskit-goal := $(.DEFAULT_GOAL)
-include $(wildcard $(MOSKIT_DEPS)/*.d)
.DEFAULT_GOAL := $(moskit-goal)
