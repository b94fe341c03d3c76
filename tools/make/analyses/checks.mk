# The checks of the paper's chain: what its runs must be, how its results depend on the terms that
# its fits take, and what a replica compares.

$(foreach role,moments field global example reweight trotter,$(call refuse,$(runs.$(role).other_model),$\
  the role $(role) is for the XY model; with delta or another lattice take universal or distribution or observables))
$(call refuse,$(word 2,$(runs.example)),there can be only one example run)
$(call refuse,$(runs.example.in_field),an example run needs field 0)
$(call refuse,$(runs.field.zero_field),a field run needs a field)

GIVEN = --constants $(WORK)/inputs.tsv $(WITH_GLOBAL_FIT)
CUBES = $(GIVEN) $(call of,broad,$(runs.moments.cubic))
HAS_PARABOLA := $(and $(HAS_FIVE_SIZES),$(INPUTS_ARE_GLOBAL))

REPEATED += constants
numbers.constants := --set 'quantity = parameter'

# Each coefficient that the theory predicts is set free in turn.
ifneq ($(runs.global),)
$(RESULTS)/fit-theory.tsv: title = the global fit of the runs with moments+global
$(RESULTS)/fit-theory.tsv: command = xy-table <($(FIT) theory $(GLOBAL_TABLES)) \
  $(if $(HAS_PARABOLA),<($(FIT) u1 --terms 3 --next-terms 0.2$(comma)0.2 $(CUBES))) \
  --columns 'parameter, value, error, predicted, pull = pull(value, error, predicted, 0), chi2, dof, p_value, systematic'

TABLES += fit-theory
REPEATED += fit-theory
numbers.fit-theory := --set 'quantity = parameter' --where '!missing(predicted)'
endif

# The variance is fitted as the paper does, and both series with every order and range.
ifneq ($(runs.moments),)
$(RESULTS)/one-term-moments.tsv:     command = $(FIT) $(fit) --terms 1
$(RESULTS)/candidates-moments.tsv:   command = $(FIT) $(fit) --candidates
$(RESULTS)/candidates-potential.tsv: command = $(FIT) potential $(CUBES) --candidates

TABLES += one-term-moments candidates-moments candidates-potential
REPEATED += moments u0
numbers.moments := --long mean,variance
numbers.u0 := --long u0
SHOWN += $(PRINT) $(RESULTS)/moments.tsv --columns 'size, beta, field, mean, mean_err, mean_theory, variance, variance_err';
endif

# U_0 and k_0 are fitted with the natural sizes of the omitted terms halved and doubled.
ifneq ($(HAS_PARABOLA),)
with_sizes = <($(FIT) potential --terms 3 --next-terms $(1),$(1) $(CUBES) | xy-table --set 'natural_size = $(1)')

$(RESULTS)/natural-sizes.tsv: command = xy-table $(call with_sizes,0.1) $(call with_sizes,0.2) $(call with_sizes,0.4) \
  --where '!(parameter ~ "u1*")' --columns 'natural_size, $(FIT_COLUMNS), psi'

TABLES += natural-sizes
endif

REPEATED += $(if $(runs.field),field)
numbers.field := --long phi1

# Table 3 is fitted as the paper does.
ifneq ($(HAS_STRONG_FIELDS),)
$(RESULTS)/one-term-field.tsv: command = $(FIT) field --constants $(WORK)/inputs.tsv $(call of,obs,$(runs.field))

TABLES += one-term-field
endif
