# What analyses are written with. ../README.md explains it.

# The file being made: its name without the ending; and for RUN.KIND.tsv, its run.
name = $(basename $(@F))
run = $(basename $(name))

# $(call of,KINDS,RUNS) are those runs' files of each kind.
of = $(foreach kind,$(1),$(2:%=$(WORK)/%.$(kind).tsv))
# $(call each,PARAMETER,RUNS) is its value in each run.
each = $(foreach one,$(2),$($(1).$(one)))
# The same runs, each once and by size.
in_order = $(filter $(1),$(RUNS))
commas = $(subst $() ,$(comma),$(strip $(1)))
comma := ,

# Of the tables and the fits that are named, those that the study has; and the figures' files.
tabled = $(patsubst %,$(RESULTS)/%.tsv,$(foreach table,$(1),$(firstword $(filter $(table),$(TABLES)))))
fitted = $(patsubst %,$(RESULTS)/fit-%.tsv,$(foreach fit,$(1),$(firstword $(filter $(fit),$(FITS)))))
figures = $(foreach type,png pdf,$(1:%=$(FIGURES)/%.$(type)))

# $(call refuse,RUNS,REASON) stops at the first of the runs.
refuse = $(foreach run,$(firstword $(1)),$(error $(STUDY): line $(line.$(run)): $(2)))

# Users' cells go by their files' names in all that people read.
NAMES := $(if $(CELL_NAMES), --cell-names $(CELL_NAMES))
STACK := xy-table$(NAMES)
PRINT := $(STACK) --print --brief
FIT := xy-fit --where-possible
PLOT = xy-plot$(NAMES) --type $(subst .,,$(suffix $@))
DRAW = $(PLOT) --script $(TOP)figures/$(name).gp

FIT_COLUMNS := parameter, value, error, chi2, dof, p_value, systematic
QUALITY := chi2, dof, p_value, fit = if(missing(p_value), NaN, if(p_value < 0.001, "POOR", "good"))

PUBLISHED := $(TOP)data/published.tsv

# A fit comes with its residuals, and a figure is drawn by the script of its name.
$(RESULTS)/fit-%.tsv $(WORK)/fit-%.tsv:             command = $(FIT) $(fit)
$(RESULTS)/residuals-%.tsv $(WORK)/residuals-%.tsv: command = $(FIT) $(fit) --residuals
$(FIGURES)/%:                                       command = $(DRAW) $(call tabled,$(or $(tables),$(sort $(TABLES))))

# The paper's roles and the role universal write tables of the same names, so in one study the
# latter's get a prefix.
OWN := $(if $(runs.moments)$(runs.field)$(runs.constants)$(runs.global),universal-)
