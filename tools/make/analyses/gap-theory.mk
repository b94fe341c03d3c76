# The gaps beside what the static constants of their model predict, in two dimensions.
#
# The order parameter turns as a rotor: with n sites its gap is (N - 1)/(2 chi3 n). That needs field3 = 0,
# since otherwise to add a boson and to remove one differ. With three components the moment of inertia has
# a term in epsilon, as in xy-eft rotor. S^3 makes a magnon of energy c|k|, which is set beside the gaps up
# to |k| = pi/2.
ROTOR := if(components == 2, 1 / 2, \
  if(lattice == "square" && sites == size^2, 1 / (1 + 0.310373 * epsilon), NaN)) / (chi3 * sites)

$(WORK)/static.tsv: command = $(STACK) $(STATIC_FITS) --wide --fill \
  --columns 'model, stiffness, stiffness_err, velocity, velocity_err, chi3, chi3_err'

$(WORK)/gaps.tsv: command = $(STACK) $(call of,gaps,$(runs.gaps)) --join $(WORK)/static.tsv --on model --as static_% --fill \
  --set 'velocity = static_velocity, stiffness = static_stiffness, chi3 = static_chi3, k = sqrt(kx^2 + ky^2 + kz^2), \
    epsilon = velocity / (stiffness * size), is_s3 = !missing(s3_gap) && (missing(s1_gap) || !missing(velocity) && k > 0), \
    gap_theory = if(is_order, if(field3 || missing(velocity), NaN, $(ROTOR)), if(is_s3 && k < 1.571, velocity * k, NaN))' \
  --columns '$(GAP_COLUMNS) gap_theory, gap_theory_err, pull = pull(gap, gap_err, gap_theory, gap_theory_err), k, epsilon, $(MORE_GAP_COLUMNS)'

# With the theory's next order free, `ratio` is 1. The theory has the rotor's level alone, and is tested as such.
$(RESULTS)/%-rotor.tsv: fit = formula --by model,delta,field3 'gap = ratio * theory + next / size^5' \
  <(xy-table $(WORK)/gaps.tsv --where '!missing(gap_theory) && of == "s1"' \
  --columns 'model, delta, field3, size, gap, gap_err = error_if_alone, theory = gap_theory, theory_err')

# One magnon has nearly all the weight of S^3, so it is fitted alone at early times, where the noise is least.
# Pilot runs of the XY model find the higher states gone by c tau = 1.
$(WORK)/magnons.tsv: command = $(STACK) $(call of,decay,$(WITH_WAVES)) --join $(WORK)/static.tsv --on model --as static_% --fill \
  --set 'k = digits(sqrt(kx^2 + ky^2 + kz^2), 10)' \
  --where 'k > 0 && k < 1.571 && 2 * time <= beta && time * static_velocity >= 1 && time * static_velocity <= 4.5' | \
  $(FIT) formula --by model,delta,field3,size,k,kx,ky 's3 = weight * (exp(-gap * time) + exp(-gap * (beta - time)))' --start gap=0.5,weight=0.1 | \
  xy-table --wide --join $(WORK)/static.tsv --on model --fill \
  --columns 'delta, field3, size, kx, ky, k, gap, gap_err, theory = 2 * velocity * sin(k / 2), theory_err, \
    chi2 = gap_chi2, dof = gap_dof, p_value = gap_p_value, model'
$(RESULTS)/magnons.tsv: command = xy-table $(WORK)/magnons.tsv

$(RESULTS)/%-magnon.tsv: fit = formula --by model,delta,field3 'gap = theory * (ratio + next * k^2)' $(WORK)/magnons.tsv

$(RESULTS)/gap-tests.tsv: command = xy-table --fill \
  $(foreach mode,$(MODES),<(xy-table $(RESULTS)/fit-$(mode).tsv --wide --fill --set "mode = '$(mode)'")) \
  --columns 'mode, delta, field3, ratio, ratio_err, pull = pull(ratio, ratio_err, 1, 0), \
    next, next_err, chi2 = ratio_chi2, dof = ratio_dof, p_value = ratio_p_value, model'

WITH_WAVES := $(strip $(foreach one,$(runs.gaps),$(if $(at.$(one)),$(one))))
STEPS += $(STATIC_FITS) $(WORK)/static.tsv $(if $(WITH_WAVES),$(WORK)/magnons.tsv)
MODES := $(sort $(foreach one,$(runs.gaps),$(if $(at.$(one)),magnon,rotor)))
FITS += $(MODES)
TABLES += gap-tests $(if $(WITH_WAVES),magnons)
SHOWN += $(PRINT) $(RESULTS)/gap-tests.tsv --columns 'mode, model, ratio, ratio_err, pull, next, next_err, $(QUALITY)';
REPEATED += gap-tests
numbers.gap-tests := --set 'quantity = mode, value = ratio, error = ratio_err'
