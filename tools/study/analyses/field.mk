# Table 3, the magnetization in a field, beside the theory with the k_0 that is fitted to it.
ROLES += field
KINDS += field-row
$(call refuse,$(filter-out $(IN_FIELD),$(runs.field)),a field run needs a field)

$(RESULTS)/%-field.tsv: fit = field $(VALUES) $(ERRORS) $(call of,obs,$(runs.field))

THEORY_IN_FIELD = xy-eft field $(BOX) --field $(field.$(run)) \
  --k0 $(call fitted_value,field,k0_field) $(VALUES) $(ERRORS)
$(HIST)/%.field-row.tsv: command = xy-table --wide $(call of,obs,$(run)) \
  $(if $(call fitted,field),--join <($(THEORY_IN_FIELD)) --as %_theory)
$(RESULTS)/field.tsv: command = cat $(call of,field-row,$(runs.field)) | xy-table --fill --columns 'size, field, \
  phi1, phi1_err, phi1_theory, phi1_theory_err, mcl = mcl_theory, tau = phi1_tau, sweeps, beta, delta, slices'

ifneq ($(call possible,$(runs.field)),)
TABLES += field
SHOWN += xy-table $(RESULTS)/field.tsv --print --columns 'size, beta, field, phi1, phi1_err';
endif
FITS += $(if $(call possible,$(word 2,$(runs.field)),field,k0 from the field: it needs 2 runs.),field)
