# The report and the README's table of results. Both need the whole of the project's own run list.

LATEX ?= pdflatex## without it the report is skipped

ifneq ($(INCOMPLETE),)
SKIPPED += 'the report: it needs all of the roles in data/runs.tsv.'
else ifeq ($(shell command -v $(call quote,$(LATEX)) >/dev/null && \
  kpsewhich lmodern.sty booktabs.sty microtype.sty >/dev/null 2>&1 && echo yes),)
SKIPPED += $(call quote,the report: $(LATEX) or its packages are missing; 'make deps' installs them.)
else
REPORT_PDF := $(PAPER)/report.pdf
endif
REPORT := $(if $(INCOMPLETE),,$(PAPER)/numbers.tex $(REPORT_PDF) $(if $(OUT),,$(HIST)/readme.checked))

STEPS += $(PAPER)/numbers.tex
$(PAPER)/numbers.tex: command = paper/numbers.sh $(RESULTS)
$(PAPER)/numbers.tex: $$(RESULT_FILES) $(BIN)/xy-eft

# A fixed date makes the PDF depend on its contents alone.
TYPESET = SOURCE_DATE_EPOCH=0 FORCE_SOURCE_DATE=1 $(LATEX) -interaction=batchmode -halt-on-error \
  -no-shell-escape -output-directory=$(HIST) -jobname=report \
  '\def\Figures{$(FIGURES)}\def\Numbers{$(PAPER)/numbers.tex}\input{paper/report.tex}' >/dev/null || \
  { grep -A 4 '^!' $(HIST)/report.log >&2; exit 1; }

STEPS += $(PAPER)/report.pdf
$(PAPER)/report.pdf: command = for pass in 1 2; do $(TYPESET); done; cat $(HIST)/report.pdf
$(PAPER)/report.pdf: paper/report.tex $(PAPER)/numbers.tex $(PLOTS:%=$(FIGURES)/%.pdf)

$(HIST)/readme.checked: README.md paper/readme.sh $(call tabled,comparison constants)
	$(Q)paper/readme.sh >$@.tmp
	$(Q)cmp -s $@.tmp README.md || cp $@.tmp README.md
	$(Q)mv $@.tmp $@ && touch $@
