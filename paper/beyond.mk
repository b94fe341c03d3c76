# The second report, of three studies. Each writes it, with what the others have in results/.
TEXT := beyond
NUMBERS := $(PAPER)/beyond-numbers.tex

FURTHER := beyond lattices bosons
results_of = $(if $(filter $(1),$(PROJECT_STUDY)),$(RESULTS),results/$(1))
figures_of = $(if $(filter $(1),$(PROJECT_STUDY)),$(FIGURES),figures/$(1))
OTHER_STUDIES := $(filter-out $(PROJECT_STUDY),$(FURTHER))
OTHERS := $(wildcard results/constants.tsv $(OTHER_STUDIES:%=results/%/*.tsv))
HAS_ROLES := $(if $(filter bosons,$(PROJECT_STUDY)),$(and $(runs.superfluid),$(runs.goldstone),$(runs.gaps)),$\
  $(and $(word 4,$(runs.universal.one_a_model)),$(runs.kt)$(filter lattices,$(PROJECT_STUDY))))
INCOMPLETE := $(if $(HAS_ROLES),$(filter-out $(OTHERS),results/constants.tsv $(OTHER_STUDIES:%=results/%/constants.tsv)),yes)

PLOTS := $(filter-out skewness,$(PLOTS)) # its errors do not separate the two limits
include $(if $(runs.universal),$(HERE)/analyses/published.mk)

ifeq ($(PROJECT_STUDY),bosons)
$(RESULTS)/%-one-loop.tsv: fit = theory --by model $(call of,obs,$(runs.superfluid))
$(FIGURES)/spectrum.%: tables = gaps magnons

FITS += one-loop
PLOTS := $(filter-out gaps dispersion,$(PLOTS)) spectrum
endif

$(NUMBERS): command = paper/beyond-numbers.sh $(foreach study,$(FURTHER),$(call results_of,$(study)))
$(NUMBERS): $(OTHERS) data/published-beyond.tsv $(FURTHER:%=data/replicas-%.tsv)

ALL_SYSTEMS := $(if $(filter figures/%,$(FIGURES)),figures,$(FIGURES))/all-systems
$(ALL_SYSTEMS).%: command = $(DRAW) $(call results_of,beyond)/u0.tsv $(call results_of,lattices)/u0.tsv \
  $(call results_of,beyond)/theory.tsv

SHARED_FIGURES := $(if $(INCOMPLETE),,$(ALL_SYSTEMS).png $(ALL_SYSTEMS).pdf)
FOLDERS := \def\Figures{$(call figures_of,beyond)}\def\Bosons{$(call figures_of,bosons)}\def\AllSystems{$(ALL_SYSTEMS)}
