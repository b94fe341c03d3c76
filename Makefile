# The whole study, from the run list to the report. `make help` lists targets and variables.

STUDY ?= data/runs.tsv## the run list; any other gets a folder of its own in data/studies/
CHAINS ?= 1## chains a run: multiplies the statistics, and reuses the chains on disk
INPUTS ?= paper## whose M, rho and c the analysis takes: paper or ours
SKIP ?= 0## more warm-up to drop from each chain, without simulating again
WINDOW ?= --window 7,3 --tail 29.6## xy-abel's options for the moments; 29.6 is 3 pi^2
BUILD ?= build## where programs and scratch files go

.PHONY: all study quick pulls verify deps slurm clean help
all: ## simulate, and write every table, figure and the report

include tools/study/common.mk
include tools/build.mk
include tools/study/plan.mk
include tests/tests.mk

# 1. Raw data. A stream's name holds all that it depends on, the sampler's fingerprint included, so
#    it is made when it is missing and at no other time.

.PRECIOUS: $(RAW)/%.zst
$(RAW)/%.zst:
	$(Q)tools/study/progress.sh $(CHAIN_LIST) $@ $(JOBS)
	$(Q)exec tools/study/chain.sh $(BIN) $(CHAIN_LIST) $@

# 2. One run at a time: histogram, observables, moments and potential.

READ = --skip $(SKIP) --blocks $(blocks.$*) $(streams.$*)

$(HIST)/%.hist.tsv: $$(streams.$$*) $(BIN)/xy-hist $(HIST)/%.settings
	$(call say,fold $*)$(BIN)/xy-hist $(READ) -o $@

$(HIST)/%.obs.tsv: $$(streams.$$*) $(BIN)/xy-obs $(HIST)/%.settings
	$(Q)$(BIN)/xy-obs --samples $(READ) -o $@

$(HIST)/%.moments.tsv: $(HIST)/%.hist.tsv $(BIN)/xy-abel $(INPUT_FILE) $(WINDOW_SETTING)
	$(Q)$(BIN)/xy-abel --moments $(WINDOW) $(VALUES) $< -o $@

# The check on the line above: a deeper window, and nothing assumed of the tail.
$(HIST)/%.deep.tsv: $(HIST)/%.hist.tsv $(BIN)/xy-abel
	$(Q)$(BIN)/xy-abel --moments --window 9,5 $< -o $@

$(HIST)/%.potential.tsv: $(HIST)/%.hist.tsv $(BIN)/xy-abel $(INPUT_FILE)
	$(Q)$(BIN)/xy-abel --potential $(VALUES) $< -o $@

# Broadening by the variance's own -k_0 makes U nearly linear in 1/L, and leaves its limit alone.
$(HIST)/%.broad.tsv: $(HIST)/%.hist.tsv $(RESULTS)/fit-moments.tsv
	$(Q)$(BIN)/xy-abel --potential --psi -0.075:0.275:0.025 $(VALUES) $< -o $@ --broaden \
	  "$$(awk '$$1 == "k0_variance" { printf "%.2g", ($$2 < 0 ? -$$2 : 0) }' $(word 2,$^))"

# 3. The fits, each with its residuals. plan.mk keeps those that the runs can support.

fit.moments := $(MOMENTS_RUNS:%=$(HIST)/%.moments.tsv)
fit.potential := $(CUBIC_RUNS:%=$(HIST)/%.broad.tsv)
fit.field := $(FIELD_RUNS:%=$(HIST)/%.obs.tsv)
fit.constants := $(CONSTANTS_RUNS:%=$(HIST)/%.obs.tsv)
FIT_NEEDS = $(fit.$*) $(BIN)/xy-fit $(PLAN_SETTING) $(if $(filter constants,$*),,$(INPUT_FILE))
FIT = $(BIN)/xy-fit $* $(if $(filter constants,$*),,$(VALUES) $(ERRORS)) $(fit.$*) -o $@

$(RESULTS)/fit-%.tsv: $$(FIT_NEEDS)
	$(call say,fit $*)$(FIT)

$(RESULTS)/residuals-%.tsv: $$(FIT_NEEDS)
	$(Q)$(FIT) --residuals

$(RESULTS)/candidates-%.tsv: $$(FIT_NEEDS)
	$(Q)$(FIT) --candidates

# The variance as the paper fits it, for comparison.
$(RESULTS)/one-term-%.tsv: $$(FIT_NEEDS)
	$(Q)$(FIT) --terms 1

# 4. The tables. Each is its inputs joined by the script of its name in tools/study/tables/.

