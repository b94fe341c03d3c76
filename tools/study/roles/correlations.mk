# The correlations of any runs against the distance, their structure factors, and S(0) with the
# correlation length.
KINDS += correlations momenta

LABELLED = $(STACK) --set "curve = $(number.$(run)), label = '$(label.$(run))'"

$(HIST)/%.correlations.tsv: command = xy-corr --skip $(SKIP) $(files.$(run)) | $(LABELLED)
$(HIST)/%.momenta.tsv:      command = xy-corr --momentum --skip $(SKIP) $(files.$(run)) | $(LABELLED)

$(RESULTS)/correlations.tsv:        command = xy-table $(call of,correlations,$(runs.correlations))
$(RESULTS)/structure-factors.tsv:   command = xy-table $(call of,momenta,$(runs.correlations))
$(RESULTS)/correlation-lengths.tsv: command = $(STACK) --wide $(call of,structure,$(runs.correlations)) \
  --columns 'size, structure_factor, structure_factor_err, correlation_length, correlation_length_err, @system, sweeps'

$(FIGURES)/correlations.%:      tables = correlations
$(FIGURES)/structure-factors.%: tables = structure-factors

TABLES += correlations structure-factors correlation-lengths
PLOTS += correlations structure-factors
SHOWN += $(PRINT) $(RESULTS)/correlation-lengths.tsv --columns '@key, size, temperature = digits(1 / beta, 4), field, \
  structure_factor, structure_factor_err, correlation_length, correlation_length_err';
