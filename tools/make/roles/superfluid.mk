# As the role goldstone, for bosons at the filling 1/2 + m3, and with a figure against that.
FITTED_ROLE := superfluid
include $(HERE)/analyses/goldstone.mk

SUPERFLUID := $(if $(filter constants,$(TABLES))$(runs.universal),superfluid-)constants

$(RESULTS)/$(SUPERFLUID).tsv: command = $(STACK) $(RESULTS)/fit-superfluid.tsv \
  --where 'parameter == "m3" || parameter == "magnetization" || parameter == "stiffness" || parameter == "velocity"' \
  --sort field3 --columns 'field3, $(FIT_COLUMNS), @model'

$(RESULTS)/spin-waves.tsv: command = xy-eft spin-waves --field3 0:1.98:0.02

$(FIGURES)/filling.%: tables = $(SUPERFLUID) spin-waves

TABLES += $(SUPERFLUID) spin-waves
PLOTS += filling
REPEATED += $(SUPERFLUID)
numbers.$(SUPERFLUID) := --set 'quantity = parameter'
SHOWN += $(PRINT) $(RESULTS)/$(SUPERFLUID).tsv --columns '@key, parameter, value, error, systematic, $(QUALITY)';