$(RESULTS)/moments.tsv: $(fit.moments) $(MOMENTS_RUNS:%=$(HIST)/%.deep.tsv) # Table 1
$(RESULTS)/u0.tsv: $(RESULTS)/potential.tsv                                 # Table 2
$(RESULTS)/field.tsv: $(fit.field) $(call fitted,field)                     # Table 3
$(RESULTS)/potential.tsv $(RESULTS)/theory.tsv: $(call fitted,potential)
$(RESULTS)/constants.tsv: $(call fitted,moments potential field constants)
$(RESULTS)/comparison.tsv: data/published.tsv $(call tabled,moments u0 field constants)
$(RESULTS)/curves.tsv: $(SHOWN_RUNS:%=$(HIST)/%.potential.tsv)
$(RESULTS)/histogram.tsv: $(EXAMPLE_RUNS:%=$(HIST)/%.hist.tsv)
$(RESULTS)/examples.tsv: $(HIST)/one-loop.tsv $(HIST)/two-loops.tsv
$(RESULTS)/reweighting.tsv: $(HIST)/reweighted.tsv $(REWEIGHT_RUNS:%=$(HIST)/%.obs.tsv)
$(RESULTS)/trotter.tsv: $(TROTTER_RUNS:%=$(HIST)/%.obs.tsv)
$(RESULTS)/observables.tsv: $(fit.constants)
$(RESULTS)/pulls.tsv: $(HIST)/seeds.tsv

$(TABLES:%=$(RESULTS)/%.tsv): $(RESULTS)/%.tsv: tools/study/tables/%.awk tools/study/table.awk \
    $(BIN)/xy-eft $(INPUT_FILE) $(PLAN_SETTING)
	$(call say,write $@)awk -v eft=$(BIN)/xy-eft -v inputs="$(VALUES) $(ERRORS)" -v name=$* \
	  -f tools/study/table.awk -f $< $(filter %.tsv,$^) $(SAVE)

$(HIST)/one-loop.tsv $(HIST)/two-loops.tsv: $(HIST)/%.tsv: $(firstword $(EXAMPLE_STREAMS)) \
    $(BIN)/xy-hist tools/study/example.awk $(PLAN_SETTING)
	$(Q)$(BIN)/xy-hist $< -o $@ \
	  --configuration "$$(zstd -dc $< | awk -v kind=$* -f tools/study/example.awk)"

$(HIST)/reweighted.tsv: $(EXAMPLE_STREAMS) $(BIN)/xy-reweight $(PLAN_SETTING)
	$(Q)$(BIN)/xy-reweight --skip $(SKIP) --field $(REWEIGHT_FIELDS) $(EXAMPLE_STREAMS) -o $@

# 5. Are the error bars true? Many short runs at L = 8, each analysed as the study's are.

pulls: $(RESULTS)/pulls.tsv ## check the error bars over many seeds; `all` does too
	@grep -v '^#' $<

$(PULL_RAW)/done:
	$(call say,simulate $(PULL_SEEDS) seeds at L = 8)tools/study/seeds.sh simulate $(BIN) $(@D) $(PULL_SEEDS)

$(HIST)/seeds.tsv: $(PULL_RAW)/done $(TOOLS) tools/study/seeds.sh $(WINDOW_SETTING)
	$(call say,analyse the seeds)tools/study/seeds.sh analyse $(BIN) $(<D) $(PULL_SEEDS) $(WINDOW) $(SAVE)

# 6. The figures, and the report, whose every number is a macro made from the tables.

include figures/figures.mk
include paper/paper.mk

study: $(STREAMS) $(RESULT_FILES) $(FIGURE_FILES) $(REPORT)

all: study
	$(Q)rm -f $(OUTDATED)
	@awk -v results=$(RESULTS) -v figures=$(FIGURES) -v report=$(REPORT_PDF) -f tools/study/table.awk \
	  -f tools/study/headline.awk $(call tabled,moments field constants) </dev/null
	@for what in $(SKIPPED); do echo "Skipped $$what"; done

quick: ## the same at low statistics, in build/quick
	@echo "At these statistics, warnings that runs are too short are to be expected."
	@$(MAKE) OUT=$(BUILD)/quick$(if $(OWN_STUDY),-$(STUDY_NAME)) SCALE=0.025 PULL_SEEDS=12

verify: ## rebuild from nothing in a scratch folder, and compare with results/
	+@tools/study/verify.sh

slurm: $(CHAIN_LIST) ## submit the missing chains, and then the analysis, to Slurm
	@tools/study/slurm.sh $(BIN) $(CHAIN_LIST) $(RAW) $(call quote,$(SLURM_OPTIONS)) $(GIVEN_VARIABLES)

deps: ## install the Debian packages for all of the above
	tools/study/deps.sh

clean: ## remove programs and intermediate tables, but never raw data
	$(Q)rm -rf data/hist
	$(Q)[ ! -d $(BUILD) ] || find $(BUILD) -depth ! -path '*/raw/*' \( ! -type d -o -empty \) -delete

help: ## this list
	@awk -f tools/study/help.awk $(filter-out $(BUILD)/% $(HIST)/%,$(MAKEFILE_LIST))
