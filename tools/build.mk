# The programs, from tools/xy-*.c over the library in tools/*/, and their installation.

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O3 -g## also CC, CPPFLAGS and LDFLAGS
INSTALL ?= install
PREFIX ?= /usr/local## where `install` goes, under DESTDIR
prefix ?= $(PREFIX)
exec_prefix ?= $(prefix)
bindir ?= $(exec_prefix)/bin
datarootdir ?= $(prefix)/share
mandir ?= $(datarootdir)/man
man1dir ?= $(mandir)/man1
files := $(datarootdir)/xy-potential

ifneq ($(filter-out deps clean help uninstall dist,$(or $(MAKECMDGOALS),all)),)
$(call need,'$(CC)' '$(PKG_CONFIG)' '$(PKG_CONFIG):gsl' '$(PKG_CONFIG):libzstd')
endif

OBJ := $(BUILD)/obj
TOOL_NAMES := $(patsubst tools/%.c,%,$(wildcard tools/xy-*.c))
TOOLS := $(TOOL_NAMES:%=$(BIN)/%)
LIBRARY_SOURCES := $(filter-out tools/plot/style.c,$(wildcard tools/*/*.c tools/*/*/*.c))
LIBRARY := $(OBJ)/libxy.a
VERSION := $(shell awk -F '"' '/define XY_VERSION/ { print $$2 }' tools/cli/cli.h)

# These follow the user's CFLAGS: a seed gives the same stream everywhere only if the compiler
# neither fuses nor reorders floating-point operations.
EXACT_MATH := -fno-fast-math -ffp-contract=off -fno-math-errno
XY_CPPFLAGS := -Itools -I$(OBJ) -D_DEFAULT_SOURCE $(shell $(PKG_CONFIG) --cflags gsl libzstd 2>/dev/null)
XY_LIBS := $(shell $(PKG_CONFIG) --libs gsl libzstd 2>/dev/null) -lm
WARNINGS := -Wall -Wextra -Wno-missing-field-initializers -Wno-psabi
COMPILE = $(CC) -std=c11 $(WARNINGS) $(XY_CPPFLAGS) $(CPPFLAGS) $(CFLAGS) $(EXACT_MATH)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

ifneq ($(filter x86_64-% amd64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
$(OBJ)/tools/base/vector.o: ISA := -DXY_X86_PATHS
AVX2 := -mavx2 -mbmi -mbmi2 -mpopcnt
AVX512 := -mavx512f -mavx512vl -mbmi -mbmi2 -mpopcnt
$(OBJ)/tools/%_avx2.o: ISA := $(AVX2)
$(OBJ)/tools/%_avx512.o: ISA := $(AVX512)
endif

.PHONY: tools man install uninstall dist
tools: $(TOOLS) ## build the programs into build/bin

FLAGS := $(COMPILE) $(LDFLAGS) $(LDLIBS)
$(OBJ)/flags: $(call unless_recorded,$(OBJ)/flags,$(FLAGS))
	@mkdir -p $(@D) && $(call record,$@,$(FLAGS))

# xy-study finds its files beside the programs, unless datarootdir puts them elsewhere.
ELSEWHERE := $(if $(call differ,$(bindir),$(datarootdir:%/share=%)/bin),$(files))
$(OBJ)/tools/xy-study.o: ISA = $(if $(ELSEWHERE),-DXY_FILES=$(call quote,"$(ELSEWHERE)"))
$(OBJ)/tools/xy-study.o: $(OBJ)/files
$(OBJ)/files: $(call unless_recorded,$(OBJ)/files,at $(ELSEWHERE))
	@mkdir -p $(@D) && $(call record,$@,at $(ELSEWHERE))

$(OBJ)/%.o: %.c $(OBJ)/flags
	@mkdir -p $(@D)
	$(call say,compile $<)$(COMPILE) $(ISA) -MMD -MP -c $< -o $@

# The tools that draw carry the figures' style, as C strings. In the library, a change of it would make all
# tables again.
$(BIN)/xy-plot $(BIN)/xy-lattice: $(OBJ)/tools/plot/style.o
$(OBJ)/tools/plot/style.o: $(OBJ)/style.inc
$(OBJ)/style.inc: figures/style.gp
	@mkdir -p $(@D)
	$(Q)sed 's/[\\"?]/\\&/g; s/.*/"&",/' $< >$@

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(OBJ)/%.o)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

$(TOOLS): $(BIN)/%: $(OBJ)/tools/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(call say,link $@)$(LINK) $(filter %.o,$^) $(LIBRARY) $(XY_LIBS) $(LDLIBS) -o $@

-include $(wildcard $(OBJ)/*/*.d $(OBJ)/*/*/*.d $(OBJ)/*/*/*/*.d)

# For editors and clang's tools.
compile_commands.json: tools/build.mk $(wildcard tools/*.c tools/*/*.c tools/*/*/*.c tests/*/*.c) $(OBJ)/style.inc ## list how each file is compiled
	$(Q)printf '%s\n' $(filter %.c,$^) | DIRECTORY=$(call quote,$(CURDIR)) COMPILE=$(call quote,$(COMPILE)) \
	  AVX2='$(AVX2)' AVX512='$(AVX512)' awk -f tools/compile_commands.awk >$@

man: $(TOOLS) ## rewrite the man pages from each tool's options
	$(Q)for tool in $(TOOL_NAMES); do $(BIN)/$$tool --man >tools/man/$$tool.1; done

install: $(TOOLS) ## install the programs, their man pages and the study's files under PREFIX
	$(INSTALL) -d $(foreach folder,bindir man1dir files,$(call quote,$(DESTDIR)$($(folder))))
	$(INSTALL) -m 755 $(TOOLS) $(call quote,$(DESTDIR)$(bindir))
	$(INSTALL) -m 644 $(TOOL_NAMES:%=tools/man/%.1) $(call quote,$(DESTDIR)$(man1dir))
	$(INSTALL) -d $(foreach folder,data figures tools/make/analyses tools/make/roles,$(call quote,$(DESTDIR)$(files)/$(folder)))
	for file in Makefile data/*.tsv data/*.md figures/*.gp tools/make/*.{mk,awk,sh} tools/make/{analyses,roles}/*; do \
	  $(INSTALL) -m $$([[ $$file == *.sh ]] && echo 755 || echo 644) $$file $(call quote,$(DESTDIR)$(files))/$$file; done

uninstall: ## remove them again
	rm -rf $(call quote,$(DESTDIR)$(files)) $(foreach tool,$(TOOL_NAMES),\
	  $(call quote,$(DESTDIR)$(bindir)/$(tool)) $(call quote,$(DESTDIR)$(man1dir)/$(tool).1))

DIST := xy-potential-$(VERSION)
dist: ## write build/xy-potential-VERSION.tar.gz
	$(call say,pack $(BUILD)/$(DIST).tar.gz)tools/dist.sh $(BUILD) $(DIST)
