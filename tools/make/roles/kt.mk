# T_KT for each model, and the stiffness and the specific heat of all runs against the temperature.
$(call refuse,$(runs.kt.in_field),a kt run needs field 0)
MEASURED += $(runs.kt)

KT_FIT := $(WORK)/fit-kt.tsv

$(WORK)/%-kt.tsv: title = T_KT
$(WORK)/%-kt.tsv: fit = kt --by model $(call of,obs,$(runs.kt))

$(FIGURES)/stiffness.%:     command = $(DRAW) --fill $(RESULTS)/observables.tsv $(KT_FIT)
$(FIGURES)/specific-heat.%: command = $(DRAW) --fill $(RESULTS)/observables.tsv $(KT_FIT)
$(FIGURES)/flow.%:          command = $(DRAW) $(RESULTS)/observables.tsv $(KT_FIT) $(WORK)/residuals-kt.tsv
$(call figures,stiffness specific-heat): $(TOP)figures/temperatures.gp

TABLES += observables
MODEL_FITS += kt
PLOTS += stiffness specific-heat flow
SHOWN += $(PRINT) $(KT_FIT) --columns '@key, parameter, value, error, $(QUALITY)';
