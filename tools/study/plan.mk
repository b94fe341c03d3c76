# Where a study's files go, and what its run list allows. plan.awk turns the list into variables;
# make remakes that file first, and then starts over with it.

SLURM_OPTIONS ?=## a site's own sbatch options, such as --partition=long --time=1-0
SCALE ?= 1## multiplies the sweeps of every run
PULL_SEEDS ?= 160## seeds for `pulls`

STUDY_FILE := $(call quote,$(value STUDY))
OWN_STUDY := $(shell [ $(STUDY_FILE) -ef data/runs.tsv ] || echo yes)
STUDY_NAME := $(shell name=$$(basename -- $(STUDY_FILE)); printf %s "$${name%.*}" | tr -c 'A-Za-z0-9_-' _)
OUT ?= $(if $(OWN_STUDY),data/studies/$(STUDY_NAME))## the folder for all that a study writes
unexport STUDY
ifneq ($(shell printf %s $(call quote,$(value BUILD)$(OUT)) | tr -d 'A-Za-z0-9_./+@-' | wc -c | tr -d ' '),0)
$(error OUT and BUILD may have only letters, digits and _ . / + @ -)
endif

RAW := $(or $(OUT),data)/raw
HIST := $(or $(OUT),data)/hist
RESULTS := $(OUT:%=%/)results
FIGURES := $(OUT:%=%/)figures
PAPER := $(OUT:%=%/)paper
CHAIN_LIST := $(HIST)/chains.tsv

# For Slurm's analysis job.
GIVEN_VARIABLES = $(foreach variable,$(.VARIABLES),$(if $(filter command,$(origin $(variable))),\
  $(call quote,$(variable)=$(value $(variable)))))

fitted = $(patsubst %,$(RESULTS)/fit-%.tsv,$(filter $(FITS),$(1)))
tabled = $(patsubst %,$(RESULTS)/%.tsv,$(filter $(TABLES),$(1)))

WITHOUT_PLAN := tools man install uninstall dist deps clean help quick verify check% bench fuzz% lint \
  $(BIN)/% $(BUILD)/tests/% %.o
ifneq ($(filter-out $(WITHOUT_PLAN),$(or $(MAKECMDGOALS),all)),)

ifneq ($(shell [ -f $(STUDY_FILE) ] && echo found),found)
$(error cannot find the run list $(STUDY_FILE))
endif
$(call need,programs awk gnuplot zstd)
ifeq ($(filter paper ours,$(INPUTS)),)
$(error INPUTS must be paper or ours)
endif
$(shell mkdir -p $(HIST) $(RESULTS) $(FIGURES))

PLAN_OPTIONS := -v chains=$(call quote,$(CHAINS)) -v scale=$(call quote,$(SCALE)) \
  -v raw=$(RAW) -v own=$(OWN_STUDY)
$(HIST)/plan.mk $(CHAIN_LIST) &: $(BIN)/xy-sim tools/study/plan.awk tools/study/fingerprint.sh \
    $(call setting,$(HIST)/list.settings,$(PLAN_OPTIONS) $(shell cksum <$(STUDY_FILE)))
	$(Q)sampler=$$(tools/study/fingerprint.sh $(BIN)); \
	  LIST=$(STUDY_FILE) awk $(PLAN_OPTIONS) -v sampler="$$sampler" -v chain_list=$(CHAIN_LIST) \
	  -f tools/study/plan.awk <$(STUDY_FILE) >$(HIST)/plan.tmp
	$(Q)mv $(HIST)/plan.tmp $(HIST)/plan.mk
include $(HIST)/plan.mk

RUN_SETTINGS := $(foreach run,$(RUNS),$(call setting,$(HIST)/$(run).settings,$(SKIP) $(streams.$(run))))
PLAN_SETTING := $(call setting,$(HIST)/plan.settings,$(SKIP) $(ROLES) $(sort $(STREAMS)))
WINDOW_SETTING := $(call setting,$(HIST)/window.settings,$(WINDOW) $(PULL_SEEDS) $(SAMPLER))
EXAMPLE_STREAMS := $(streams.$(EXAMPLE_RUNS))
PULL_RAW := $(RAW)/$(SAMPLER)/pulls-$(PULL_SEEDS)-$(shell grep '^readonly' tools/study/seeds.sh | cksum | cut -d ' ' -f 1)
RESULT_FILES := $(TABLES:%=$(RESULTS)/%.tsv) $(FITS:%=$(RESULTS)/fit-%.tsv) \
  $(FITS:%=$(RESULTS)/residuals-%.tsv) $(patsubst %,$(RESULTS)/candidates-%.tsv,$(filter moments potential,$(FITS))) \
  $(patsubst %,$(RESULTS)/one-term-%.tsv,$(filter moments,$(FITS)))

# What an earlier run list of this study supported, and the present one does not.
OUTDATED = $(if $(OUT),$(filter-out $(RESULT_FILES) $(FIGURE_FILES),\
  $(addprefix $(OUT)/,$(wildcard results/*.tsv figures/*.png figures/*.pdf))))

# Named as targets, so that make keeps them rather than taking them for intermediate files.
$(foreach kind,hist obs moments deep potential broad,$(RUNS:%=$(HIST)/%.$(kind).tsv)):

# M, rho and c as options, which are read when a rule runs; empty for the paper's.
INPUT_FILE := $(call setting,$(HIST)/inputs.settings,$(INPUTS))
ifeq ($(INPUTS),ours)
ifeq ($(filter constants,$(FITS))$(if $(RUNS),,unplanned),)
$(error INPUTS=ours needs the runs that measure M, rho and c)
endif
INPUT_FILE += $(HIST)/inputs.fitted
$(HIST)/inputs.fitted: $(RESULTS)/fit-constants.tsv
	@touch $@
our = $$(awk '$$1 ~ /^(magnetization|stiffness|velocity)$$/ { printf " --%s$(1) %s", $$1, $$$(2) }' \
  $(RESULTS)/fit-constants.tsv)
VALUES := $(call our,,2)
ERRORS := $(call our,-err,3)
endif

endif
