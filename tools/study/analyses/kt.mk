# T_KT for each delta apart, and the stiffness and the specific heat of all runs against the temperature.
ROLES += kt
$(call refuse,$(filter $(IN_FIELD),$(runs.kt)),a kt run needs field 0)

kt_at = $(foreach run,$(runs.kt),$(if $(filter $(1),$(delta.$(run))),$(run)))
KT_DELTAS := $(strip $(foreach delta,$(call distinct,delta,$(runs.kt)),$(if $(call possible,$(and \
  $(call has_sizes,$(call kt_at,$(delta))),$(word 2,$(call distinct,beta,$(call kt_at,$(delta))))),kt,T_KT at delta \
  $(delta): it needs 3 sizes and 2 temperatures.),$(delta))))
$(foreach delta,$(KT_DELTAS),$(eval $(RESULTS)/%-kt$(delta).tsv: fit = kt $(call of,obs,$(call kt_at,$(delta)))))
FITS += $(KT_DELTAS:%=kt%)
SHOWN += $(if $(runs.universal),,$(foreach fit,$(call fitted,$(KT_DELTAS:%=kt%)),\
  xy-table $(fit) --print --columns 'parameter, value, error, chi2, dof';))

# Only the first delta is drawn.
DRAWN_KT := kt$(firstword $(KT_DELTAS))
$(FIGURES)/stiffness.% $(FIGURES)/specific-heat.% $(FIGURES)/flow.%: command = $(DRAW) $(RESULTS)/observables.tsv \
  $(RESULTS)/fit-$(DRAWN_KT).tsv $(RESULTS)/residuals-$(DRAWN_KT).tsv
$(foreach type,png pdf,$(patsubst %,$(FIGURES)/%.$(type),stiffness specific-heat)): $(TOP)figures/temperatures.gp
PLOTS += $(if $(KT_DELTAS),stiffness specific-heat flow)
