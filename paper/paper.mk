# A study's report, and the README's table of results. Both need the whole of the project's own run list.

LATEX ?= pdflatex## without it the report is skipped

TEXT := $(if $(PROJECT_STUDY),beyond,report)
NUMBERS := $(if $(PROJECT_STUDY),beyond-)numbers
# The second report is of all further studies. Each writes it, with what the others have in results/.
ifneq ($(PROJECT_STUDY),)
FURTHER := beyond lattices bosons
results_of = $(if $(filter $(1),$(PROJECT_STUDY)),$(RESULTS),results/$(1))
figures_of = $(if $(filter $(1),$(PROJECT_STUDY)),$(FIGURES),figures/$(1))
OTHER_STUDIES := $(filter-out $(PROJECT_STUDY),$(FURTHER))
OTHERS := $(wildcard results/constants.tsv $(OTHER_STUDIES:%=results/%/*.tsv))
HAS_ROLES := $(if $(filter bosons,$(PROJECT_STUDY)),$(and $(runs.superfluid),$(runs.goldstone),$(runs.gaps)),$\
  $(and $(word 4,$(runs.universal.one_a_model)),$(runs.kt)$(filter lattices,$(PROJECT_STUDY))))
INCOMPLETE := $(if $(HAS_ROLES),$(filter-out $(OTHERS),results/constants.tsv $(OTHER_STUDIES:%=results/%/constants.tsv)),yes)
PLOTS := $(filter-out skewness,$(PLOTS)) # its errors do not separate the two limits
include $(if $(runs.universal),$(HERE)/analyses/published.mk)
else
INCOMPLETE := $(filter-out $(LISTED_ROLES),global example moments field constants reweight trotter)
TABLES += pulls
include $(if $(and $(runs.moments),$(runs.field)),$(HERE)/analyses/comparison.mk)
endif

ifneq ($(INCOMPLETE),)
SKIPPED += 'the report: it needs all of the roles in $(STUDY)$(if $(PROJECT_STUDY),$(comma) and the results of the other studies).'
else ifeq ($(shell command -v $(call quote,$(LATEX)) >/dev/null && \
  kpsewhich lmodern.sty booktabs.sty microtype.sty >/dev/null 2>&1 && echo yes),)
SKIPPED += $(call quote,the report: $(LATEX) or its packages are missing; 'make deps' installs them.)
else
REPORT_PDF := $(PAPER)/$(TEXT).pdf
endif
REPORT := $(if $(INCOMPLETE),,$(PAPER)/$(NUMBERS).tex $(REPORT_PDF) $(if $(OUT),,$(WORK)/readme.checked))

STEPS += $(PAPER)/$(NUMBERS).tex
$(PAPER)/$(NUMBERS).tex: command = paper/$(NUMBERS).sh $(if $(PROJECT_STUDY),$(foreach study,$(FURTHER),$(call results_of,$(study))),$(RESULTS))
$(PAPER)/$(NUMBERS).tex: $$(RESULT_FILES) $(BIN)/xy-eft paper/macros.sh data/published-beyond.tsv \
  $(if $(PROJECT_STUDY),$(OTHERS) data/replicas-beyond.tsv data/replicas-bosons.tsv,data/gains.tsv data/replicas.tsv)

$(FIGURES)/redraw.% $(FIGURES)/gains.%: command = $(DRAW) data/gains.tsv
PLOTS += $(if $(INCOMPLETE)$(PROJECT_STUDY),,redraw gains)

ALL_SYSTEMS := $(if $(filter figures/%,$(FIGURES)),figures,$(FIGURES))/all-systems
$(ALL_SYSTEMS).%: command = $(DRAW) $(call results_of,beyond)/u0.tsv $(call results_of,lattices)/u0.tsv \
  $(call results_of,beyond)/theory.tsv
ifneq ($(if $(INCOMPLETE),,$(PROJECT_STUDY)),)
STEPS += $(ALL_SYSTEMS).png $(ALL_SYSTEMS).pdf
REPORT += $(ALL_SYSTEMS).png $(ALL_SYSTEMS).pdf
$(PAPER)/$(TEXT).pdf: $(ALL_SYSTEMS).pdf
endif

# A fixed date makes the PDF depend on its contents alone.
TYPESET = SOURCE_DATE_EPOCH=0 FORCE_SOURCE_DATE=1 $(LATEX) -interaction=batchmode -halt-on-error \
  -no-shell-escape -output-directory=$(WORK) -jobname=$(TEXT) \
  '\def\Figures{$(if $(PROJECT_STUDY),$(call figures_of,beyond),$(FIGURES))}\def\Bosons{$(call figures_of,bosons)}$\
  \def\AllSystems{$(ALL_SYSTEMS)}\def\Numbers{$(PAPER)/$(NUMBERS).tex}\input{paper/$(TEXT).tex}' >/dev/null || \
  { grep -A 4 '^!' $(WORK)/$(TEXT).log >&2; exit 1; }

STEPS += $(PAPER)/$(TEXT).pdf
$(PAPER)/$(TEXT).pdf: command = for pass in 1 2 3; do $(TYPESET); done; cat $(WORK)/$(TEXT).pdf
$(PAPER)/$(TEXT).pdf: paper/$(TEXT).tex paper/preamble.tex $(PAPER)/$(NUMBERS).tex $(PLOTS:%=$(FIGURES)/%.pdf)

STEPS += $(WORK)/readme.md
$(WORK)/readme.md: command = paper/readme.sh
$(WORK)/readme.md: README.md $(PAPER)/$(NUMBERS).tex $(call tabled,comparison constants)

$(WORK)/readme.checked: $(WORK)/readme.md
	$(Q)[ ! -e $< ] || cmp -s $< README.md || cp $< README.md
	$(Q)touch -c $< && touch $@
