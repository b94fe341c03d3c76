# The paper's study: the pipe behind each of its figures, tables and constants, in the paper's order.
# `make help` lists targets and variables, and `make explain FILE=...` prints any file's commands in full.
#
# Each file has a `command` that prints it, and depends on whatever that names. For fit-NAME.tsv and
# residuals-NAME.tsv the command is xy-fit with the arguments in `fit`. A figure is drawn from its
# `tables` by the script of its name in figures/. $(call of,KIND,RUNS) are the files RUN.KIND.tsv, and
# runs.ROLE are the runs that have that role in the run list.

ifneq ($(filter 3.% 4.0 4.0.% 4.1 4.1.% 4.2 4.2.%,$(MAKE_VERSION)),)
$(error this is GNU Make $(MAKE_VERSION), and 4.3 or later is needed; it may be installed as gmake. xy-study takes the one that MAKE= in its environment names)
endif
# xy-study runs an installed copy of this file, and names the programs' folder in INSTALLED.
TOP := $(patsubst ./,,$(dir $(firstword $(MAKEFILE_LIST))))
HERE := $(TOP)tools/make
include $(HERE)/environment.mk

STUDY ?= data/runs.tsv## the run list; any other gets a folder of its own in data/studies/
CHAINS ?= 1## chains a run: multiplies the statistics, and reuses the chains on disk
INPUTS ?=## whose M, rho and c to take, paper or ours; ours if the runs allow the global fit
SKIP ?= 0## more warm-up to drop from each chain, without simulating again
WINDOW ?= --window 9.5,5.5## xy-abel's options for the moments
BUILD ?= build## where programs and scratch files go

.PHONY: all
all: ## simulate, and write every table, figure and the report

override BUILD := $(patsubst ./%,%,$(patsubst %/,%,$(value BUILD)))
BIN := $(or $(INSTALLED),$(BUILD)/bin)
include $(HERE)/common.mk $(if $(INSTALLED),,tools/build.mk tests/tests.mk) $(HERE)/plan.mk $(HERE)/helpers.mk

# --- Each run: its streams, and what is read from them ---------------------------------------------

# A stream's name holds all that it depends on. So it is made when it is missing, and at no other time.
.PRECIOUS: $(RAW)/%.zst
$(RAW)/%.zst: | $(BIN)/xy-sim $(BIN)/xy-study $(OWNER) $(WORK)/logs
	$(if $(EXPLAINS),$(error $@ is not simulated yet; run the study first))
	$(call say,simulate $(notdir $(@D))/$(@F): $(progress.$@))exec xy-study --simulate $@ --stopped $(STOPPED) -- $(chain.$@)

KINDS += hist obs structure moments
$(WORK)/%.hist.tsv:      command = xy-hist --skip $(SKIP) --blocks $(blocks.$(run)) $(files.$(run))
$(WORK)/%.obs.tsv:       command = xy-obs --skip $(SKIP) --blocks $(blocks.$(run)) $(files.$(run))
$(WORK)/%.structure.tsv: command = xy-corr --summary --skip $(SKIP) --blocks $(blocks.$(run)) $(files.$(run))
$(WORK)/%.moments.tsv:   command = xy-abel --moments $(WINDOW) $(WORK)/$(run).hist.tsv

# --- M, rho and c ----------------------------------------------------------------------------------

# The paper takes them from earlier work. We fit them, with k_0, to the runs of the role global.
GLOBAL_TABLES = $(call of,obs,$(runs.global)) $(call of,moments,$(runs.global.with_moments))

ifneq ($(runs.global),)
$(RESULTS)/%-global.tsv: title = the global fit of the runs with moments+global
$(RESULTS)/%-global.tsv: fit = global $(GLOBAL_TABLES)
$(RESULTS)/%-energy.tsv: fit = energy --constants $(RESULTS)/fit-global.tsv $(call of,obs,$(runs.global.zero_field))

FITS += global energy
TABLES += constants
endif

# All that follows reads them from inputs.tsv. INPUTS says whose they are.
$(WORK)/fit-paper.tsv: command = xy-table $(PUBLISHED) --columns 'parameter = quantity, value, error' \
  --where 'quantity == "magnetization" || quantity == "stiffness" || quantity == "velocity"'
$(WORK)/inputs.tsv: command = xy-table $(INPUTS_TABLE) --where 'parameter != "k0"'

STEPS += $(WORK)/fit-paper.tsv $(WORK)/inputs.tsv

# The fits below share runs with the global fit. They repeat it, to know how the errors move together.
WITH_GLOBAL_FIT = $(if $(INPUTS_ARE_GLOBAL),--global-inputs $(GLOBAL_TABLES))

# --- Figures 1 and 2: the distribution of Phi_1, of two configurations and of all ------------------

