# A pilot's errors tell how many sweeps its run will need.
PILOT = --pilot --blocks $(blocks.$(run)) $(files.$(run))

# The skewness is too noisy under the deeper window of the other moments. A cold solid's tail is
# shorter still, and a chain takes no window.
SHAPE = --moments --skewness $(if $(filter $(run),$(runs.universal.chain)),,$\
  --window $(if $(filter $(run),$(runs.universal.cold_solid)),7.5$(comma)4,8.5$(comma)4.5))

$(WORK)/%.pilot-obs.tsv:       command = xy-obs $(PILOT)
$(WORK)/%.pilot-structure.tsv: command = xy-corr --summary $(PILOT)
$(WORK)/%.pilot-moments.tsv:   command = xy-hist $(PILOT) | xy-abel --moments --skewness $(WINDOW)
$(WORK)/%.pilot-shape.tsv:     command = xy-hist $(PILOT) | xy-abel $(SHAPE)
