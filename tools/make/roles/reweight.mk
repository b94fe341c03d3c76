# The example's run reweighted, beside runs in the field itself.
$(call refuse,$(runs.reweight.zero_field),a reweight run needs a field)
$(call refuse,$(runs.reweight.without_example),a reweight run needs an example run of its size and beta and slices)

$(RESULTS)/reweighting.tsv: $(streams.$(runs.example))
$(RESULTS)/reweighting.tsv: command = \
  xy-reweight --skip $(SKIP) $(files.$(runs.example)) --field $(call commas,$(call each,field,$(runs.reweight))) | \
  xy-table --join <(xy-table --wide $(call of,obs,$(runs.reweight))) --on field --as direct_% \
  --columns 'size, field, reweighted = phi1, reweighted_err = phi1_err, direct = direct_phi1, direct_err = direct_phi1_err, \
    pull = pull(phi1, phi1_err, direct, direct_err), effective_share = fixed(ess / sweeps, 3), @system'

TABLES += reweighting
