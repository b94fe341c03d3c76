# Our M, rho and c take the place of the paper's in its other analyses. Each of those has its own way
# to k_0.
OUR_INPUTS := $(HIST)/inputs.tsv
VALUES := --constants $(OUR_INPUTS)

$(OUR_INPUTS): command = xy-table $(RESULTS)/fit-$(INPUTS_FIT).tsv --where 'parameter != "k0"'

STEPS += $(OUR_INPUTS)
