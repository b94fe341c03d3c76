# Are the error bars true? The width of (value - mean)/error over many short runs at L = 8 must be 1.
PULL_SEEDS ?= 160## seeds for `pulls`
SEEDS = $(HERE)/analyses/pulls.sh
PULL_RAW := $(basename $(firstword $(wildcard $(RAW)/*/pulls-$(PULL_SEEDS).done) $(RAW)/sampler-loops/pulls-$(PULL_SEEDS).done))

$(PULL_RAW).done: $(SEEDS) | $(BIN)/xy-sim
	$(call say,simulate $(PULL_SEEDS) seeds at L = 8)$(SEEDS) simulate $(PULL_RAW) $(PULL_SEEDS) $(REPLICA_NUMBER)

$(WORK)/seeds.tsv: command = $(SEEDS) analyse $(PULL_RAW) $(PULL_SEEDS) $(REPLICA_NUMBER) $(WINDOW)
$(WORK)/seeds.tsv: $(PULL_RAW).done $(TOOLS)
$(RESULTS)/pulls.tsv: command = xy-table $(WORK)/seeds.tsv --by quantity --columns 'quantity, \
  width = fixed(sqrt(sum(((value - mean(value)) / error)^2) / (sum(1) - 1)), 3), \
  width_err = fixed(width / sqrt(2 * (sum(1) - 1)), 3), seeds = sum(1), @system, sweeps' \
  --check 'seeds < 100 || (width >= 0.8 && width <= 1.2)'

pulls: $(RESULTS)/pulls.tsv ## check the error bars over many seeds, as the paper's study does
	@xy-table $< --print

STEPS += $(WORK)/seeds.tsv $(RESULTS)/pulls.tsv
