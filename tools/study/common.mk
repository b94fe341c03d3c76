# Settings and helpers for all the rules.

SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
.DELETE_ON_ERROR:
.SUFFIXES:
.SECONDEXPANSION:
export LC_ALL := C

# A -j on the command line wins over this one, and a parent make passes down its own.
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)## jobs at once; all cores unless -j says otherwise
ifeq ($(filter -j%,$(shell echo "$${MAKEFLAGS-}")),)
MAKEFLAGS += -j$(JOBS)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory

# Text for the shell that stays text.
quote = '$(subst ','\'',$(1))'

# Stops at once if need.sh finds a dependency missing.
need = $(if $(shell tools/study/need.sh $(1) && echo found),,$(error a dependency is missing))

# Starts a recipe line: says what it does, in place of the command unless V=1.
V ?=## 1 shows the commands
Q := $(if $(V),,@)
say = $(if $(V),,@echo $(call quote,  $(1));)

# $(call setting,FILE,TEXT) names a file that holds the text, and whose time changes only when the
# text does. A rule that depends on it is redone when, and only when, that setting changes.
differ = $(subst $(strip $(1)),,$(strip $(2)))$(subst $(strip $(2)),,$(strip $(1)))
setting = $(1)$(if $(call differ,x$(file <$(1)),x$(strip $(2))),$(shell mkdir -p $(dir $(1)))$(file >$(1),$(2)))

# Ends a command whose output is the target: the target appears whole, or not at all.
SAVE = >$@.tmp && mv $@.tmp $@
