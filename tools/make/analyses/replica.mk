# Each measured number beside that of the original study, which has other seeds. A role lists its
# tables in REPEATED, and says in numbers.TABLE how xy-table turns one into rows of quantities.
each_once = $(if $(1),$(firstword $(1)) $(call each_once,$(filter-out $(firstword $(1)),$(1))))
OURS := $(call tabled,$(call each_once,$(REPEATED)))
ORIGINALS := $(wildcard $(OURS:$(RESULTS)/%=$(AGAINST)/%))

# These columns tell one number from another.
ADDRESS := table, quantity, model, size, cells, beta, delta, field, slices, psi, kx, ky, kz
AS_NUMBERS = $(numbers.$(run)) | xy-table --fill --where 'error > 0' --set "table = '$(run)'" --columns '$(ADDRESS), value, error'

$(WORK)/%.numbers.tsv:  command = xy-table $(RESULTS)/$(run).tsv $(AS_NUMBERS)
$(WORK)/%.original.tsv: command = xy-table $(AGAINST)/$(run).tsv $(AS_NUMBERS)

NUMBERS_HERE := $(call of,numbers,$(basename $(notdir $(OURS))))
NUMBERS_THERE := $(call of,original,$(basename $(notdir $(ORIGINALS))))
PULLS = value, error, original = original_value, original_err = original_error, \
  pull = pull(value, error, original, original_err)

$(RESULTS)/replica.tsv: command = xy-table $(NUMBERS_HERE) --join <(xy-table $(NUMBERS_THERE)) \
  --on '$(ADDRESS)' --as original_% --fill --columns '$(ADDRESS), $(PULLS)'

STEPS += $(NUMBERS_HERE) $(NUMBERS_THERE)
TABLES += replica
SHOWN += $(PRINT) $(RESULTS)/replica.tsv --columns 'quantity, size, beta, field, psi, kx, ky, kz, value, error, original, original_err, pull'; \
  xy-table $(RESULTS)/replica.tsv --summary --format 'Against $(AGAINST)/: [sum(!missing(pull))] pulls, \
    root mean square [fixed(sqrt(mean(pull^2)), 2)], largest [fixed(max(abs(pull)), 1)]' && \
  xy-table $(RESULTS)/replica.tsv --where 'missing(original)' --summary \
    --format 'Not compared: [sum(1)] numbers that $(AGAINST)/ lacks. Is it of the same run list?';
