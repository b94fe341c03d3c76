# The report of one of the project's own studies. It needs the whole of that study's run list.
# Each report's file sets TEXT, NUMBERS and FOLDERS, and INCOMPLETE if it cannot be made.

include paper/$(if $(filter dimensions,$(PROJECT_STUDY)),dimensions,$(if $(PROJECT_STUDY),beyond,report)).mk

LATEX ?= pdflatex## without it the report is skipped

ifneq ($(INCOMPLETE),)
SKIPPED += 'the report: it needs all of the roles in $(STUDY)$(if $(PROJECT_STUDY),$(comma) and the results of the other studies).'
else ifeq ($(shell command -v $(call quote,$(LATEX)) >/dev/null && \
  kpsewhich lmodern.sty booktabs.sty microtype.sty >/dev/null 2>&1 && echo yes),)
SKIPPED += $(call quote,the report: $(LATEX) or its packages are missing; 'make deps' installs them.)
else
REPORT_PDF := $(PAPER)/$(TEXT).pdf
endif
REPORT := $(if $(INCOMPLETE),,$(NUMBERS) $(REPORT_PDF) $(SHARED_FIGURES) $(if $(OUT),,$(WORK)/readme.checked))

STEPS += $(NUMBERS) $(PAPER)/$(TEXT).pdf $(SHARED_FIGURES)
$(NUMBERS): $$(RESULT_FILES) $(BIN)/xy-eft paper/macros.sh

# A fixed date makes the PDF depend on its contents alone.
TYPESET = SOURCE_DATE_EPOCH=0 FORCE_SOURCE_DATE=1 $(LATEX) -interaction=batchmode -halt-on-error \
  -no-shell-escape -output-directory=$(WORK) -jobname=$(TEXT) \
  '$(FOLDERS)\def\Numbers{$(NUMBERS)}\input{paper/$(TEXT).tex}' >/dev/null || \
  { grep -A 4 '^!' $(WORK)/$(TEXT).log >&2; exit 1; }

$(PAPER)/$(TEXT).pdf: command = for pass in 1 2 3; do $(TYPESET); done; cat $(WORK)/$(TEXT).pdf
$(PAPER)/$(TEXT).pdf: paper/$(TEXT).tex paper/preamble.tex $(NUMBERS) $(PLOTS:%=$(FIGURES)/%.pdf) $(SHARED_FIGURES)

# The README's table of results.
STEPS += $(WORK)/readme.md
$(WORK)/readme.md: command = paper/readme.sh
$(WORK)/readme.md: README.md $(NUMBERS) $(call tabled,comparison constants)

$(WORK)/readme.checked: $(WORK)/readme.md
	$(Q)[ ! -e $< ] || cmp -s $< README.md || cp $< README.md
	$(Q)touch -c $< && touch $@
