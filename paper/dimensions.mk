# The third report, with the analyses that only it has.
TEXT := dimensions
NUMBERS := $(PAPER)/dimensions-numbers.tex
FOLDERS := \def\Figures{$(FIGURES)}
SHARED_FIGURES :=
INCOMPLETE := $(if $(and $(IN_TWO),$(IN_FOUR),$(runs.distribution.axial),$(wildcard results/potential.tsv)),,yes)

ifeq ($(INCOMPLETE),)
# The lattice adds a constant to the Ising chain's susceptibility, which grows as L^(7/4).
$(RESULTS)/%-ising.tsv: fit = formula 'binder_order = limit + correction / size^1.75' $(RESULTS)/ising.tsv
$(RESULTS)/ising.tsv: command = $(STACK) --wide $(call of,obs,$(runs.distribution.axial)) \
  --columns 'size, binder_order, binder_order_err, chi_order, chi_order_err, sweeps, @system'

# The skewness of a cold solid should be the theory's, but for a term in epsilon.
$(RESULTS)/%-cold-skewness.tsv: fit = formula --by series,delta 'skewness = skewness_theory * (ratio + next * epsilon)' \
  $(RESULTS)/cold-moments.tsv

$(FIGURES)/ising.%: tables = distribution ising
$(FIGURES)/dimensions.%: command = $(DRAW) $(call tabled,chain-distribution cold-distribution) $(addprefix results/,potential.tsv theory.tsv)
$(call figures,dimensions): results/potential.tsv results/theory.tsv

TABLES += ising
FITS += ising cold-skewness
PLOTS := $(filter-out distribution% observables-% copies,$(PLOTS)) ising dimensions
endif

$(NUMBERS): command = paper/dimensions-numbers.sh $(RESULTS)
$(NUMBERS): data/published-dimensions.tsv data/replicas-dimensions.tsv data/replicas-largest.tsv
