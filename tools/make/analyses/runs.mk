# What the study has run: its complete list, the checksum of every chain, so that a changed stream
# always shows, and each run's main observables for the closing summary.
KINDS += stream-row

# A run whose copies disagree has no observables, and xy-obs --copies names its chains.
$(WORK)/%.stream-row.tsv: command = awk 'BEGIN { print "run seed chain sweeps cksum" } \
  $$2 == "stream:" { print "$(run)", $$4, $$6, $$10, $$12 }' $(call of,$(if $(filter $(run),$(WITH_CLUSTERS)),copies,obs),$(run)) | xy-table

$(RESULTS)/streams.tsv: command = cat $(call of,stream-row,$(RUNS)) | xy-table | grep -v '^. input'

$(RESULTS)/runs.tsv: command = xy-study $(PLAN_OPTIONS) --plan runs -- $(call quote,$(STUDY))
$(RESULTS)/runs.tsv: also = $(LIST_CHECKSUM)

$(WORK)/summary.tsv: command = $(STACK) --wide $(call of,obs,$(RUNS)) --fill \
  --columns '@key, size = digits(size, 4), temperature = digits(1 / beta, 4), \
    B = if(field, field, NaN), N = if(slices, slices, NaN), \
    energy, energy_err, chi1, chi1_err, chi3, chi3_err, stiffness, stiffness_err, phi1, phi1_err, m3, m3_err, \
    chi_order, chi_order_err, binder_order, binder_order_err'

TABLES += runs streams
STEPS += $(WORK)/summary.tsv
SHOWN += $(PRINT) $(WORK)/summary.tsv --columns '@key, size, temperature, B, N, @measured';
