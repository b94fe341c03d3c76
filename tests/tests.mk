# Tests, benchmarks and fuzzers.

FUZZ_SECONDS ?= 300## for each reader in `fuzz`
TEST ?=## for the `check` targets: run every test whose file or name has this, as `TEST=odd_rings`
HEAVY ?= yes## empty leaves the longest tests out of `check-long`
ALPS ?=## the path of ALPS/looper's `loop`, for `bench` to time too

TEST_BIN := $(BUILD)/tests
UNIT_OBJECTS := $(patsubst %.c,$(OBJ)/%.o,$(wildcard tests/unit/*.c))
INDEPENDENT := $(patsubst tests/independent/%.c,$(TEST_BIN)/%,$(wildcard tests/independent/*.c))
HELPER_PROGRAMS := $(INDEPENDENT) $(TEST_BIN)/usage
TEST_PROGRAMS := $(TOOLS) $(TEST_BIN)/unit $(HELPER_PROGRAMS)
PIPELINE_TESTS := unit $(wildcard tests/pipeline/*.sh)
READERS := stream table checkpoint cell
SANITIZE := -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

ifneq ($(filter check check-%,$(MAKECMDGOALS)),)
$(call need,'$(PKG_CONFIG):cmocka' zstd gnuplot=5.4)
endif

.PHONY: check check-quick check-long check-pipeline check-sanitized check-dist check-slurm bench gains fuzz fuzz-programs \
  $(READERS:%=fuzz-%) lint verify-sample sampled-runs

# A test's mark says which targets run it; run.sh explains them.
RUN_TESTS = tests/run.sh --only $(call quote,$(TEST)) --marks $(if $(TEST),all,$(1)) $(BUILD)

check: $(TEST_PROGRAMS) ## run the tests, but for the long statistical ones
	@$(call RUN_TESTS,none+slow) tests/system/make.sh $(PIPELINE_TESTS)

check-quick: $(TEST_PROGRAMS) ## run those that take a few seconds at most
	@$(call RUN_TESTS,none) $(PIPELINE_TESTS)

check-long: $(TEST_PROGRAMS) ## run the long statistical tests
	@$(call RUN_TESTS,long$(if $(HEAVY),+heavy)) $(PIPELINE_TESTS)

check-pipeline: $(TEST_PROGRAMS)
	@$(call RUN_TESTS,$(if $(SKIP_LONG),none+slow,all)) $(PIPELINE_TESTS)

check-sanitized: ## run the quick tests under AddressSanitizer and UBSan
	@$(MAKE) check-quick BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)'

check-dist: $(TOOLS) ## try the tarball, a clone, the installed tools and the manual's examples
	@tests/run.sh $(BUILD) tests/system/dist.sh

check-slurm: $(TOOLS) ## try `slurm` on a one-node cluster; needs root and the packages in .ci/run
	@tests/run.sh $(BUILD) tests/system/slurm.sh

verify-sample: $(TOOLS) ## repeat a few runs of each study, and find their streams and numbers in results/
	+@scratch=$$(mktemp -d $(BUILD)/sample.XXXXXX); trap 'rm -rf $$scratch' EXIT; \
	for study in runs beyond lattices bosons dimensions; do $(MAKE) sampled-runs STUDY=data/$$study.tsv OUT=$$scratch/$$study; done

# The first run of each role, which is among its smallest. Even that of a cold solid is long.
first_run = $(firstword $(filter-out $(runs.universal.cold_solid),$(runs.$(1))))
SAMPLED = $(foreach role,global field constants trotter universal kt observables goldstone superfluid gaps,$\
  $(call of,obs,$(call first_run,$(role)))) $(call of,moments,$(call first_run,moments)) $(call of,shape,$(firstword $(IN_THREE)))

sampled-runs: $$(SAMPLED)
	@tests/sample.sh results$(PROJECT_STUDY:%=/%) $(or $^,$(error $(STUDY) has no run to sample))

bench: $(TOOLS) $(HELPER_PROGRAMS) ## time joins and plots, the redraws, the lattices, the snapshots, the gaps, and all samplers against textbook ones
	@tests/bench/tables.sh $(BUILD)
	@tests/bench/redraws.sh $(BUILD)
	@tests/bench/lattices.sh $(BUILD)
	@tests/bench/correlations.sh $(BUILD)
	@tests/bench/directed.sh $(BUILD)
	@tests/bench/easy_axis.sh $(BUILD)
	@tests/bench/gaps.sh $(BUILD)
	@tests/bench/bench.sh $(BUILD) $(call quote,$(ALPS))

gains: $(TOOLS) $(HELPER_PROGRAMS) ## time the redraws alone, into data/gains.tsv for the report
	@tests/bench/redraws.sh $(BUILD) $(abspath data/gains.tsv)

fuzz: $(READERS:%=fuzz-%) ## fuzz the readers of streams, tables, checkpoints and cells; needs clang

$(READERS:%=fuzz-%): fuzz-%: fuzz-programs $(TOOLS)
	@tests/fuzz/fuzz.sh $(BUILD)/fuzz $(BIN) $* $(FUZZ_SECONDS)

fuzz-programs:
	@$(MAKE) $(READERS:%=$(BUILD)/fuzz/tests/fuzz-%) BUILD=$(BUILD)/fuzz CC=clang \
	  CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'

lint: ## clang-format, clang-tidy, shellcheck, and strict warnings as errors
	+@MAKE=$(call quote,$(MAKE)) tests/lint.sh $(BUILD) $(XY_CPPFLAGS)

$(TEST_BIN)/unit: $(UNIT_OBJECTS) $(LIBRARY)
$(TEST_BIN)/unit: XY_LIBS += $(shell $(PKG_CONFIG) --libs cmocka)
$(INDEPENDENT): $(TEST_BIN)/%: $(OBJ)/tests/independent/%.o
$(TEST_BIN)/usage: $(OBJ)/tests/bench/usage.o
$(READERS:%=$(TEST_BIN)/fuzz-%): $(TEST_BIN)/fuzz-%: $(OBJ)/tests/fuzz/%.o $(LIBRARY)
$(READERS:%=$(TEST_BIN)/fuzz-%): XY_LIBS += -fsanitize=fuzzer

$(TEST_BIN)/unit $(HELPER_PROGRAMS) $(READERS:%=$(TEST_BIN)/fuzz-%):
	@mkdir -p $(@D)
	$(call say,link $@)$(LINK) $^ $(XY_LIBS) $(LDLIBS) -o $@
