# The correlations of any runs against the distance, their structure factors, and S(0) with the
# correlation length.
KINDS += correlations momenta waves

LABELLED = $(STACK) --set "curve = $(number.$(run)), label = '$(label.$(run))'"

CORRELATED = --no-samples --skip $(SKIP) $(files.$(run)) | $(LABELLED)

$(WORK)/%.correlations.tsv: command = xy-corr $(CORRELATED)
$(WORK)/%.momenta.tsv:      command = xy-corr --momentum $(CORRELATED)
$(WORK)/%.waves.tsv:        command = xy-corr --at all $(CORRELATED)

$(RESULTS)/wave-vectors.tsv:        command = xy-table $(call of,waves,$(runs.correlations))
$(RESULTS)/correlations.tsv:        command = xy-table $(call of,correlations,$(runs.correlations)) \
  --columns 'from, to, x, y, z, c1, c1_err, c3, c3_err, distance, r, sweeps, @system, curve, label'
$(RESULTS)/structure-factors.tsv:   command = xy-table $(call of,momenta,$(runs.correlations))
$(RESULTS)/correlation-lengths.tsv: command = $(STACK) --wide $(call of,structure,$(runs.correlations)) \
  --columns 'size, structure_factor, structure_factor_err, correlation_length, correlation_length_err, @system, sweeps'

$(FIGURES)/correlations.%:      tables = correlations
$(FIGURES)/structure-factors.%: tables = wave-vectors

TABLES += correlations structure-factors wave-vectors correlation-lengths
PLOTS += correlations structure-factors
SHOWN += $(PRINT) $(RESULTS)/correlation-lengths.tsv --columns '@key, size, temperature = digits(1 / beta, 4), field, \
  structure_factor, structure_factor_err, correlation_length, correlation_length_err';
