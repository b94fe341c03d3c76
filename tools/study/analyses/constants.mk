# M, rho and c from the windings and susceptibilities, and the table of all fitted constants.
ROLES += constants
$(call refuse,$(filter $(IN_FIELD),$(runs.constants)),a constants run needs field 0)

HAS_DELTA := $(filter $(XXZ) $(if $(LATTICES),$(RUNS)),$(runs.constants))
$(RESULTS)/%-constants.tsv: fit = constants $(if $(HAS_DELTA),--by $(KEY)) $(call of,obs,$(runs.constants))
SCANNED := $(and $(word 3,$(runs.constants)),$(word 2,$(call distinct,shape,$(runs.constants))))
FITS += $(if $(call possible,$(SCANNED),constants,the fit of M rho and c: it needs 3 runs with 2 values of \
  beta/L.),constants)

# Ours replace the paper's in every other analysis. Each of those has its own way to k_0.
OURS := $(if $(GLOBAL),global,$(if $(SCANNED),constants))
ifeq ($(or $(INPUTS),$(if $(GLOBAL),ours)),ours)
$(if $(OURS)$(if $(RUNS),,unplanned),,$(error INPUTS=ours needs the runs that measure M, rho and c))
OUR_INPUTS := $(HIST)/inputs.tsv
STEPS += $(OUR_INPUTS)
$(OUR_INPUTS): command = xy-table $(call fitted,$(OURS)) --where 'parameter != "k0"'
CORRELATED := $(GLOBAL)
endif
VALUES := $(OUR_INPUTS:%=--constants %)
# $(call with_inputs,TABLES) are a fit's last arguments. The global fit shares its runs with the others,
# so they repeat it, to know how their errors move together.
with_inputs = $(VALUES) $(if $(CORRELATED),--global-inputs $(GLOBAL_TABLES) $(filter-out $(GLOBAL_TABLES),$(1)),$(1))

$(RESULTS)/%-energy.tsv: fit = energy --constants $(call fitted,global) $(call of,obs,$(filter-out $(IN_FIELD),$(runs.global)))
FITS += $(if $(GLOBAL),energy)

ifneq ($(call fitted,moments potential field $(OURS)),)
$(RESULTS)/constants.tsv: some_of = $(call fitted,moments potential field energy $(OURS) $(if $(HAS_DELTA),$(filter-out $(OURS),constants)))
$(RESULTS)/constants.tsv: command = xy-table $(some_of) --fill --set 'delta = if(missing(delta), 0, delta)' --by parameter,$(KEY) | \
  xy-table --join $(HERE)/analyses/constants.tsv --on parameter --fill --where place --sort $(KEY),place \
  --columns 'parameter, value, error, chi2, dof, p_value, systematic$(if $(HAS_DELTA),$(,) delta$(OF_MODEL))'
TABLES += constants
SHOWN += xy-table $(RESULTS)/constants.tsv --print \
  --columns '$(if $(HAS_DELTA),$(KEY)$(,)) parameter, value, error, chi2, dof, fit = if(p_value < 0.001, "POOR", "good")';
endif
