# Settings and helpers for all the rules.

SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
.DELETE_ON_ERROR:
.SUFFIXES:
.SECONDEXPANSION:
.PHONY: FORCE
export LC_ALL := C

has_flag = $(findstring $(1),$(firstword -$(MAKEFLAGS)))
ifneq ($(call has_flag,t),)
$(error make -t would pass off empty files as data and results, so it is refused)
endif

# A -j on the command line wins over this one, and a parent make passes down its own.
JOBS ?= $(shell $(BIN)/xy-study --cores 2>/dev/null || nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)## jobs at once; all cores unless -j says otherwise
ifeq ($(filter -j%,$(shell echo "$${MAKEFLAGS-}")),)
MAKEFLAGS += -j$(JOBS)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory

# A recipe that names MAKE itself is run even in a dry run.
GNU_MAKE := $(MAKE_COMMAND)

# Text for the shell that stays text.
quote = '$(subst ','\'',$(1))'

# Stops at once if need.sh finds a dependency missing.
need = $(if $(shell $(HERE)/need.sh $(1) && echo found),,$(error a dependency is missing))

# Starts a recipe line: says what it does, in place of the command unless V=1.
V ?=## 1 shows the commands
Q := $(if $(V),,@)
say = $(if $(V),,@echo $(call quote,  $(1)) $(if $(filter pilot explain,$(MAKECMDGOALS)),>&2);)

# $(call unless_recorded,FILE,TEXT) is a prerequisite that is out of date unless the file holds the
# text. Only recipes write such a record, so a dry run changes nothing.
differ = $(subst $(1),,$(2))$(subst $(2),,$(1))
unless_recorded = $(if $(call differ,x$(strip $(file <$(1))),x$(strip $(2))),FORCE)
record = printf %s $(call quote,$(strip $(2))) >$(1)
