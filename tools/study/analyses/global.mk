# M, rho, c and k_0 in one fit, from no published input. A run that also has the role moments gives
# those too.
ROLES += global
RINGS = $(filter $(runs.moments),$(runs.global))
THREE_SIZES := $(word 3,$(call distinct,size,$(filter-out $(IN_FIELD),$(RINGS))))
GLOBAL := $(call possible,$(THREE_SIZES),global,the global fit: it needs the roles moments+global at B = 0 and 3 sizes.)

GLOBAL_TABLES = $(call of,obs,$(runs.global)) $(call of,moments,$(RINGS))
$(RESULTS)/%-global.tsv: fit = global $(GLOBAL_TABLES)
FITS += $(if $(GLOBAL),global)
