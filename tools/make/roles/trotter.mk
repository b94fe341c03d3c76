# The approach of the paper's discrete time to the continuum.
$(call refuse,$(runs.trotter.in_field),a trotter run needs field 0)

$(RESULTS)/%-trotter.tsv: title = the limit of continuous time
$(RESULTS)/%-trotter.tsv: fit = trotter --by size,beta $(call of,obs,$(runs.trotter))

$(RESULTS)/trotter.tsv: command = xy-table --wide $(call of,obs,$(runs.trotter)) \
  --columns 'size, slices, inverse_square = if(slices, digits(1 / slices^2, 6), 0), energy, energy_err, \
    chi1, chi1_err, chi3, chi3_err, stiffness, stiffness_err, @system'

$(FIGURES)/trotter.%: command = $(DRAW) --fill $(RESULTS)/trotter.tsv $(RESULTS)/fit-trotter.tsv

FITS += trotter
TABLES += trotter
PLOTS += trotter
SHOWN += $(PRINT) $(RESULTS)/fit-trotter.tsv --columns 'size, beta, parameter, value, error, $(QUALITY)';
