# M, rho and c from the windings and susceptibilities, and the table of all fitted constants.
ROLES += constants
$(call refuse,$(filter $(IN_FIELD),$(runs.constants)),a constants run needs field 0)

$(RESULTS)/%-constants.tsv: fit = constants $(call of,obs,$(runs.constants))
SCANNED := $(and $(word 3,$(runs.constants)),$(word 2,$(call distinct,shape,$(runs.constants))))
FITS += $(if $(call possible,$(SCANNED),constants,the fit of M rho and c: it needs 3 runs with 2 values of \
  beta/L.),constants)

# With INPUTS=ours they replace the paper's in every other analysis.
ifeq ($(INPUTS),ours)
$(if $(SCANNED)$(if $(RUNS),,unplanned),,$(error INPUTS=ours needs the runs that measure M, rho and c))
VALUES = $(foreach name,magnetization stiffness velocity,--$(name) $(call fitted_value,constants,$(name)))
ERRORS = $(foreach name,magnetization stiffness velocity,--$(name)-err $(call fitted_value,constants,$(name)_err))
endif

CONSTANTS := alpha1 alpha2 k0_potential k0_field k0_variance magnetization stiffness velocity
$(RESULTS)/constants.tsv: command = for name in $(CONSTANTS); do \
    xy-table $(call fitted,moments potential field constants) --where "parameter == '$$name'"; \
  done | xy-table --columns 'parameter, value, error, chi2, dof, p_value, systematic'

ifneq ($(call fitted,moments potential field constants),)
TABLES += constants
SHOWN += xy-table $(RESULTS)/constants.tsv --print \
  --columns 'parameter, value, error, chi2, dof, fit = if(p_value < 0.001, "POOR", "good")';
endif
