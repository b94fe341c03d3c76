# Where a study's files go, and its runs as variables; ../README.md lists them.

SLURM_OPTIONS ?=## a site's own sbatch options, such as --partition=long --time=1-0
SLURM_MINUTES ?= 1440## the most that a job asks for; a longer one requeues
SCALE ?= 1## multiplies the sweeps of every run
REPLICA ?=## N repeats the study with other seeds, in its folder replicas/N, and prints the pulls

override STUDY := $(value STUDY)
OWN_STUDY := $(if $(INSTALLED),yes,$(shell [ $(call quote,$(STUDY)) -ef data/runs.tsv ] || echo yes))
folder = $(or $(shell $(HERE)/folder.sh $(call quote,$(1)) $(call quote,$(STUDY))),$(error cannot name a folder for $(STUDY)))
OWN_FOLDER := $(call folder,$(if $(INSTALLED),,data/studies/))
OUT ?= $(if $(OWN_STUDY),$(OWN_FOLDER))## the folder for all that a study writes
ifneq ($(shell printf %s $(call quote,$(value BUILD)$(OUT)$(value AGAINST)) | tr -d 'A-Za-z0-9_./+@-' | wc -c | tr -d ' '),0)
$(error OUT, BUILD and AGAINST may have only letters, digits and _ . / + @ -)
endif
ifneq ($(shell printf %s $(call quote,$(value REPLICA)) | sed 's/^[1-9][0-9]*$$//' | wc -w | tr -d ' '),0)
$(error REPLICA must be a whole number from 1 on)
endif
# The project's further studies keep their raw data as anyone's do, but their results beside the first's.
FURTHER := $(if $(INSTALLED),,$(shell for name in beyond lattices; do [ ! $(call quote,$(STUDY)) -ef data/$$name.tsv ] || echo $$name; done))
shelf = $(if $(and $(FURTHER),$(filter $(OWN_FOLDER),$(1))),$(2)/$(FURTHER),$(1:%=%/)$(2))
ORIGINAL := $(OUT)
AGAINST ?= $(call shelf,$(ORIGINAL),results)## the results that a replica is compared with
override OUT := $(if $(REPLICA),$(or $(OUT),data)/replicas/$(REPLICA),$(OUT))

# The folder names its run list, so that no other list is given it.
OWNER := $(ORIGINAL:%=%/run-list)
$(OWNER): $(shell [ -z "$(OWNER)" ] || [ "$$(cat $(OWNER) 2>/dev/null)" -ef $(call quote,$(STUDY)) ] || echo FORCE)
	@mkdir -p $(@D) && printf %s $(call quote,$(STUDY)) >$@

RAW := $(or $(OUT),data)/raw
HIST := $(or $(OUT),data)/hist
RESULTS := $(call shelf,$(OUT),results)
FIGURES := $(call shelf,$(OUT),figures)
PAPER := $(patsubst %/$(FURTHER),%,$(call shelf,$(OUT),paper))
PLAN_OPTIONS := --chains $(call quote,$(CHAINS)) --scale $(call quote,$(SCALE)) --raw $(RAW) --hist $(HIST) \
  $(REPLICA:%=--replica %)
PLAN := $(BIN)/xy-study $(PLAN_OPTIONS)
# Of the jobs that Ctrl-C stops, the first to make this folder says so.
STOPPED = $(HIST)/logs/stopped.$$PPID
SAY_STOPPED = ! mkdir $(STOPPED) 2>/dev/null || printf "\nStopped. Nothing is lost, and the same command goes on.\n" >&2; exit 0
# Lists start empty, whatever the environment holds.
$(foreach list,RUNS STREAMS CUBIC IN_FIELD XXZ LATTICES THERMAL SNAPSHOTS SPHERICAL PILOT_TABLES ROLES KINDS STEPS TABLES FITS PLOTS SHOWN SKIPPED,$(eval $(list) :=))

define newline


endef

WITHOUT_PLAN := tools man install uninstall dist deps clean help quick beyond lattices replicas verify% check% bench gains fuzz% lint \
  $(BIN)/% $(BUILD)/tests/% %.o %.inc
