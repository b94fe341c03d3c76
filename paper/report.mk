# The first report, which reproduces the paper.
TEXT := report
NUMBERS := $(PAPER)/numbers.tex
FOLDERS := \def\Figures{$(FIGURES)}
SHARED_FIGURES :=
INCOMPLETE := $(filter-out $(LISTED_ROLES),global example moments field constants reweight trotter)

include $(if $(and $(runs.moments),$(runs.field)),$(HERE)/analyses/comparison.mk)

$(NUMBERS): command = paper/numbers.sh $(RESULTS)
$(NUMBERS): data/published-beyond.tsv data/gains.tsv $(patsubst %,data/%.tsv,replicas replicas-blocks replicas-residuals replicas-identity)

$(FIGURES)/redraw.% $(FIGURES)/gains.%: command = $(DRAW) data/gains.tsv

TABLES += pulls
PLOTS += $(if $(INCOMPLETE),,redraw gains)
