# Cold solids: M, rho, c and L_0; the slope of the logarithm, set free; and p(psi) beside the theory.
KINDS += cold-theory cold-row cold-u0 cold-potential cold-curve

COLD := $(WORK)/fit-cold.tsv
COLD_SHAPES := $(call of,obs shape,$(IN_FOUR))

# 1. The fits.
$(WORK)/%-cold.tsv:        fit = global --by model $(COLD_SHAPES)
$(WORK)/%-cold-theory.tsv: fit = theory --by model $(COLD_SHAPES)
$(WORK)/%-cold-energy.tsv: fit = energy --by model --constants $(COLD) $(call of,obs,$(IN_FOUR))
$(WORK)/%-cold.tsv $(WORK)/%-cold-theory.tsv $(WORK)/%-cold-energy.tsv: title = the fits of cold solids

$(RESULTS)/cold-constants.tsv: command = $(STACK) $(COLD) $(WORK)/fit-cold-energy.tsv --sort @key \
  --where '!(parameter ~ "*_e[23]")' --columns 'delta, $(FIT_COLUMNS), @model'

$(RESULTS)/logarithm.tsv: command = $(STACK) $(WORK)/fit-cold-theory.tsv $(COLD) --fill --sort @key \
  --where 'parameter == "slope" || parameter == "l0"' \
  --columns 'delta, parameter, value, error, predicted, chi2, dof, p_value, systematic, @model'

# 2. Each run's moments beside the leading order in epsilon. A step of 1 in psi is one of `unit` in Phi.
# A run's own model has its beta, so that of its fit is the column `series`.
$(WORK)/%.cold-theory.tsv: command = xy-eft moments --like $(call of,shape,$(run)) --constants $(COLD) | \
  xy-table --no-samples --columns 'mean, variance, skewness, epsilon, normalization, magnetization, model'

WITH_THEORY = --join $(call of,cold-theory,$(run)) --as %_theory --fill \
  --set 'epsilon = epsilon_theory, unit = magnetization_theory * epsilon, series = model_theory'

$(WORK)/%.cold-row.tsv: command = $(STACK) $(call of,shape,$(run)) $(WITH_THEORY)

$(RESULTS)/cold-moments.tsv: command = $(STACK) $(call of,cold-row,$(IN_FOUR)) --fill --sort series,size \
  --columns 'delta, size, mean, mean_err, variance, variance_err, skewness, skewness_err, \
    mean_theory, variance_theory, skewness_theory, psi_variance = variance / unit^2, \
    psi_variance_err = variance_err / unit^2, psi_variance_theory = variance_theory / unit^2, epsilon, series, sweeps, @system'

# 3. The density of psi. The sphere of Phi has the area 2 pi Phi or 4 pi Phi^2.
$(WORK)/%.cold-potential.tsv: command = xy-abel --potential --psi auto --constants $(COLD) $(call of,hist,$(run)) --no-samples
$(WORK)/%.cold-u0.tsv: command = xy-eft potential --like $(call of,shape,$(run)) --constants $(COLD) --psi -0.8:1:0.025

$(WORK)/%.cold-curve.tsv: command = $(STACK) $(call of,cold-potential,$(run)) --join $(call of,cold-u0,$(run)) --on psi --as its_% --fill | \
  $(STACK) $(WITH_THEORY) | $(STACK) --fill --set 'area = 2 * pi * (components - 1) * unit' \
  --columns 'delta, size, psi, density = area * phi^(components - 1) * p, density_err = area * phi^(components - 1) * p_err, \
    theory = area * magnetization_theory^(components - 1) * normalization_theory * exp(-its_u0), \
    theory_err = theory * its_u0_err, series, @system'

$(RESULTS)/cold-distribution.tsv: command = $(STACK) $(call of,cold-curve,$(IN_FOUR)) --sort series,size,psi

$(FIGURES)/logarithm.%:         tables = cold-moments
$(FIGURES)/cold-distribution.%: tables = cold-distribution

COLD_FITS := $(foreach kind,fit residuals,$(addprefix $(kind)-,cold cold-theory cold-energy))
$(COLD_FITS:%=$(RESULTS)/%.tsv): command = xy-table $(WORK)/$(@F)

STEPS += $(COLD_FITS:%=$(WORK)/%.tsv)
TABLES += $(COLD_FITS) cold-constants logarithm cold-moments cold-distribution
PLOTS += logarithm cold-distribution

REPEATED += cold-constants logarithm cold-moments
numbers.cold-constants := --set 'quantity = parameter'
numbers.logarithm := --set 'quantity = parameter' --where 'parameter == "slope"'
numbers.cold-moments := --long mean,variance,skewness

SHOWN += $(PRINT) $(RESULTS)/cold-constants.tsv --columns '@key, parameter, value, error, systematic, $(QUALITY)'; \
  $(PRINT) $(RESULTS)/logarithm.tsv --columns '@key, parameter, value, error, predicted, $(QUALITY)';
