# XXZ chains: chi1, the moments of Phi and their limits, and p(Phi), each beside the free boson's.
KINDS += boson boson-potential chain-chi1 chain-row chain-curve

# 1. The theory. Its distribution is the same at every size, and is sampled once for each model.
FIRST_CHAINS := $(filter $(IN_TWO),$(runs.universal.one_a_model))
DRAWS := $(if $(PROJECT_STUDY),131072,32768)

$(WORK)/%.chain-chi1.tsv: command = xy-eft susceptibility --like $(call of,obs,$(run)) | xy-table --columns 'chi1_theory = chi1'
$(WORK)/%.boson.tsv: command = xy-eft moments --like $(call of,obs,$(run)) --draws $(DRAWS)
$(WORK)/%.boson-potential.tsv: command = xy-eft potential --like $(call of,obs,$(run)) --draws $(DRAWS) --psi -0.975:0.5:0.025

LIMITED := relative_variance skewness binder
$(WORK)/boson.tsv: command = $(STACK) $(call of,boson,$(FIRST_CHAINS)) \
  --columns '$(foreach q,$(LIMITED),$(q)_theory = $(q), $(q)_theory_err = $(q)_err,) model'

# 2. Each run, and the limit in the row of size Inf.
$(WORK)/%-chain.tsv: title = the chain's limits
$(WORK)/%-chain.tsv: fit = chain --by model $(call of,obs shape,$(IN_TWO))

$(WORK)/%.chain-row.tsv: command = $(STACK) $(call of,shape,$(run)) --join <(xy-table --wide $(call of,obs,$(run))) --fill | \
  $(STACK) --join $(call of,chain-chi1,$(run)) --fill \
  --columns 'size, chi1, chi1_err, chi1_theory, chi1_ratio = chi1 / chi1_theory, chi1_ratio_err, \
    relative_variance = variance / mean^2, relative_variance_err, skewness, skewness_err, binder, binder_err, sweeps, @system'

$(WORK)/chain-limits.tsv: command = $(STACK) $(WORK)/fit-chain.tsv --wide --fill --set 'size = Inf' \
  --columns 'size, $(foreach q,chi1_ratio $(LIMITED),$(q), $(q)_err,) @model'

$(RESULTS)/chain.tsv: command = $(STACK) $(call of,chain-row,$(IN_TWO)) $(WORK)/chain-limits.tsv --fill | \
  $(STACK) --join $(WORK)/boson.tsv --on model --fill --sort delta,size \
  --columns 'delta, size, chi1, chi1_err, chi1_theory, \
    $(foreach q,$(LIMITED),$(q), $(q)_err, $(q)_theory, $(q)_theory_err,) chi1_ratio, chi1_ratio_err, sweeps, @system'

# 3. p as a function of x = 1 + psi, which is Phi over the theory's root mean square.
$(WORK)/%.chain-curve.tsv: command = xy-abel --potential $(call of,hist,$(run)) --no-samples | \
  $(STACK) --fill --set 'unit = (phi / (1 + psi))^2' --columns 'delta, size, psi, density = unit * p, density_err = unit * p_err, @system'

$(RESULTS)/chain-distribution.tsv: command = $(STACK) $(call of,chain-curve,$(IN_TWO)) --sort delta,size,psi \
  --join <($(STACK) $(call of,boson-potential,$(FIRST_CHAINS)) --columns 'psi, u0, u0_err, model') --on model,psi --fill \
  --columns 'delta, size, psi, p = density, p_err = density_err, theory = exp(-u0) / (4 * pi^2), theory_err = theory * u0_err, @system'

$(FIGURES)/chain-distribution.%: tables = chain-distribution

CHAIN_FITS := fit-chain residuals-chain
$(CHAIN_FITS:%=$(RESULTS)/%.tsv): command = xy-table $(WORK)/$(@F)

STEPS += $(patsubst %,$(WORK)/%.tsv,$(CHAIN_FITS) boson chain-limits)
TABLES += $(CHAIN_FITS) chain chain-distribution
PLOTS += chain-distribution

REPEATED += chain
numbers.chain := --long chi1_ratio,relative_variance,skewness,binder

SHOWN += $(PRINT) $(RESULTS)/chain.tsv --columns 'delta, size, chi1_ratio, chi1_ratio_err, \
  $(foreach q,$(LIMITED),$(q), $(q)_err, $(q)_theory = digits($(q)_theory, 4),) beta';