ifneq ($(filter-out $(WITHOUT_PLAN),$(or $(MAKECMDGOALS),all)),)
$(if $(shell [ -f $(call quote,$(STUDY)) ] && echo found),,$(error cannot find the run list $(STUDY)))
$(if $(filter paper ours,$(or $(INPUTS),paper)),,$(error INPUTS must be paper or ours))
$(call need,awk gnuplot=5.4 zstd)

# The plan needs xy-study, so make builds that first, and starts over. A dry run takes it as it is.
ifeq ($(INSTALLED)$(if $(call has_flag,n)$(call has_flag,q),$(wildcard $(BIN)/xy-study)),)
include $(OBJ)/planner.mk
$(OBJ)/planner.mk: $(BIN)/xy-study
	$(Q)touch $@
endif
AFTER_PILOTS := $(and $(MAKE_RESTARTS),$(wildcard $(HIST)/pilots.mk),--warned)
ifneq ($(wildcard $(BIN)/xy-study),)
$(eval $(subst |,$(newline),$(shell $(PLAN) --plan make $(AFTER_PILOTS) -- $(call quote,$(STUDY)))))
$(if $(RUNS),,$(error the run list cannot be used))
endif

# So too while the plan lacks pilots. Their first results may call for others.
ifneq ($(PILOT_TABLES),)
ifneq ($(call has_flag,n)$(call has_flag,q),)
$(warning the list needs pilot runs, and what follows has stand-ins for their results)
else
include $(HIST)/pilots.mk
$(HIST)/pilots.mk: $(PILOT_TABLES)
	$(Q)touch $@
endif
endif
endif

# For the analyses. The files of one kind for some runs; and the tables that the study has of those named.
of = $(2:%=$(HIST)/%.$(1).tsv)
tabled = $(patsubst %,$(RESULTS)/%.tsv,$(foreach name,$(1),$(filter $(name),$(TABLES))))
fitted = $(patsubst %,$(RESULTS)/fit-%.tsv,$(foreach name,$(1),$(filter $(name),$(FITS))))
, := ,
# The different values that a parameter has among some runs.
distinct = $(sort $(foreach run,$(2),$($(1).$(run))))
# $(call one_of_each,PARAMETER,RUNS) has the first run for each of those values.
one_of_each = $(foreach value,$(call distinct,$(1),$(2)),$(firstword $(foreach run,$(2),$(if $(filter $(value),$($(1).$(run))),$(run)))))
# What tells models apart, and so what the fits go by: delta, or with other lattices a word for it all.
KEY := $(if $(LATTICES),model,delta)
# $(call like,RUNS,OTHERS) are the others that have the model of one of the runs.
like = $(strip $(foreach other,$(2),$(if $(filter $($(KEY).$(other)),$(call distinct,$(KEY),$(1))),$(other))))
# $(call having,N,PARAMETER,RUNS) are the runs in whose model the parameter takes N values or more.
having = $(call like,$(foreach first,$(call one_of_each,$(KEY),$(3)),\
  $(if $(word $(1),$(call distinct,$(2),$(call like,$(first),$(3)))),$(first))),$(3))
# $(call each_model,FIT,RUNS) names that fit's table for each of their models.
each_model = $(addprefix $(1)$(if $(LATTICES),-),$(call distinct,$(KEY),$(2)))
# With other lattices, every run's rows say theirs. These columns come last.
STACK := xy-table$(if $(LATTICES), --lattices)
OF_MODEL := $(if $(LATTICES),$(,) lattice$(,) sides$(,) open$(,) coupling$(,) spin$(,) components$(,) model)
OF_BOX := $(if $(LATTICES),$(,) cells$(,) sites)$(OF_MODEL)
# $(call refuse,RUNS,REASON) stops at the first of the runs.
refuse = $(foreach run,$(firstword $(1)),$(error $(STUDY): line $(line.$(run)): $(2)))
# $(call possible,CONDITION,ROLE,EXCUSE) is the condition. The excuse is printed if the role has runs.
possible = $(or $(strip $(1)),$(eval INCOMPLETE := yes)$(if $(runs.$(2)),$(eval SKIPPED += '$(3)')))
