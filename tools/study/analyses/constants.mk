# M, rho and c from the windings and susceptibilities, and the table of all fitted constants.
ROLES += constants
$(call refuse,$(filter $(IN_FIELD),$(runs.constants)),a constants run needs field 0)

$(RESULTS)/%-constants.tsv: fit = constants $(call of,obs,$(runs.constants))
SCANNED := $(and $(word 3,$(runs.constants)),$(word 2,$(call distinct,shape,$(runs.constants))))
FITS += $(if $(call possible,$(SCANNED),constants,the fit of M rho and c: it needs 3 runs with 2 values of \
  beta/L.),constants)

# Ours replace the paper's in every other analysis.
OURS := $(if $(GLOBAL),global,$(if $(SCANNED),constants))
ifeq ($(or $(INPUTS),$(if $(GLOBAL),ours)),ours)
$(if $(OURS)$(if $(RUNS),,unplanned),,$(error INPUTS=ours needs the runs that measure M, rho and c))
VALUES = $(foreach name,magnetization stiffness velocity,--$(name) $(call fitted_value,$(OURS),$(name)))
ERRORS = $(foreach name,magnetization stiffness velocity,--$(name)-err $(call fitted_value,$(OURS),$(name)_err))
CORRELATED := $(GLOBAL)
endif
# $(call with_inputs,TABLES) are a fit's last arguments. The global fit shares its runs with the others,
# so they repeat it, to know how their errors move together.
with_inputs = $(VALUES) $(if $(CORRELATED),--global-inputs $(GLOBAL_TABLES) $(filter-out $(GLOBAL_TABLES),$(1)),$(ERRORS) $(1))

CONSTANTS := alpha1 alpha2 k0_potential k0_field k0_variance magnetization stiffness velocity k0
$(RESULTS)/constants.tsv: command = for name in $(CONSTANTS); do \
    xy-table $(call fitted,moments potential field $(OURS)) --where "parameter == '$$name'"; \
  done | xy-table --by parameter --columns 'parameter, value, error, chi2, dof, p_value, systematic'

ifneq ($(call fitted,moments potential field $(OURS)),)
TABLES += constants
SHOWN += xy-table $(RESULTS)/constants.tsv --print \
  --columns 'parameter, value, error, chi2, dof, fit = if(p_value < 0.001, "POOR", "good")';
endif
