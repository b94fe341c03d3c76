# Planes and thermal solids: M, rho and c, then U_0 and the skewness.
KINDS += shape-theory shape-row scaled u0-theory

# 1. M, rho and c, the limit of the skewness, and in a plane the ground state's energy.
CONSTANTS := $(WORK)/fit-global.tsv
SHAPES := $(call of,obs shape,$(IN_THREE))

$(WORK)/%-global.tsv:   fit = global --by model $(SHAPES)
$(WORK)/%-skewness.tsv: fit = skewness --by model --natural-terms --global-inputs $(SHAPES)
$(WORK)/%-energy.tsv:   fit = energy --by model --constants $(CONSTANTS) $(call of,obs,$(filter $(IN_THREE),$(runs.universal.cold)))
$(WORK)/%-global.tsv $(WORK)/%-skewness.tsv: title = the fits
$(WORK)/%-energy.tsv: title = the ground state's energy in two dimensions

# 2. With those, each cubic box's potential, and their limit.
$(WORK)/%.scaled.tsv: command = xy-abel --potential --psi auto --broaden auto --constants $(CONSTANTS) \
  $(call of,hist,$(run))

$(WORK)/%-potential.tsv: title = U0 from cubic boxes
$(WORK)/%-potential.tsv: fit = potential --by model --natural-terms --global-inputs --constants $(CONSTANTS) \
  $(SHAPES) $(call of,scaled,$(filter $(IN_THREE),$(runs.universal.cubic)))

# 3. The theory beside them; for the moments to order epsilon^2, and so without k_0.
$(WORK)/%.shape-theory.tsv: command = xy-table $(CONSTANTS) --where '!(parameter ~ "k*")' | \
  xy-eft moments --like $(call of,shape,$(run)) --constants - | \
  xy-table --columns 'mean_theory = mean, variance_theory = variance, skewness_theory = skewness, epsilon'

$(WORK)/%.shape-row.tsv: command = $(STACK) $(call of,shape,$(run)) --join $(call of,shape-theory,$(run)) --fill

$(WORK)/%.u0-theory.tsv: command = xy-eft potential --psi -0.2:0.6:0.005 --components $(components.$(run)) | \
  xy-table --columns 'delta = $(delta.$(run)), psi, u0, model = "$(model.$(run))"'

# 4. The tables. Their names start with $(OWN), which keeps them apart from those of the paper's roles.
$(RESULTS)/$(OWN)moments.tsv: command = $(STACK) $(call of,shape-row,$(IN_THREE)) --fill --sort @key,size \
  --columns 'delta, size, mean, mean_err, variance, variance_err, skewness, skewness_err, \
    mean_theory, variance_theory, skewness_theory, epsilon, sweeps, @system'

$(RESULTS)/$(OWN)constants.tsv: command = \
  $(STACK) $(CONSTANTS) $(WORK)/fit-skewness.tsv $(KT_FIT) $(WORK)/fit-energy.tsv --sort @key \
  --where 'parameter == "magnetization" || parameter == "stiffness" || parameter == "velocity" || \
    parameter == "chi3" || parameter == "skewness" || parameter == "t_kt" || parameter == "ground_energy"' \
  --columns 'delta, $(FIT_COLUMNS), @model'

$(RESULTS)/$(OWN)theory.tsv: command = $(STACK) $(call of,u0-theory,$(filter $(IN_THREE),$(runs.universal.one_a_model))) --sort @key \
  --columns 'delta, psi, u0, @key'

$(RESULTS)/$(OWN)potential.tsv: command = $(STACK) $(WORK)/fit-potential.tsv --where 'parameter ~ "u0*"' --sort @key | \
  $(STACK) --join $(RESULTS)/$(OWN)theory.tsv --on @key,psi --as %_theory \
  --columns 'delta, psi, u0 = value, u0_err = error, u0_theory, pull = pull(u0, u0_err, u0_theory, 0), \
    systematic, chi2, dof, p_value, @model'

# The peak of three components is twice as far out.
$(RESULTS)/$(OWN)u0.tsv: command = xy-table $(RESULTS)/$(OWN)potential.tsv \
  --where 'psi >= 0 && fixed(20 * psi, 0) == 20 * psi && (psi <= 0.2 || components == 3)'

$(RESULTS)/universality.tsv: command = $(STACK) $(WORK)/fit-potential.tsv --where 'parameter == "universality"' \
  --sort @key --columns 'delta, chi2, dof, p_value, mean_difference = value, mean_difference_err = error, @model'

$(FIGURES)/universality.%: tables = $(OWN)potential $(OWN)theory
$(FIGURES)/skewness.%:     tables = $(OWN)moments $(OWN)constants
$(FIGURES)/moments.%:      tables = $(OWN)moments $(OWN)constants
$(call figures,universality skewness moments): $(TOP)figures/couplings.gp

MODEL_FITS += global skewness energy potential
TABLES += $(addprefix $(OWN),moments constants theory potential u0) universality
PLOTS += skewness moments universality

REPEATED += $(addprefix $(OWN),moments u0 constants)
numbers.$(OWN)moments := --long mean,variance
numbers.$(OWN)u0 := --long u0
numbers.$(OWN)constants := --set 'quantity = parameter'

SHOWN += $(PRINT) $(RESULTS)/$(OWN)constants.tsv --columns '@key, parameter, value, error, systematic, $(QUALITY)'; \
  $(PRINT) $(RESULTS)/universality.tsv --columns '@key, mean_difference, mean_difference_err, $(QUALITY)';
