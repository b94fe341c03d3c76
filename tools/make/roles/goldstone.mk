# M, rho and c of each model, from its observables alone.
MEASURED += $(runs.goldstone)

$(RESULTS)/%-goldstone.tsv $(HIST)/%-goldstone.tsv: fit = global --by model $(call of,obs,$(runs.goldstone))

FITS += goldstone
TABLES += observables
REPEATED += fit-goldstone
numbers.fit-goldstone := --set 'quantity = parameter'
SHOWN += $(PRINT) $(RESULTS)/fit-goldstone.tsv --columns '@key, parameter, value, error, systematic, $(QUALITY)';
