# What earlier releases have promised, and no analysis of ours needs.

# 1. The variables and functions of outside analyses, which every other file in analyses/ is taken for.
, := ,
distinct = $(sort $(call each,$(1),$(2)))
one_of_each = $(foreach value,$(call distinct,$(1),$(2)),$(firstword $(foreach run,$(2),$(if $(filter $(value),$($(1).$(run))),$(run)))))
# What tells models apart: delta, or with other lattices a word for it all.
KEY := $(if $(LATTICES),model,delta)
# $(call like,RUNS,OTHERS) are the others that have the model of one of the runs.
like = $(strip $(foreach other,$(2),$(if $(filter $($(KEY).$(other)),$(call distinct,$(KEY),$(1))),$(other))))
# $(call having,N,PARAMETER,RUNS) are the runs in whose model the parameter takes N values or more.
having = $(call like,$(foreach first,$(call one_of_each,$(KEY),$(3)),\
  $(if $(word $(1),$(call distinct,$(2),$(call like,$(first),$(3)))),$(first))),$(3))
OF_MODEL := $(if $(LATTICES),$(,) lattice$(,) sides$(,) open$(,) coupling$(,) spin$(,) components$(,) model)
OF_BOX := $(if $(LATTICES),$(,) cells$(,) sites)$(OF_MODEL)
PARAMETERS := beta, delta, field, slices$(OF_BOX)

# 2. Each model's rows of a fit in MODEL_FITS, as fit-global0.5.tsv or fit-global-cubic-delta0-beta2.tsv.
runs_of_fit = $(if $(filter kt,$(1)),$(runs.kt),$(runs.universal$(if $(filter energy,$(1)),.cold)))
FITS += $(foreach fit,$(MODEL_FITS),$(addprefix $(fit)$(if $(LATTICES),-),$(call distinct,$(KEY),$(call runs_of_fit,$(fit)))))

ITS_FIT = $(firstword $(foreach fit,$(MODEL_FITS),$(if $(filter fit-$(fit)% residuals-$(fit)%,$(@F)),$(fit))))
ITS_MODEL = $(patsubst $(firstword $(subst -, ,$(name)))-$(ITS_FIT)$(if $(LATTICES),-)%,%,$(name))
ITS_ROWS = --where '$(KEY) == $(if $(LATTICES),"$(ITS_MODEL)",$(ITS_MODEL))'

$(patsubst %,$(RESULTS)/fit-%%.tsv,$(MODEL_FITS)): command = xy-table $(HIST)/fit-$(ITS_FIT).tsv $(ITS_ROWS) \
  $(if $(LATTICES),,--columns '$(FIT_COLUMNS), psi' --notes 'delta: $(ITS_MODEL)')
$(patsubst %,$(RESULTS)/residuals-%%.tsv,$(MODEL_FITS)): command = xy-table $(HIST)/residuals-$(ITS_FIT).tsv $(ITS_ROWS) \
  $(if $(LATTICES),,--columns 'quantity, size, beta, field, psi, value, error, fit, residual, pull, delta, slices')

# 3. Columns whose places depend on the run list.
$(RESULTS)/%-constants.tsv: fit = constants $(if $(LATTICES)$(runs.constants.other_model),--by $(KEY)) \
  $(call of,obs,$(runs.constants))
ifneq ($(LATTICES),)
REPLICA_COLUMNS = table, quantity, size, beta, delta, field, slices, psi, model, cells, $(PULLS)
endif

# 4. Older results have no fit-theory.tsv for a replica to be compared with.
ifneq ($(and $(REPLICA),$(runs.global),$(if $(wildcard $(AGAINST)/fit-theory.tsv),,lacking)),)
NUMBERS_HERE := $(filter-out %/fit-theory.numbers.tsv,$(NUMBERS_HERE))
SKIPPED += 'the pulls of fit-theory.tsv: $(AGAINST) has none; run the study without REPLICA again.'
endif

OUTSIDE := $(filter-out $(OUR_ANALYSES:%=$(HERE)/analyses/%.mk),$(sort $(wildcard $(HERE)/analyses/*.mk)))
ROLES += $(filter $(LISTED_ROLES),$(basename $(notdir $(OUTSIDE))))
include $(OUTSIDE)
