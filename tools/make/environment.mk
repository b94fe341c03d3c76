# Make takes every variable of the environment for its own, so that GNU screen's WINDOW or another
# project's BUILD would steer a study. Here it forgets all that these makefiles use, but for those
# that are meant to be set there. The command line sets any of them, and so does `make -e`.

FROM_ENVIRONMENT := PATH MAKE% CC CFLAGS CPPFLAGS LDFLAGS LDLIBS AR PKG_CONFIG INSTALL PREFIX DESTDIR LATEX \
  SLURM_OPTIONS SLURM_MINUTES PULL_SEEDS FUZZ_SECONDS ALPS
OUR_MAKEFILES := $(wildcard $(addprefix $(TOP),Makefile tools/*.mk tests/*.mk paper/*.mk) $(HERE)/*.mk $(HERE)/*/*.mk)
USED := $(shell cat $(OUR_MAKEFILES) | LC_ALL=C grep -o '[$$].[A-Za-z_][A-Za-z0-9_]*' | cut -c 3-)
FOREIGN := $(foreach name,$(filter-out $(FROM_ENVIRONMENT),$(filter $(USED),$(.VARIABLES))),\
  $(if $(subst environment,,$(origin $(name))),,$(name)))

ifeq ($(MAKE_RESTARTS),)
$(foreach name,$(filter STUDY CHAINS INPUTS SKIP SCALE REPLICA,$(FOREIGN)),\
  $(warning $(name) in the environment is ignored; to use it, give $(name)=... on the command line))
endif
$(foreach name,$(FOREIGN),$(eval undefine $(name)))
