# The gaps beside what the static constants of their model predict, in two dimensions.
#
# The order parameter turns as a rotor: with n sites its gap is (N - 1)/(2 chi3 n). That needs field3 = 0,
# since otherwise to add a boson and to remove one differ. Three components have a term in 1/L, known for
# a square box (Hasenfratz and Niedermayer, Z. Phys. B 92 (1993) 91). S^3 makes a magnon of energy c|k|,
# which is set beside the gaps up to |k| = pi/2.
ROTOR := if(components == 2, 1 / 2, \
  if(lattice == "square" && sites == size^2, 1 - 3.900265 * velocity / (4 * pi * stiffness * size), NaN)) / (chi3 * sites)

$(WORK)/static.tsv: command = $(STACK) $(STATIC_FITS) --wide --fill \
  --columns 'model, stiffness, stiffness_err, velocity, velocity_err, chi3, chi3_err'

$(WORK)/gaps.tsv: command = $(STACK) $(call of,gaps,$(runs.gaps)) --join $(WORK)/static.tsv --on model --as static_% --fill \
  --set 'velocity = static_velocity, stiffness = static_stiffness, chi3 = static_chi3, k = sqrt(kx^2 + ky^2 + kz^2), \
    is_s3 = !missing(s3_gap) && (missing(s1_gap) || !missing(velocity) && k > 0), \
    gap_theory = if(is_order, if(field3 || missing(velocity), NaN, $(ROTOR)), if(is_s3 && k < 1.571, velocity * k, NaN))' \
  --columns '$(GAP_COLUMNS) gap_theory, gap_theory_err, pull = pull(gap, gap_err, gap_theory, gap_theory_err), k, $(MORE_GAP_COLUMNS)'

# With the theory's next orders free, `ratio` is 1. It has each level alone, and is tested as such.
PREDICTED = <(xy-table $(WORK)/gaps.tsv --where '!missing(gap_theory) && of == "$(1)"' \
  --columns 'model, delta, field3, components, size, k, gap, gap_err = error_if_alone, theory = gap_theory, theory_err')

$(RESULTS)/%-rotor.tsv: fit = formula --by model,delta,field3 \
  'gap = ratio * theory + next / size^if(components == 2, 5, 4)' $(call PREDICTED,s1)
$(RESULTS)/%-magnon.tsv: fit = formula --by model,delta,field3 \
  'gap = theory * (ratio + next * k^2 + further * k^4)' $(call PREDICTED,s3)

$(RESULTS)/gap-tests.tsv: command = xy-table --fill \
  $(foreach mode,$(MODES),<(xy-table $(RESULTS)/fit-$(mode).tsv --wide --fill --set "mode = '$(mode)'")) \
  --columns 'mode, delta, field3, ratio, ratio_err, pull = pull(ratio, ratio_err, 1, 0), \
    next, next_err, further, further_err, chi2 = ratio_chi2, dof = ratio_dof, p_value = ratio_p_value, model'

STEPS += $(STATIC_FITS) $(WORK)/static.tsv
MODES := $(sort $(foreach one,$(runs.gaps),$(if $(at.$(one)),magnon,rotor)))
FITS += $(MODES)
TABLES += gap-tests
SHOWN += $(PRINT) $(RESULTS)/gap-tests.tsv --columns 'mode, model, ratio, ratio_err, pull, next, next_err, $(QUALITY)';
REPEATED += gap-tests
numbers.gap-tests := --set 'quantity = mode, value = ratio, error = ratio_err'
