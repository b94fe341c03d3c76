# A study's report, and the README's table of results. Both need the whole of the project's own run list.

LATEX ?= pdflatex## without it the report is skipped

TEXT := $(if $(FURTHER),beyond,report)
NUMBERS := $(if $(FURTHER),beyond-)numbers
# The second report is of both further studies. Either writes it, with what the other has in results/.
ifneq ($(FURTHER),)
results_of = $(if $(filter $(1),$(FURTHER)),$(RESULTS),results/$(1))
XXZ_FIGURES := $(if $(filter beyond,$(FURTHER)),$(FIGURES),figures/beyond)
OTHERS := $(wildcard results/$(filter-out $(FURTHER),beyond lattices)/*.tsv)
INCOMPLETE := $(if $(and $(word 4,$(call distinct,$(KEY),$(SCALED))),$(KT_RUNS)$(LATTICES),$(OTHERS)),,yes)
endif

ifneq ($(INCOMPLETE),)
SKIPPED += 'the report: it needs all of the roles in $(STUDY)$(if $(FURTHER),$(,) and both make beyond and make lattices).'
else ifeq ($(shell command -v $(call quote,$(LATEX)) >/dev/null && \
  kpsewhich lmodern.sty booktabs.sty microtype.sty >/dev/null 2>&1 && echo yes),)
SKIPPED += $(call quote,the report: $(LATEX) or its packages are missing; 'make deps' installs them.)
else
REPORT_PDF := $(PAPER)/$(TEXT).pdf
endif
REPORT := $(if $(INCOMPLETE),,$(PAPER)/$(NUMBERS).tex $(REPORT_PDF) $(if $(OUT),,$(HIST)/readme.checked))

STEPS += $(PAPER)/$(NUMBERS).tex
$(PAPER)/$(NUMBERS).tex: command = paper/$(NUMBERS).sh $(if $(FURTHER),$(call results_of,beyond) $(call results_of,lattices),$(RESULTS))
$(PAPER)/$(NUMBERS).tex: $$(RESULT_FILES) $(BIN)/xy-eft paper/macros.sh data/published-beyond.tsv \
  $(if $(FURTHER),$(OTHERS) data/replicas-beyond.tsv,data/gains.tsv data/replicas.tsv)

$(FIGURES)/redraw.% $(FIGURES)/gains.%: command = $(DRAW) data/gains.tsv
PLOTS += $(if $(INCOMPLETE)$(FURTHER),,redraw gains)

ALL_SYSTEMS := $(if $(filter figures/%,$(FIGURES)),figures,$(FIGURES))/all-systems
$(ALL_SYSTEMS).%: command = $(DRAW) $(call results_of,beyond)/u0.tsv $(call results_of,lattices)/u0.tsv \
  $(call results_of,beyond)/theory.tsv
ifneq ($(if $(INCOMPLETE),,$(FURTHER)),)
STEPS += $(ALL_SYSTEMS).png $(ALL_SYSTEMS).pdf
REPORT += $(ALL_SYSTEMS).png $(ALL_SYSTEMS).pdf
$(PAPER)/$(TEXT).pdf: $(ALL_SYSTEMS).pdf
endif

# A fixed date makes the PDF depend on its contents alone.
TYPESET = SOURCE_DATE_EPOCH=0 FORCE_SOURCE_DATE=1 $(LATEX) -interaction=batchmode -halt-on-error \
  -no-shell-escape -output-directory=$(HIST) -jobname=$(TEXT) \
  '\def\Figures{$(or $(XXZ_FIGURES),$(FIGURES))}\def\AllSystems{$(ALL_SYSTEMS)}\def\Numbers{$(PAPER)/$(NUMBERS).tex}\input{paper/$(TEXT).tex}' >/dev/null || \
  { grep -A 4 '^!' $(HIST)/$(TEXT).log >&2; exit 1; }

STEPS += $(PAPER)/$(TEXT).pdf
$(PAPER)/$(TEXT).pdf: command = for pass in 1 2 3; do $(TYPESET); done; cat $(HIST)/$(TEXT).pdf
$(PAPER)/$(TEXT).pdf: paper/$(TEXT).tex paper/preamble.tex $(PAPER)/$(NUMBERS).tex $(PLOTS:%=$(FIGURES)/%.pdf)

$(HIST)/readme.checked: README.md paper/readme.sh $(call tabled,comparison constants)
	$(Q)paper/readme.sh >$@.tmp
	$(Q)cmp -s $@.tmp README.md || cp $@.tmp README.md
	$(Q)mv $@.tmp $@ && touch $@