ifneq ($(runs.example),)
FIRST_CHAIN := $(firstword $(streams.$(runs.example)))
first_with = xy-hist $(wordlist 1,2,$(files.$(runs.example))) $(FIRST_CHAIN) \
  --configuration $$(zstd -dc $(FIRST_CHAIN) | awk -v kind=$(1) -f $(HERE)/analyses/example.awk)

$(RESULTS)/examples.tsv: $(streams.$(runs.example))
$(RESULTS)/examples.tsv: command = $(call first_with,one-loop) | \
  xy-table --join <($(call first_with,two-loops)) --on phi1 --as other_% --fill --where '!missing(other_density)' \
  --columns 'phi1 = fixed(phi1, 6), one_loop = fixed(density, 5), two_loops = fixed(other_density, 5), @system'
$(FIGURES)/configurations.%: tables = examples

# The join brings the header line with M, for the figure.
$(RESULTS)/histogram.tsv: command = xy-table $(call of,hist,$(runs.example)) \
  --join <(xy-eft susceptibility --size 64 --constants $(WORK)/inputs.tsv | xy-table --columns chi3) \
  --columns 'phi1 = fixed(phi1, 6), density = fixed(density, 6), density_err = fixed(density_err, 6), @system'
$(FIGURES)/histogram.%: tables = histogram

TABLES += histogram examples
PLOTS += configurations histogram
endif

ifneq ($(runs.moments),)
# --- Figures 3, 4 and 5: p(Phi), the constraint effective potential u(Phi), and U(psi) -------------

$(WORK)/%.potential.tsv: command = xy-abel --potential --broaden 0 --constants $(WORK)/inputs.tsv $(WORK)/$(run).hist.tsv
$(WORK)/%.curve.tsv: command = xy-table $(WORK)/$(run).potential.tsv --set "curve = $(number.$(run)), label = '$(label.$(run))'"

# The paper draws five of its sizes. Any other study draws all.
DRAWN := $(if $(OWN_STUDY),$(runs.moments),$(filter L8-% L12-% L16-% L24-% L64-%,$(runs.moments)))
$(RESULTS)/curves.tsv: command = cat $(call of,curve,$(DRAWN)) | xy-table \
  --notes $$'sizes: $(call each,size,$(DRAWN))\ncurves: $(call each,number,$(DRAWN))\nruns: $(words $(runs.moments))' \
  --columns 'size, psi, phi, p, p_err, u, u_err, potential, potential_err, @system, curve, label'

$(FIGURES)/distributions.%:        tables = curves
$(FIGURES)/effective-potentials.%: tables = curves
$(FIGURES)/scaled-potentials.%:    tables = curves theory

KINDS += potential curve
TABLES += curves
PLOTS += distributions effective-potentials scaled-potentials

# --- Table 1: the moments of Phi; alpha_1 and alpha_2, and k_0 from the variance -------------------

# A deeper window shows how little the moments depend on theirs.
$(WORK)/%.deep.tsv: command = xy-abel --moments --window 12,7 $(WORK)/$(run).hist.tsv

$(WORK)/%.moments-theory.tsv: command = xy-eft moments --size $(size.$(run)) --beta $(beta.$(run)) --constants $(WORK)/inputs.tsv | \
  xy-table --columns 'mean_theory = mean, mean_theory_err = mean_err, variance_theory = variance, \
    variance_theory_err = variance_err, epsilon'

$(WORK)/%.moments-row.tsv: command = xy-table $(WORK)/$(run).moments.tsv --join $(WORK)/$(run).deep.tsv --as deep_% | \
  xy-table --join $(WORK)/$(run).moments-theory.tsv --fill --set 'outside = deep_outside, outside_err = deep_outside_err'

$(RESULTS)/moments.tsv: command = cat $(call of,moments-row,$(runs.moments)) | xy-table --fill \
  --columns 'size, mean, mean_err, variance, variance_err, mean_theory, mean_theory_err, variance_theory, \
    variance_theory_err, epsilon, mean_sys, variance_sys, deep_mean, deep_mean_err, deep_variance, deep_variance_err, \
    outside, outside_err, sweeps, @system'

$(RESULTS)/%-moments.tsv: title = the fits of the moments
$(RESULTS)/%-moments.tsv: fit = moments --constants $(WORK)/inputs.tsv $(WITH_GLOBAL_FIT) $(call of,moments,$(runs.moments))

$(FIGURES)/variances.%: command = $(DRAW) $(RESULTS)/moments.tsv $(RESULTS)/fit-moments.tsv $(PUBLISHED)

KINDS += deep moments-theory moments-row
FITS += moments
TABLES += moments constants
PLOTS += variances

