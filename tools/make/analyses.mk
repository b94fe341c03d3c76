# All of a study beyond the paper's chain. A role is a file of roles/, which is read if it has runs.

include $(addprefix $(HERE)/analyses/,runs.mk pilots.mk observables.mk copies.mk pulls.mk checks.mk)

# These come first, since later ones ask what they have made.
OTHER_ROLES := constants reweight trotter kt universal
OTHER_ROLES += $(filter-out $(OTHER_ROLES),$(basename $(notdir $(sort $(wildcard $(HERE)/roles/*.mk)))))
ROLES += $(OTHER_ROLES)
include $(patsubst %,$(HERE)/roles/%.mk,$(filter $(LISTED_ROLES),$(OTHER_ROLES)))

SHOWN += $(if $(OWN),$(PRINT) $(RESULTS)/constants.tsv --columns 'model$(comma) parameter$(comma) value$(comma) error$(comma) systematic$(comma) $(QUALITY)';)

ifneq ($(and $(REPLICA),$(call tabled,$(REPEATED))),)
$(if $(wildcard $(AGAINST)/*.tsv),,$(error $(AGAINST) has no results to compare with; run the study without REPLICA first))
include $(HERE)/analyses/replica.mk
endif
