# M, rho and c from the windings and the susceptibilities.
$(call refuse,$(runs.constants.in_field),a constants run needs field 0)
MEASURED += $(runs.constants)

$(RESULTS)/%-constants.tsv: title = the fit of M, rho and c
$(RESULTS)/%-constants.tsv: fit = constants --by model $(call of,obs,$(runs.constants))

FITS += constants
TABLES += observables constants
