# Table 1, the moments of Phi; Figures 3 to 5; and alpha_1, alpha_2 and k_0 from the variance.
KINDS += moments-theory moments-row curve

$(HIST)/%.moments-theory.tsv: command = xy-eft moments $(BOX) $(VALUES) | \
  xy-table --columns 'mean_theory = mean, mean_theory_err = mean_err, variance_theory = variance, \
    variance_theory_err = variance_err, epsilon'

$(HIST)/%.moments-row.tsv: command = xy-table $(call of,moments,$(run)) --join $(call of,deep,$(run)) --as deep_% | \
  xy-table --join $(call of,moments-theory,$(run)) --fill --set 'outside = deep_outside, outside_err = deep_outside_err'

$(RESULTS)/moments.tsv: command = cat $(call of,moments-row,$(runs.moments)) | $(STACK) --fill \
  --columns 'size, mean, mean_err, variance, variance_err, mean_theory, mean_theory_err, variance_theory, \
    variance_theory_err, epsilon, mean_sys, variance_sys, deep_mean, deep_mean_err, deep_variance, deep_variance_err, \
    outside, outside_err, sweeps, @system'

# The runs in the figures.
DRAWN = $(runs.moments)

$(HIST)/%.curve.tsv: command = xy-table $(call of,potential,$(run)) \
  --set "curve = $(number.$(run)), label = '$(label.$(run))'"

$(RESULTS)/curves.tsv: command = cat $(call of,curve,$(DRAWN)) | $(STACK) \
  --notes $$'sizes: $(call each,size,$(DRAWN))\ncurves: $(call each,number,$(DRAWN))\nruns: $(words $(runs.moments))' \
  --columns 'size, psi, phi, p, p_err, u, u_err, potential, potential_err, @system, curve, label'

$(RESULTS)/%-moments.tsv: title = the fits of the moments
$(RESULTS)/%-moments.tsv: fit = moments $(VALUES) $(SHARED_ERRORS) $(call of,moments,$(runs.moments))

# The variance as the paper fits it, for comparison.
$(RESULTS)/one-term-moments.tsv: command = $(FIT) $(fit) --terms 1

$(FIGURES)/distributions.%:        tables = curves
$(FIGURES)/effective-potentials.%: tables = curves
$(FIGURES)/scaled-potentials.%:    tables = curves theory
$(FIGURES)/variances.%: command = $(DRAW) $(RESULTS)/moments.tsv $(RESULTS)/fit-moments.tsv $(PUBLISHED)

FITS += moments
TABLES += moments curves candidates-moments one-term-moments constants
PLOTS += distributions effective-potentials scaled-potentials variances
REPEATED += moments
numbers.moments := --long mean,variance
SHOWN += $(PRINT) $(RESULTS)/moments.tsv --columns 'size, beta, field, mean, mean_err, mean_theory, variance, variance_err';

include $(HERE)/analyses/potential.mk
