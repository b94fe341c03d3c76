# An outside analysis, as the manual of release edebf0c shows it.
ROLES += binder
$(call refuse,$(filter $(IN_FIELD),$(runs.binder)),a binder run needs field 0)

$(RESULTS)/binder.tsv: command = xy-table --wide $(call of,obs,$(runs.binder)) \
  --columns 'size, temperature = 1 / beta, binder, binder_err, $(PARAMETERS)'
$(FIGURES)/binder.%: command = $(PLOT) -x temperature -y binder --by size $(RESULTS)/binder.tsv

TABLES += $(if $(runs.binder),binder)
PLOTS += $(if $(runs.binder),binder)
