# Where clusters run, each of a run's four copies apart. If phases coexist the copies disagree, and
# these branches are all that the run has to show.
WITH_CLUSTERS := $(call in_order,$(foreach role,$(LISTED_ROLES),$(runs.$(role).clusters)))

ifneq ($(WITH_CLUSTERS),)
KINDS += copies
COPIES_ALONG := $(or $(firstword $(foreach role,$(LISTED_ROLES),$(varied.$(role)))),temperature)

$(WORK)/%.copies.tsv: command = xy-obs --copies --skip $(SKIP) --blocks $(blocks.$(run)) --no-samples $(files.$(run))

$(RESULTS)/copies.tsv: command = $(STACK) $(call of,copies,$(WITH_CLUSTERS)) \
  --columns 'size, beta, temperature = 1 / beta, copy, observable, value, error, @system, run_id'

$(FIGURES)/copies.%: command = xy-table $(RESULTS)/copies.tsv --wide --fill --columns 'size, temperature, copy, \
  total_energy, total_energy_err, m3, m3_err, phi1, phi1_err, structure3, structure3_err, @system, run_id' | \
  $(PLOT) -x $(COPIES_ALONG) -y total_energy,m3,phi1,structure3 --by size,copy --fill

TABLES += copies
PLOTS += copies
endif
