# Each published number beside ours. The pull is ours - published, over their combined error.
ours = $(if $(call tabled,$(1)),<(xy-table $(call tabled,$(1)) $(2)))

$(RESULTS)/comparison.tsv: command = xy-table $(PUBLISHED) --as our_% --on quantity,size,field,psi --join <(xy-table --fill \
    $(call ours,moments,--long mean$(,)variance$(,)mean_theory$(,)variance_theory) $(call ours,u0,--long u0$(,)u0_theory) \
    $(call ours,field,--long phi1) $(call ours,constants,--set 'quantity = parameter') \
    --columns quantity,size,field,psi,value,error) \
  --columns 'quantity, size, field, psi, published = value, published_err = error, ours = our_value, ours_err = our_error, \
    pull = pull(ours, ours_err, published, published_err), error_ratio = digits(ours_err / published_err, 3)'

TABLES += $(if $(OWN_STUDY),,$(if $(runs.moments)$(runs.field),comparison))
