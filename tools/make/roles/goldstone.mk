# M, rho and c of each model, from its observables alone.
FITTED_ROLE := goldstone
include $(HERE)/analyses/goldstone.mk

REPEATED += fit-goldstone
numbers.fit-goldstone := --set 'quantity = parameter'
SHOWN += $(PRINT) $(RESULTS)/fit-goldstone.tsv --columns '@key, parameter, value, error, systematic, $(QUALITY)';
