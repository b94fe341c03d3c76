# p(Phi) of any run, and its potential -ln p, which needs no theory.
KINDS += distribution

$(WORK)/%.distribution.tsv: command = xy-abel $(call of,hist,$(run)) | $(STACK) --set "label = '$(label.$(run))'"

$(RESULTS)/distribution.tsv: command = xy-table $(call of,distribution,$(runs.distribution)) --fill \
  --columns 'size, phi, p, p_err, potential = if(p > 0, -log(p), NaN), potential_err = if(p > 0, p_err / p, NaN), \
    @system, label'

RESOLVED = xy-table $(RESULTS)/distribution.tsv --where 'p > 5 * p_err && p > 1e-4' | \
  $(PLOT) -x phi --by label --lines --title 'where p is above 5 errors and 0.0001'

$(FIGURES)/distribution.%:           command = $(RESOLVED) -y p --ylabel 'p(Φ)'
$(FIGURES)/distribution-potential.%: command = $(RESOLVED) -y potential --ylabel '−ln p(Φ)'

TABLES += distribution
PLOTS += distribution distribution-potential
