# Figures 1 and 2, from one run at B = 0.
EXAMPLE := $(runs.example)
$(call refuse,$(word 2,$(EXAMPLE)),there can be only one example run)
$(call refuse,$(runs.example.in_field),an example run needs field 0)

# $(call single,KIND) is the histogram of the first configuration of that kind.
FIRST_CHAIN := $(firstword $(streams.$(EXAMPLE)))
single = xy-hist $(wordlist 1,2,$(files.$(EXAMPLE))) $(FIRST_CHAIN) \
  --configuration $$(zstd -dc $(FIRST_CHAIN) | awk -v kind=$(1) -f $(HERE)/roles/example.awk)

$(RESULTS)/examples.tsv: $(streams.$(EXAMPLE))
$(RESULTS)/examples.tsv: command = $(call single,one-loop) | \
  xy-table --join <($(call single,two-loops)) --on phi1 --as other_% --fill --where '!missing(other_density)' \
  --columns 'phi1 = fixed(phi1, 6), one_loop = fixed(density, 5), two_loops = fixed(other_density, 5), @system'

# The join brings the header line with M, for the figure.
$(RESULTS)/histogram.tsv: command = xy-table $(call of,hist,$(EXAMPLE)) \
  --join <(xy-eft susceptibility --size 64 $(VALUES) | xy-table --columns chi3) \
  --columns 'phi1 = fixed(phi1, 6), density = fixed(density, 6), density_err = fixed(density_err, 6), @system'

$(FIGURES)/configurations.%: tables = examples
$(FIGURES)/histogram.%:      tables = histogram

TABLES += histogram examples
PLOTS += configurations histogram
