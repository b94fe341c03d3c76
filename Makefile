# The whole study, from the run list to the report. `make help` lists targets and variables.

ifneq ($(filter 3.% 4.0 4.0.% 4.1 4.1.% 4.2 4.2.%,$(MAKE_VERSION)),)
$(error this is GNU Make $(MAKE_VERSION), and 4.3 or later is needed; it may be installed as gmake. xy-study takes the one that MAKE= in its environment names)
endif
# xy-study runs an installed copy of this file, and names the programs' folder in INSTALLED.
TOP := $(patsubst ./,,$(dir $(firstword $(MAKEFILE_LIST))))
HERE := $(TOP)tools/make
include $(HERE)/environment.mk

STUDY ?= data/runs.tsv## the run list; any other gets a folder of its own in data/studies/
CHAINS ?= 1## chains a run: multiplies the statistics, and reuses the chains on disk
INPUTS ?=## whose M, rho and c to take, paper or ours; ours if the runs allow the global fit
SKIP ?= 0## more warm-up to drop from each chain, without simulating again
WINDOW ?= --window 9.5,5.5## xy-abel's options for the moments
BUILD ?= build## where programs and scratch files go

.PHONY: all study pilot quick explain $(if $(INSTALLED),,beyond lattices bosons haldane replicas verify) pulls deps slurm clean help
all: ## simulate, and write every table, figure and the report

override BUILD := $(patsubst ./%,%,$(patsubst %/,%,$(value BUILD)))
BIN := $(or $(INSTALLED),$(BUILD)/bin)
include $(HERE)/common.mk $(if $(INSTALLED),,tools/build.mk tests/tests.mk) $(HERE)/plan.mk $(HERE)/helpers.mk

# 1. Raw data. A stream's name holds all that it depends on, and xy-study checks that against its
#    header. So it is made when it is missing, and at no other time.

.PRECIOUS: $(RAW)/%.zst
$(RAW)/%.zst: | $(BIN)/xy-sim $(BIN)/xy-study $(OWNER) $(HIST)/logs
	$(if $(EXPLAINS),$(error $@ is not simulated yet; run the study first))
	$(call say,simulate $(notdir $(@D))/$(@F): $(progress.$@))exec xy-study --simulate $@ --stopped $(STOPPED) -- $(chain.$@)

# 2. One run at a time: histogram, observables, moments and potential. Every file has a `command`
#    that prints it, and depends on whatever that names.

KINDS += hist obs structure moments deep potential
READ = --skip $(SKIP) --blocks $(blocks.$(run)) $(files.$(run))
BOX = --size $(size.$(run)) --beta $(beta.$(run))
# The skewness is too noisy under the deeper window of the other moments.
SHAPE := --moments --skewness --window 8.5,4.5

$(HIST)/%.hist.tsv:      command = xy-hist $(READ)
$(HIST)/%.obs.tsv:       command = xy-obs $(READ)
$(HIST)/%.structure.tsv: command = xy-corr --summary $(READ)
$(HIST)/%.moments.tsv:   command = xy-abel --moments $(WINDOW) $(HIST)/$(run).hist.tsv
$(HIST)/%.deep.tsv:      command = xy-abel --moments --window 12,7 $(HIST)/$(run).hist.tsv
$(HIST)/%.potential.tsv: command = xy-abel --potential --broaden 0 $(VALUES) $(HIST)/$(run).hist.tsv

# A pilot's errors tell how many sweeps its run will need.
PILOT = --pilot --blocks $(blocks.$(run)) $(files.$(run))
$(HIST)/%.pilot-obs.tsv:       command = xy-obs $(PILOT)
$(HIST)/%.pilot-structure.tsv: command = xy-corr --summary $(PILOT)
$(HIST)/%.pilot-moments.tsv:   command = xy-hist $(PILOT) | xy-abel --moments --skewness $(WINDOW)
$(HIST)/%.pilot-shape.tsv:     command = xy-hist $(PILOT) | xy-abel $(SHAPE)

# 3. A fit comes with its residuals, and a figure is drawn by the script of its name.

$(RESULTS)/fit-%.tsv $(HIST)/fit-%.tsv:             command = $(FIT) $(fit)
$(RESULTS)/residuals-%.tsv $(HIST)/residuals-%.tsv: command = $(FIT) $(fit) --residuals
$(RESULTS)/candidates-%.tsv:                        command = $(FIT) $(fit) --candidates
$(FIGURES)/%:                                       command = $(DRAW) $(call tabled,$(or $(tables),$(sort $(TABLES))))
PUBLISHED := $(TOP)data/published.tsv

# 4. The analyses. A role is a file of roles/, which is read if the role has runs. Ours are, in the
#    paper's order:

