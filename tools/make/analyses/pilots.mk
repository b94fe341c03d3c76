# A pilot's errors tell how many sweeps its run will need.
PILOT = --pilot --blocks $(blocks.$(run)) $(files.$(run))

# The skewness is too noisy under the deeper window of the other moments.
SHAPE := --moments --skewness --window 8.5,4.5

$(WORK)/%.pilot-obs.tsv:       command = xy-obs $(PILOT)
$(WORK)/%.pilot-structure.tsv: command = xy-corr --summary $(PILOT)
$(WORK)/%.pilot-moments.tsv:   command = xy-hist $(PILOT) | xy-abel --moments --skewness $(WINDOW)
$(WORK)/%.pilot-shape.tsv:     command = xy-hist $(PILOT) | xy-abel $(SHAPE)
