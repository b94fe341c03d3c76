# Settings and helpers for all the rules.

SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: FORCE
export LC_ALL := C

# A -j on the command line wins over this one, and a parent make passes down its own.
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
ifeq ($(filter -j%,$(shell echo "$${MAKEFLAGS-}")),)
MAKEFLAGS += -j$(JOBS)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory

# Text for the shell that stays text.
quote = '$(subst ','\'',$(1))'

# Starts a recipe line: says what it does, in place of the command unless V=1.
Q := $(if $(V),,@)
say = $(if $(V),,@echo $(call quote,  $(1));)

# Keeps a text in the target, whose time changes only when the text does.
remember = mkdir -p $(@D); text=$(call quote,$(1)); \
  [[ -f $@ && $$(<$@) == "$$text" ]] || echo "$$text" >$@
