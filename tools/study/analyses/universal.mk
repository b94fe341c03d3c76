# For each delta apart, and from no published input: M, rho and c, then U_0 and the skewness.
ROLES += universal
KINDS += shape scaled shape-row
PAPER_ROLES := moments field global example reweight trotter
$(foreach role,$(PAPER_ROLES),$(call refuse,$(filter $(XXZ),$(runs.$(role))),the role $(role) is for the XY \
  model; with delta take universal or observables))
$(call refuse,$(filter $(IN_FIELD),$(runs.universal)),a universal run needs field 0)
$(if $(runs.moments)$(runs.field)$(runs.constants),$(call refuse,$(runs.universal),the role universal needs a list \
  without moments and field and constants; they write tables of the same names))

# These take a delta.
runs_at = $(foreach run,$(runs.universal),$(if $(filter $(1),$(delta.$(run))),$(run)))
has_sizes = $(word 3,$(call distinct,size,$(1)))
cubes_at = $(filter $(CUBIC),$(runs_at))
tables_at = $(call of,obs,$(runs_at)) $(call of,shape,$(runs_at))
values_at = $(foreach name,magnetization stiffness velocity,--$(name) $(call fitted_value,global$(1),$(name)))
# The peak of three components is twice as far out, and wider.
psis_at = $(if $(filter 1,$(1)),0:0.4:0.05,-0.05:0.25:0.025)
# A line in epsilon, and three more terms as large as the largest that pilot runs find.
series_at = --terms 2 --next-terms $(if $(filter 1,$(1)),0.7$(,)0.7$(,)0.7,1$(,)1$(,)1)
# About the coupling's own -k_0 or -kappa, but never nothing.
broadening_at = $$(xy-table --wide $(call fitted,global$(1)) --fill --set 'v = -if(missing(k0), kappa, k0)' \
  --format '[digits(if(v > 1e-4, v, 1e-4), 1)]')

DELTAS := $(shell printf '%s\n' $(call distinct,delta,$(runs.universal)) | sort -g)
FITTED := $(strip $(foreach delta,$(DELTAS),$(if $(call has_sizes,$(call runs_at,$(delta))),$(delta))))
SCALED := $(strip $(foreach delta,$(DELTAS),$(if $(call has_sizes,$(call cubes_at,$(delta))),$(delta))))
SKIPPED += $(foreach delta,$(filter-out $(SCALED),$(DELTAS)),'$(if $(filter $(delta),$(FITTED)),U0,the fits) at \
  delta $(delta): that needs 3 sizes$(if $(filter $(delta),$(FITTED)), with a velocity in place of beta).')

# The skewness is too noisy under the first study's deeper window.
$(HIST)/%.shape.tsv: command = xy-abel --moments --skewness --window 8.5,4.5 $(call of,hist,$(run))
$(HIST)/%.scaled.tsv: command = xy-abel --potential --psi $(call psis_at,$(delta.$(run))) \
  --broaden $(call broadening_at,$(delta.$(run))) $(call values_at,$(delta.$(run))) $(call of,hist,$(run))

define fits_at
$(RESULTS)/%-global$(1).tsv: fit = global $(tables_at)
$(RESULTS)/%-skewness$(1).tsv: fit = skewness $(series_at) --global-inputs $(tables_at)
$(RESULTS)/%-potential$(1).tsv: fit = potential $(series_at) --global-inputs $$(call values_at,$(1)) \
  $(tables_at) $(call of,scaled,$(cubes_at))
endef
$(foreach delta,$(FITTED),$(eval $(call fits_at,$(delta))))
FITS += $(FITTED:%=global%) $(FITTED:%=skewness%) $(SCALED:%=potential%)

# $(call with_delta,FITS,DELTAS) stacks those fits, with a column for it.
with_delta = xy-table $(foreach delta,$(2),$(foreach fit,$(call fitted,$(1:%=%$(delta))),<(xy-table $(fit) --set delta=$(delta))))

THEORY_OF_RUN = <(xy-eft moments $(BOX) --delta $(delta.$(run)) $(call values_at,$(delta.$(run))))
$(HIST)/%.shape-row.tsv: command = xy-table $(call of,shape,$(run)) \
  $(if $(filter $(delta.$(run)),$(FITTED)),--join $(THEORY_OF_RUN) --as %_theory)

ifneq ($(runs.universal),)
$(RESULTS)/moments.tsv: command = cat $(call of,shape-row,$(runs.universal)) | xy-table --fill --sort delta,size \
  --columns 'delta, size, $(foreach name,mean variance skewness,$(name), $(name)_err,) mean_theory, variance_theory, \
  skewness_theory, epsilon = epsilon_theory, sweeps, beta, field, slices'
$(RESULTS)/constants.tsv: command = $(call with_delta,global skewness kt,$(sort $(FITTED) $(KT_DELTAS))) \
  --where '$(foreach name,magnetization stiffness velocity skewness t_kt,parameter == "$(name)" ||) 0' --sort delta \
  --columns 'delta, parameter, value, error, chi2, dof, p_value, systematic'
$(RESULTS)/theory.tsv: command = xy-table $(foreach delta,$(SCALED),<(xy-eft potential --psi -0.2:0.6:0.005 \
  --delta $(delta) | xy-table --columns 'delta = $(delta), psi, u0'))
$(RESULTS)/potential.tsv: command = $(call with_delta,potential,$(SCALED)) --where 'parameter ~ "u0*"' | \
  xy-table --join $(RESULTS)/theory.tsv --on delta,psi --as %_theory --columns 'delta, psi, u0 = value, u0_err = error, \
    u0_theory, pull = pull(u0, u0_err, u0_theory, 0), systematic, chi2, dof, p_value'
$(RESULTS)/u0.tsv: command = xy-table $(RESULTS)/potential.tsv \
  --where 'psi >= 0 && psi <= if(delta == 1, 0.4, 0.2) && fixed(20 * psi, 0) == 20 * psi'
$(RESULTS)/universality.tsv: command = $(call with_delta,potential,$(SCALED)) --where 'parameter == "universality"' \
  --columns 'delta, chi2, dof, p_value, mean_difference = value, mean_difference_err = error'

$(FIGURES)/universality.%: tables = potential theory
$(FIGURES)/skewness.% $(FIGURES)/moments.%: tables = moments constants
$(foreach type,png pdf,$(patsubst %,$(FIGURES)/%.$(type),universality skewness moments)): $(TOP)figures/couplings.gp

TABLES += moments $(if $(FITTED),constants) $(if $(SCALED),theory potential u0 universality)
PLOTS += $(if $(FITTED),skewness moments) $(if $(SCALED),universality)
SHOWN += $(foreach name,$(if $(FITTED),constants,moments) $(if $(SCALED),universality),\
  xy-table $(RESULTS)/$(name).tsv --print;)
endif
