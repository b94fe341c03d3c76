# For each scan, the critical temperature or coupling, where the curves of three or more sizes
# cross. Runs with snapshots add their correlation lengths.
$(call refuse,$(filter-out $(runs.crossing.axial),$(runs.crossing.in_field)),a crossing run needs field 0 or an easy axis)
MEASURED += $(runs.crossing)

$(RESULTS)/%-crossing.tsv: title = the crossing
$(RESULTS)/%-crossing.tsv: fit = crossing --by model $(call of,obs,$(runs.crossing)) \
  $(call of,structure,$(runs.crossing.snapshots))

$(FIGURES)/crossing.%: command = $(DRAW) $(RESULTS)/residuals-crossing.tsv $(RESULTS)/fit-crossing.tsv

TABLES += observables
FITS += crossing
PLOTS += crossing
SHOWN += $(PRINT) $(RESULTS)/fit-crossing.tsv --columns 'parameter, value, error, systematic, $(QUALITY), @model';