ROLES += global       # M, rho, c and k_0 in one fit, which the others build on
ROLES += example      # Figures 1 and 2: the distribution of Phi_1
ROLES += moments      # Figures 3 to 7 and Tables 1 and 2: that of Phi, and the universal function
ROLES += field        # Table 3: the magnetization in a field
ROLES += constants    # the earlier way to M, rho and c
ROLES += reweight trotter # checks of reweighting, and of discrete time
ROLES += kt universal # beyond the paper: T_KT, and the universal function of other models
ROLES += $(filter-out $(ROLES),$(basename $(notdir $(sort $(wildcard $(HERE)/roles/*.mk)))))

include $(HERE)/analyses/runs.mk $(HERE)/analyses/tables.mk $(HERE)/analyses/pulls.mk
include $(patsubst %,$(HERE)/roles/%.mk,$(filter $(LISTED_ROLES),$(ROLES)))
include $(ANALYSES:%=$(HERE)/analyses/%.mk) # those that xy-study finds enough runs for
SHOWN += $(if $(OWN),$(SHOW_CONSTANTS))

ifneq ($(and $(REPLICA),$(call tabled,$(REPEATED))),)
$(if $(wildcard $(AGAINST)/*.tsv),,$(error $(AGAINST) has no results to compare with; run the study without REPLICA first))
include $(HERE)/analyses/replica.mk
endif

# 5. The project's own studies have a comparison with published numbers, and a report whose every
#    number is a macro made from the tables.

include $(if $(OWN_STUDY),$(if $(PROJECT_STUDY),paper/paper.mk),paper/paper.mk) $(HERE)/rules.mk

study: $(STREAMS) $(call or_stand_ins,$(HIST)/summary.tsv $(RESULT_FILES) $(FIGURE_FILES) $(REPORT))

all: study
	$(Q)rm -f $(foreach file,$(OUTDATED),$(OUT)/$(file) $(HIST)/logs/$(subst /,-,$(file))) $(OLD_FAILURES) $(basename $(OLD_FAILURES))
	@echo; (set +e; $(subst ;, 2>/dev/null && echo;,$(SHOWN)) true)
	@for what in $(SKIPPED); do echo "Skipped $$what"; done
	@echo "Tables: $(RESULTS)/   Figures: $(FIGURES)/$(REPORT_PDF:%=   Report: %)"
	@$(PLAN) --warnings $(HIST)/logs -- $(call quote,$(STUDY))

pilot: ## run only the pilots, and print the complete run list with its CPU time and disk
	@$(PLAN) --plan runs -- $(call quote,$(STUDY))

AGAIN := --file=$(TOP)Makefile $(foreach name,INSTALLED STUDY CHAINS INPUTS SKIP WINDOW BUILD SCALE PULL_SEEDS \
  REPLICA AGAINST LATEX CC CFLAGS,\
  $(if $($(name)),$(call quote,$(name)=$($(name)))))

FILE ?=## the table or figure that `explain` is about
explain: $(TOOLS) ## print the commands from the streams to FILE, as a script
	$(if $(filter $(FILE),$(MADE)),,$(error FILE must be a table or a figure of this study, as $(lastword $(RESULT_FILES))))
	@printf '%s\n' '#!/usr/bin/env bash' $(call quote,# Makes $(FILE) from the streams. Run it where the study runs.) \
	  'set -euo pipefail' $(call quote,export LC_ALL=C PATH=$(BIN):$$PATH)
	@$(MAKE) $(AGAIN) $(ORIGINAL:%=OUT=%) --silent --jobs=1 EXPLAINS=yes $(FILE) 2> >(grep -v 'jobserver' >&2)

quick: ## the same at low statistics, in build/quick
	@echo "At these statistics, some runs may be too short to have errors."
	@$(MAKE) $(AGAIN) OUT=$(if $(OWN_STUDY),$(call folder,$(BUILD)/quick-),$(BUILD)/quick) SCALE=0.025 PULL_SEEDS=12

ifeq ($(INSTALLED),)
# A further study's replica is compared with its own results.
beyond lattices bosons haldane: AGAIN := $(filter-out 'AGAINST=%,$(AGAIN))

beyond: ## the second study, of other couplings and T_KT, into results/beyond and figures/beyond
	@$(MAKE) $(AGAIN) STUDY=data/beyond.tsv

lattices: ## the third, of other lattices and spin 1, into results/lattices and figures/lattices
	@$(MAKE) $(AGAIN) STUDY=data/lattices.tsv

bosons: ## the fourth, of other fillings and of the gaps, into results/bosons and figures/bosons
	@$(MAKE) $(AGAIN) STUDY=data/bosons.tsv

haldane: ## the README's magnetization curve, into figures/haldane.png
	@$(MAKE) $(AGAIN) STUDY=data/haldane.tsv && cp data/studies/haldane/figures/magnetization.png figures/haldane.png

replicas: $(BIN)/xy-table ## repeat all four studies with other seeds, and keep the pulls in data/replicas*.tsv
	+@$(HERE)/replicas.sh $(BUILD) $(MAKE) $(AGAIN)

verify: ## rebuild all four studies from nothing in a scratch folder, and compare with results/
	@tools/make/verify.sh $(call quote,$(GNU_MAKE))
endif

slurm: $(TOOLS) $(OWNER) ## submit the missing chains, and then the analysis, to Slurm
	@$(PLAN) --plan missing -- $(call quote,$(STUDY)) | \
	  $(HERE)/slurm.sh $(BIN) $(RAW)/slurm $(SLURM_MINUTES) $(call quote,$(SLURM_OPTIONS)) \
	  "$$($(PLAN) --plan folding -- $(call quote,$(STUDY)))" $(call quote,$(GNU_MAKE)) $(AGAIN) OUT=$(ORIGINAL)

deps: ## install the Debian packages for all of the above
	$(HERE)/deps.sh

clean: ## remove programs and intermediate tables, but never raw data
	$(Q)rm -rf $(if $(INSTALLED),$(HIST),data/hist)
	$(Q)[ ! -d $(BUILD) -o -n "$(INSTALLED)" ] || find $(BUILD) -depth ! -path '*/raw/*' \( ! -type d -o -empty \) \
	  -delete

help: ## this list
	@awk -v installed=$(INSTALLED) -f $(HERE)/help.awk $(filter-out $(BUILD)/%,$(MAKEFILE_LIST))