# --- Table 2 and Figures 6 and 7: U_0 and U_1 in the limit of large cubic boxes, and k_0 from U_1 --

# Broadening by about -k_0 makes U far more nearly linear in 1/L, and leaves its limit alone.
$(WORK)/%.broad.tsv: command = xy-abel --potential --psi -0.075:0.275:0.025 --broaden 0.003 \
  --constants $(WORK)/inputs.tsv $(WORK)/$(run).hist.tsv

# Five sizes allow a parabola in epsilon. Two more terms are taken to be as large as pilot runs find
# the parabola's own. With fewer sizes xy-fit averages over orders and ranges.
$(RESULTS)/%-potential.tsv: title = Table 2 and k0 from U1, which take cubic boxes
$(RESULTS)/%-potential.tsv: fit = potential $(if $(HAS_FIVE_SIZES),--terms 3 --next-terms 0.2$(comma)0.2) \
  --constants $(WORK)/inputs.tsv $(WITH_GLOBAL_FIT) $(call of,broad,$(runs.moments.cubic))

$(RESULTS)/theory.tsv: command = xy-eft potential --psi -0.2:0.4:0.005 --constants $(RESULTS)/fit-potential.tsv | \
  xy-table --set 'u1_printed = digits(u1 + psi / 2, 10)'

$(RESULTS)/potential.tsv: command = xy-table $(RESULTS)/fit-potential.tsv --where 'parameter ~ "u0*"' | \
  xy-table --join <(xy-table $(RESULTS)/fit-potential.tsv --where 'parameter ~ "u1*"') --on psi --as u1_% | \
  xy-table --join $(RESULTS)/theory.tsv --on psi --as %_theory \
  --columns 'psi, u0 = value, u0_err = error, u0_theory, pull = pull(u0, u0_err, u0_theory, 0), \
    systematic, chi2, dof, p_value, u1 = u1_value, u1_err = u1_error, u1_theory'

# Table 2 has five of those rows.
$(RESULTS)/u0.tsv: command = xy-table $(RESULTS)/potential.tsv \
  --where 'psi >= 0 && psi <= 0.2 && fixed(20 * psi, 0) == 20 * psi' \
  --columns 'psi, u0, u0_err, u0_theory, pull, systematic, chi2, dof, p_value'

$(FIGURES)/u0.% $(FIGURES)/u1.%: tables = potential theory

KINDS += broad
FITS += potential
TABLES += theory potential u0
PLOTS += u0 u1
endif

# --- Table 3: the magnetization in a field, and k_0 from it ----------------------------------------

ifneq ($(runs.field),)
# Three runs of the global fit in stronger fields determine the terms in u^3 and u^4 too.
$(RESULTS)/%-field.tsv: title = k0 from the field
$(RESULTS)/%-field.tsv: fit = field --constants $(WORK)/inputs.tsv $(call of,obs,$(runs.field)) \
  $(if $(HAS_STRONG_FIELDS),--terms 3 --next-terms 1.2e-5$(comma)2.5e-6 $(call of,obs,$(runs.global.stronger_field)) $(WITH_GLOBAL_FIT))

$(WORK)/%.field-theory.tsv: command = cat $(WORK)/inputs.tsv $(RESULTS)/fit-field.tsv | \
  xy-eft field --size $(size.$(run)) --beta $(beta.$(run)) --field $(field.$(run)) --constants - | \
  xy-table --columns 'phi1_theory = phi1, phi1_theory_err = phi1_err, mcl'

$(WORK)/%.field-row.tsv: command = xy-table --wide $(WORK)/$(run).obs.tsv --join $(WORK)/$(run).field-theory.tsv --fill

$(RESULTS)/field.tsv: command = cat $(call of,field-row,$(runs.field)) | xy-table --fill \
  --columns 'size, field, phi1, phi1_err, phi1_theory, phi1_theory_err, mcl, tau = phi1_tau, sweeps, @system'

KINDS += field-theory field-row
FITS += field
TABLES += field constants
endif

# --- All the constants in one table ----------------------------------------------------------------

# They come in the order of analyses/constants.tsv. Of two fits that have one, the first counts.
$(RESULTS)/constants.tsv: command = \
  $(STACK) $(call fitted,moments potential field energy global constants) --by parameter,model | \
  $(STACK) --join $(HERE)/analyses/constants.tsv --on parameter --fill --where place --sort model,place \
    --columns 'parameter, value, error, chi2, dof, p_value, systematic, @model'

# --- The checks of that chain, the other roles, and the reports ------------------------------------

ROLES := global example moments field
include $(HERE)/analyses.mk $(if $(OWN_STUDY),$(if $(PROJECT_STUDY),paper/paper.mk),paper/paper.mk)
include $(HERE)/rules.mk $(HERE)/targets.mk
