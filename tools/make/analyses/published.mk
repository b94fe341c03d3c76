# The constants of a further study of ours, beside published ones.
$(RESULTS)/comparison.tsv: command = $(STACK) data/published-$(PROJECT_STUDY).tsv \
  --join $(RESULTS)/constants.tsv --on @key,parameter --as our_% \
  --columns 'delta = our_delta, parameter, source, published = value, published_err = error, \
    ours = our_value, ours_err = our_error, pull = pull(ours, ours_err, published, published_err), model'

TABLES += comparison

# U_0's chi2 against the theory, with the natural sizes of its omitted terms halved and doubled. Three
# components have 0.7 times those of two.
with_sizes = <($(FIT) potential --by model --terms 2 --next-terms $(2),$(2),$(2) --global-inputs --constants $(CONSTANTS) \
  $(SHAPES) $(call of,scaled,$(runs.universal.cubic)) 2>/dev/null | grep -v '^. warning' | \
  xy-table --set 'factor = $(1)' --where 'parameter == "universality" && components == $(3)')

$(RESULTS)/natural-sizes.tsv: command = $(STACK) $(call with_sizes,0.5,0.5,2) $(call with_sizes,0.5,0.35,3) \
  $(call with_sizes,2,2,2) $(call with_sizes,2,1.4,3) --columns 'factor, delta, chi2, dof, p_value, model'

TABLES += natural-sizes
