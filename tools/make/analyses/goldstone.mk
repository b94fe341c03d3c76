# M, rho and c of each model from its observables alone, for the runs of the role in FITTED_ROLE.
MEASURED += $(runs.$(FITTED_ROLE))

$(RESULTS)/%-$(FITTED_ROLE).tsv $(WORK)/%-$(FITTED_ROLE).tsv: fit := global --by model $(call of,obs,$(runs.$(FITTED_ROLE)))

FITS += $(FITTED_ROLE)
TABLES += observables
