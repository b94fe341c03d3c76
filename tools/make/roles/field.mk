# Table 3, the magnetization in a field, beside the theory with the k_0 that is fitted to it.
$(call refuse,$(runs.field.zero_field),a field run needs a field)
KINDS += field-theory field-row

TABLE_3 = $(VALUES) $(call of,obs,$(runs.field))

$(RESULTS)/%-field.tsv: title = k0 from the field
$(RESULTS)/%-field.tsv: fit = field $(TABLE_3)

$(HIST)/%.field-theory.tsv: command = cat $(OUR_INPUTS) $(RESULTS)/fit-field.tsv | \
  xy-eft field $(BOX) --field $(field.$(run)) --constants - | \
  xy-table --columns 'phi1_theory = phi1, phi1_theory_err = phi1_err, mcl'

$(HIST)/%.field-row.tsv: command = xy-table --wide $(call of,obs,$(run)) --join $(call of,field-theory,$(run)) --fill

$(RESULTS)/field.tsv: command = cat $(call of,field-row,$(runs.field)) | xy-table --fill \
  --columns 'size, field, phi1, phi1_err, phi1_theory, phi1_theory_err, mcl, tau = phi1_tau, sweeps, @system'

FITS += field
TABLES += field constants
REPEATED += field
numbers.field := --long phi1
