# The one recipe behind every table and figure. A file's `command` prints it. The file is made again
# if that command has changed, or any tool or file that it names, or the text in its `also`.
# xy-study runs the command; step.h says what becomes of one that fails.

$(foreach role,$(filter-out $(ROLES),$(LISTED_ROLES)),\
  $(call refuse,$(runs.$(role)),the role '$(role)' is none of: $(sort $(ROLES))))

# The fits over several models keep their samples for the later steps, and the results get a copy.
COPIED_FITS := $(foreach kind,fit residuals,$(MODEL_FITS:%=$(OWN)$(kind)-%))
$(COPIED_FITS:%=$(RESULTS)/%.tsv): command = xy-table $(WORK)/$(@F:$(OWN)%=%)
TABLES += $(COPIED_FITS)

RESULT_FILES := $(sort $(TABLES:%=$(RESULTS)/%.tsv) $(foreach kind,fit residuals,$(FITS:%=$(RESULTS)/$(kind)-%.tsv)))
FIGURE_FILES := $(call figures,$(PLOTS))
STEPS += $(foreach kind,fit residuals,$(MODEL_FITS:%=$(WORK)/$(kind)-%.tsv))
STEPS += $(filter $(FIGURES)/%,$(MAKECMDGOALS)) # a script of your own in figures/
MADE := $(sort $(RESULT_FILES) $(FIGURE_FILES) $(STEPS) $(PILOT_TABLES) $(call of,$(sort $(KINDS)),$(RUNS)))

# PATH cannot hold a folder with a colon, and every recipe starts in the current one.
export PATH := $(if $(findstring :,$(CURDIR)),$(BIN),$(abspath $(BIN))):$(PATH)
PROGRAMS := $(or $(TOOL_NAMES),$(notdir $(wildcard $(BIN)/xy-*)))
log_of = $(WORK)/logs/$(notdir $(patsubst %/,%,$(dir $(1))))-$(notdir $(1))
log = $(call log_of,$@)

# A file that had too few runs is tried again each time, which a dry run does not count as work. What
# needs it depends on its stand-in, which changes only if the outcome does.
LACKING := $(foreach file,$(MADE),$(if $(findstring verdict: too few runs,$(file <$(call log_of,$(file)).failed)),$(file)))
or_stand_ins = $(filter-out $(LACKING),$(1)) $(foreach file,$(filter $(LACKING),$(1)),$(call log_of,$(file)).failed)

# The tables, scripts and tools that a command names, and its run's streams if it reads them.
open := (
close := )
named = $(subst =, ,$(subst $(open), ,$(subst $(close), ,$(command))))
inputs = $(call inputs_among,$(named))
inputs_among = $(call or_stand_ins,$(filter $(WORK)/%.tsv $(RESULTS)/%.tsv $(STEPS),$(1))) \
  $(wildcard $(filter-out $(WORK)/% $(RESULTS)/%,$(filter %.gp %.awk %.sh %.tsv,$(1)))) \
  $(addprefix $(BIN)/,$(filter $(PROGRAMS),$(1))) $(if $(filter %.zst,$(1)),$(streams.$(run)))

verb = $(if $(filter %.hist.tsv,$@),fold $(run),$(if $(filter xy-fit,$(if $(filter fit-%,$(@F)),$(named))),fit $(name:fit-%=%),\
  $(if $(filter %.png,$@),draw $(basename $@),$(if $(filter $(TABLES:%=$(RESULTS)/%.tsv),$@),write $@))))

# In the whole study, a file that cannot be made costs only those that need it.
GO_ON := $(if $(PILOT_TABLES),,$(if $(filter all,$(or $(MAKECMDGOALS),all)),--go-on))
# The results have no jackknife samples, so the last tool of their pipe is told to drop them.
last_tool = $(firstword $(subst ^, ,$(lastword $(subst ^|^, ,$(subst $() ,^,$(strip $(command)))))))
full_command = $(strip $(command) $(if $(and $(filter $(RESULTS)/%.tsv,$@),$(filter xy-% cat,$(firstword $(command))),\
  $(filter-out xy-study xy-plot,$(filter $(PROGRAMS),$(last_tool)))),--no-samples))
ORDER = $(title)$(newline)$(also)$(newline)$(filter-out $(inputs) FORCE,$^)$(newline)$(full_command)
IS_DRY := $(call has_flag,n)$(call has_flag,q)

ifneq ($(EXPLAINS),)
# For `make explain`, each step is printed and not taken. It reads a stand-in where the study does.
with_stand_ins = $(if $(2),$(call with_stand_ins,$(subst $(firstword $(2)),$(call or_stand_ins,$(firstword $(2))),$(1)),$\
  $(wordlist 2,$(words $(2)),$(2))),$(1))
$(MADE): $$(inputs) FORCE
	$(info )$(info mkdir -p $(@D))$(info { $(call with_stand_ins,$(full_command),$(strip $(LACKING))); } >$@)
else
$(foreach file,$(if $(IS_DRY),,$(LACKING)),$(eval $(call log_of,$(file)).failed: $(file) ; @:))
$(MADE): $$(inputs) $$(call unless_recorded,$$(log).command,$$(full_command) $$(also)) | $(OWNER) $(WORK)/logs $(BIN)/xy-study
	$(if $(IS_DRY),,$(file >$(log).next,$(ORDER)))$(if $(V),$(info $(full_command)))
	$(if $(and $(filter-out $(LACKING),$@),$(strip $(verb))),$(call say,$(strip $(verb))),$(Q))exec xy-study --step $(log) \
	  --stopped $(STOPPED) $(GO_ON) $(if $(filter $@,$(MAKECMDGOALS)),--goal) -- $@
endif

$(WORK)/logs:
	@mkdir -p $@

# What an earlier run list of this study supported, or failed at, and the present one does not.
logged = $(patsubst $(WORK)/logs/$(1)-%,$(1)/%,$(filter-out %.command %.failed %.next,$(wildcard $(WORK)/logs/$(1)-*)))
OUTDATED = $(if $(OUT),$(filter-out $(MADE:$(OUT)/%=%),$(call logged,results) $(call logged,figures)))
OLD_FAILURES = $(filter-out $(foreach made,$(MADE),$(call log_of,$(made)).failed),$(wildcard $(WORK)/logs/*.failed))
