# The targets. The top Makefile has what they make.

.PHONY: study pilot quick explain $(if $(INSTALLED),,beyond lattices bosons dimensions haldane replicas verify) pulls deps slurm clean help

study: $(STREAMS) $(call or_stand_ins,$(WORK)/summary.tsv $(RESULT_FILES) $(FIGURE_FILES) $(REPORT))

all: study
	$(Q)rm -f $(foreach file,$(OUTDATED),$(OUT)/$(file) $(WORK)/logs/$(subst /,-,$(file))) $(OLD_FAILURES) $(basename $(OLD_FAILURES))
	@echo; (set +e; $(subst ;, 2>/dev/null && echo;,$(SHOWN)) true)
	@for what in $(SKIPPED); do echo "Skipped $$what"; done
	@echo "Tables: $(RESULTS)/   Figures: $(FIGURES)/$(REPORT_PDF:%=   Report: %)"
	@$(PLAN) --warnings $(WORK)/logs -- $(call quote,$(STUDY))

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
beyond lattices bosons dimensions haldane: AGAIN := $(filter-out 'AGAINST=%,$(AGAIN))

beyond: ## the second study, of other couplings and T_KT, into results/beyond and figures/beyond
	@$(MAKE) $(AGAIN) STUDY=data/beyond.tsv

lattices: ## the third, of other lattices and spin 1, into results/lattices and figures/lattices
	@$(MAKE) $(AGAIN) STUDY=data/lattices.tsv

bosons: ## the fourth, of other fillings and of the gaps, into results/bosons and figures/bosons
	@$(MAKE) $(AGAIN) STUDY=data/bosons.tsv

dimensions: ## the fifth, in two and four dimensions, into results/dimensions and figures/dimensions
	@$(MAKE) $(AGAIN) STUDY=data/dimensions.tsv

haldane: ## the README's magnetization curve, into figures/haldane.png
	@$(MAKE) $(AGAIN) STUDY=data/haldane.tsv && cp data/studies/haldane/figures/magnetization.png figures/haldane.png

KEPT ?= replicas $(addprefix replicas-,residuals blocks identity beyond lattices bosons dimensions largest)## the files in data/ that `replicas` makes
replicas: $(TOOLS) ## repeat all five studies with other seeds, and keep the pulls in data/replicas*.tsv
	+@$(HERE)/replicas.sh $(BUILD) $(call quote,$(KEPT)) $(MAKE) $(AGAIN)

verify: ## rebuild all five studies from nothing in a scratch folder, and compare with results/
	@tools/make/verify.sh $(call quote,$(GNU_MAKE))
endif

slurm: $(TOOLS) $(OWNER) ## submit the missing chains, and then the analysis, to Slurm
	@$(PLAN) --plan missing -- $(call quote,$(STUDY)) | \
	  $(HERE)/slurm.sh $(BIN) $(RAW)/slurm $(SLURM_MINUTES) $(call quote,$(SLURM_OPTIONS)) \
	  "$$($(PLAN) --plan folding -- $(call quote,$(STUDY)))" $(call quote,$(GNU_MAKE)) $(AGAIN) OUT=$(ORIGINAL)

deps: ## install the Debian packages for all of the above
	$(HERE)/deps.sh

clean: ## remove programs and intermediate tables, but never raw data
	$(Q)rm -rf $(if $(INSTALLED),$(WORK),data/hist)
	$(Q)[ ! -d $(BUILD) -o -n "$(INSTALLED)" ] || find $(BUILD) -depth ! -path '*/raw/*' \( ! -type d -o -empty \) \
	  -delete

help: ## this list
	@awk -v installed=$(INSTALLED) -f $(HERE)/help.awk $(filter-out $(BUILD)/%,$(MAKEFILE_LIST))
