# The report and the README's table of results. Both need the whole of the project's own run list.

LATEX ?= pdflatex## without it the report is skipped

NUMBER_TABLES := $(filter-out %/curves.tsv %/histogram.tsv %/examples.tsv %/theory.tsv,$(RESULT_FILES))
HAVE_LATEX := $(shell command -v $(call quote,$(LATEX)) >/dev/null && \
  kpsewhich lmodern.sty booktabs.sty microtype.sty >/dev/null 2>&1 && echo yes)

ifneq ($(OWN_STUDY)$(INCOMPLETE),)
SKIPPED += 'the report and the comparison with the paper: they need all of data/runs.tsv.'
else
ifeq ($(HAVE_LATEX),)
SKIPPED += $(call quote,the report: $(LATEX) or its packages are missing; 'make deps' installs them.)
else
REPORT_PDF := $(PAPER)/report.pdf
endif
REPORT := $(PAPER)/numbers.tex $(REPORT_PDF) $(if $(OUT),,$(HIST)/readme.checked)
endif

$(PAPER)/numbers.tex: paper/numbers.awk tools/study/table.awk $(NUMBER_TABLES) $(BIN)/xy-eft
	@mkdir -p $(@D)
	$(Q)awk -v eft=$(BIN)/xy-eft -f tools/study/table.awk -f $< $(NUMBER_TABLES) $(SAVE)

# A fixed date makes the PDF depend on its contents alone.
TYPESET = SOURCE_DATE_EPOCH=0 FORCE_SOURCE_DATE=1 $(LATEX) -interaction=batchmode -halt-on-error \
  -no-shell-escape -output-directory=$(HIST) -jobname=report \
  '\def\Figures{$(FIGURES)}\def\Numbers{$(PAPER)/numbers.tex}\input{$<}' >/dev/null || \
  { grep -A 4 '^!' $(HIST)/report.log; exit 1; }

$(PAPER)/report.pdf: paper/report.tex $(PAPER)/numbers.tex $(filter %.pdf,$(FIGURE_FILES))
	$(call say,typeset $@)$(TYPESET)
	$(Q)$(TYPESET)
	$(Q)mv $(HIST)/report.pdf $@

$(HIST)/readme.checked: README.md paper/readme.awk tools/study/table.awk $(call tabled,comparison constants)
	$(Q)awk -f tools/study/table.awk -f paper/readme.awk $(filter %.tsv,$^) >$@.tmp
	$(Q)cmp -s $@.tmp README.md || cp $@.tmp README.md
	$(Q)rm $@.tmp && touch $@
