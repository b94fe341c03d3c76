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
ifneq ($(shell printf %s $(call quote,$(value BUILD)) | tr -d 'A-Za-z0-9_./+@-' | wc -c | tr -d ' '),0)
$(error BUILD may have only letters, digits and _ . / + @ -)
endif
spelled = $(or $(shell $(HERE)/spelling.sh $(if $(INSTALLED),.xy-study,$(BUILD)) $(call quote,$(value $(1)))),\
  $(error cannot use the folder $(value $(1))))
$(foreach name,OUT AGAINST,$(if $(and $(filter command,$(origin $(name))),$(value $(name))),\
  $(eval override $(name) := $(call spelled,$(name)))))
ifneq ($(shell printf %s $(call quote,$(value REPLICA)) | sed 's/^[1-9][0-9]*$$//' | wc -w | tr -d ' '),0)
$(error REPLICA must be a whole number from 1 on)
endif
# The project's further studies keep their raw data as anyone's do, but their results beside the first's.
PROJECT_STUDY := $(if $(INSTALLED),,$(shell for name in beyond lattices bosons dimensions; do [ ! $(call quote,$(STUDY)) -ef data/$$name.tsv ] || echo $$name; done))
# $(call folder_for,OUT,NAME) is where a study in OUT keeps its results, figures or paper.
folder_for = $(if $(and $(PROJECT_STUDY),$(filter $(OWN_FOLDER),$(1))),$(2)/$(PROJECT_STUDY),$(1:%=%/)$(2))
REPLICA_NUMBER := $(or $(REPLICA),0)
ORIGINAL := $(OUT)
AGAINST ?= $(call folder_for,$(ORIGINAL),results)## the results that a replica is compared with
override OUT := $(if $(REPLICA),$(or $(OUT),data)/replicas/$(REPLICA),$(OUT))

# The folder names its run list, so that no other list is given it.
OWNER := $(ORIGINAL:%=%/run-list)
$(OWNER): $(shell [ -z "$(OWNER)" ] || [ "$$(cat $(OWNER) 2>/dev/null)" -ef $(call quote,$(STUDY)) ] || echo FORCE)
	@mkdir -p $(@D) && printf %s $(call quote,$(STUDY)) >$@

RAW := $(or $(OUT),data)/raw
WORK := $(or $(OUT),data)/hist
RESULTS := $(call folder_for,$(OUT),results)
FIGURES := $(call folder_for,$(OUT),figures)
PAPER := $(patsubst %/$(PROJECT_STUDY),%,$(call folder_for,$(OUT),paper))
PLAN_OPTIONS := --chains $(call quote,$(CHAINS)) --scale $(call quote,$(SCALE)) --raw $(RAW) --work $(WORK) \
  $(REPLICA:%=--replica %)
PLAN := $(BIN)/xy-study $(PLAN_OPTIONS)
# Of the jobs that Ctrl-C stops, the first to make this folder says so.
STOPPED = $(WORK)/logs/stopped.$$PPID
# Lists start empty, whatever the environment holds.
$(foreach list,RUNS STREAMS PILOT_TABLES KINDS STEPS TABLES FITS MODEL_FITS PLOTS SHOWN SKIPPED MEASURED REPEATED,$(eval $(list) :=))

define newline


endef

WITHOUT_PLAN := tools man install uninstall dist deps clean help quick beyond lattices bosons dimensions replicas verify% check% bench gains compile_commands.json fuzz% lint \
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
AFTER_PILOTS := $(and $(MAKE_RESTARTS),$(wildcard $(WORK)/pilots.mk),--warned)
ifneq ($(wildcard $(BIN)/xy-study),)
$(eval $(subst |,$(newline),$(shell $(PLAN) --plan make $(INPUTS:%=--inputs %) $(AFTER_PILOTS) -- $(call quote,$(STUDY)))))
$(if $(RUNS),,$(error the run list cannot be used))
endif

# The table that M, rho and c come from.
INPUTS_TABLE := $(if $(filter paper,$(INPUTS_FIT)),$(WORK),$(RESULTS))/fit-$(INPUTS_FIT).tsv
INPUTS_ARE_GLOBAL := $(filter global,$(INPUTS_FIT))

# Make starts over, too, while the plan lacks pilots. Their first results may call for others.
ifneq ($(PILOT_TABLES),)
ifneq ($(call has_flag,n)$(call has_flag,q),)
$(warning the list needs pilot runs, and what follows has stand-ins for their results)
else
include $(WORK)/pilots.mk
$(WORK)/pilots.mk: $(PILOT_TABLES)
	$(Q)touch $@
endif
endif
endif
