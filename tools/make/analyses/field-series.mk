# Three further runs of the global fit, in stronger fields, determine the terms in u^3 and u^4 too.
$(RESULTS)/%-field.tsv: fit = field --terms 3 --next-terms 1.2e-5,2.5e-6 $(VALUES) $(SHARED_ERRORS) \
  $(call of,obs,$(runs.field) $(runs.global.stronger_field))

# Table 3 as the paper fits it, for comparison.
$(RESULTS)/one-term-field.tsv: command = $(FIT) field $(TABLE_3)

TABLES += one-term-field
