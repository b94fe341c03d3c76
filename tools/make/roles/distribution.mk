# p(Phi) of any run, and its potential -ln p, which needs no theory. An easy axis has p(O) instead.
KINDS += distribution
IN_THE_PLANE := $(filter-out $(runs.distribution.axial),$(runs.distribution))

$(WORK)/%.distribution.tsv: command = $(if $(filter $(run),$(IN_THE_PLANE)),xy-abel $(call of,hist,$(run)),\
  xy-hist --of order --skip $(SKIP) --blocks $(blocks.$(run)) $(files.$(run))) | $(STACK) --set "label = '$(label.$(run))'"

$(RESULTS)/distribution.tsv: command = xy-table $(call of,distribution,$(runs.distribution)) --fill \
  --columns 'size, $(if $(IN_THE_PLANE),phi$(comma) )$(if $(runs.distribution.axial),order$(comma) )p, p_err, \
    potential = if(p > 0, -log(p), NaN), potential_err = if(p > 0, p_err / p, NaN), @system, label'

# $(call resolved,COLUMN)
resolved = xy-table $(RESULTS)/distribution.tsv --where 'p > 5 * p_err && p > 1e-4 && !missing($(1))' | \
  $(PLOT) -x $(1) --by label --lines --title 'where p is above 5 errors and 0.0001'

ifneq ($(IN_THE_PLANE),)
$(FIGURES)/distribution.%:           command = $(call resolved,phi) -y p --ylabel 'p(Φ)'
$(FIGURES)/distribution-potential.%: command = $(call resolved,phi) -y potential --ylabel '−ln p(Φ)'
PLOTS += distribution distribution-potential
endif

ifneq ($(runs.distribution.axial),)
OF_ORDER := distribution$(if $(IN_THE_PLANE),-order)
$(FIGURES)/$(OF_ORDER).%:           command = $(call resolved,order) -y p --ylabel 'p(O)'
$(FIGURES)/$(OF_ORDER)-potential.%: command = $(call resolved,order) -y potential --ylabel '−ln p(O)'
PLOTS += $(OF_ORDER) $(OF_ORDER)-potential
endif

TABLES += distribution
