# With REPLICA, each measured number beside that of the original study, which has other seeds.
ifneq ($(REPLICA),)
numbers.moments := --long mean,variance
numbers.u0 := --long u0
numbers.field := --long phi1
numbers.constants := --set 'quantity = parameter'
numbers.fit-theory := $(numbers.constants) --where '!missing(predicted)'
numbers.observables := --long energy,specific_heat,chi1,chi3,stiffness,binder,phi1
numbers.universal-moments := $(numbers.moments)
numbers.universal-u0 := $(numbers.u0)
numbers.universal-constants := $(numbers.constants)
# Older results have no fit-theory.tsv.
LACKING := $(if $(wildcard $(AGAINST)/fit-theory.tsv),,fit-theory)
SKIPPED += $(if $(and $(GLOBAL),$(LACKING)),'the pulls of fit-theory.tsv: $(AGAINST) has none; run the study without REPLICA again.')
REPEATED = $(notdir $(basename $(call tabled,$(filter-out $(LACKING),moments u0 field constants fit-theory observables \
  universal-moments universal-u0 universal-constants))))
KEYS := table,quantity,size,beta,delta,field,slices,psi$(if $(LATTICES),$(,)model$(,)cells)
# A table without delta or model is of the paper's system, but in a join NaN would agree with every other.
SYSTEM := its_delta = if(missing(delta), 0, delta), its_model = if(missing(model), "paper", model)

# $(call all_numbers,FOLDER)
all_numbers = xy-table --fill --columns '$(KEYS),value,error,$(SYSTEM)' --where 'error > 0' \
  $(foreach name,$(REPEATED),<(xy-table $(1)/$(name).tsv $(numbers.$(name)) | xy-table --set "table = '$(name)'"))

$(RESULTS)/replica.tsv: command = $(call all_numbers,$(RESULTS)) | \
  xy-table --join <($(call all_numbers,$(AGAINST))) --on $(KEYS),its_delta,its_model --as original_% --fill \
    --columns '$(KEYS), value, error, original = original_value, original_err = original_error, \
      pull = pull(value, error, original, original_err)'

ifneq ($(runs.moments)$(runs.field)$(runs.constants)$(runs.observables)$(runs.universal)$(runs.kt)$(runs.crossing),)
$(if $(wildcard $(AGAINST)/*.tsv),,$(error $(AGAINST) has no results to compare with; run the study without REPLICA first))
TABLES += replica
SHOWN += xy-table $(RESULTS)/replica.tsv --print --columns 'quantity, size, beta, field, psi, value, error, \
  original, original_err, pull'; xy-table $(RESULTS)/replica.tsv --summary \
  --format 'Against $(AGAINST)/: [sum(!missing(pull))] pulls, root mean square [fixed(sqrt(mean(pull^2)), 2)], \
    largest [fixed(max(abs(pull)), 1)]' && xy-table $(RESULTS)/replica.tsv --where 'missing(original)' --summary \
  --format 'Not compared: [sum(1)] numbers that $(AGAINST)/ lacks. Is it of the same run list?';
endif
endif
