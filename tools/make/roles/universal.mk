# For each model, and from no published input: the distribution of Phi beside its theory. Which theory
# that is depends on the Euclidean dimensions, and each has a file in analyses/.
$(call refuse,$(runs.universal.in_field),a universal run needs field 0)

KINDS += shape
$(WORK)/%.shape.tsv: command = xy-abel $(SHAPE) $(call of,hist,$(run))

IN_TWO := $(runs.universal.chain)
IN_FOUR := $(runs.universal.cold_solid)
IN_THREE := $(filter-out $(IN_TWO) $(IN_FOUR),$(runs.universal))

include $(patsubst %,$(HERE)/analyses/%-dimensions.mk,$(if $(IN_TWO),two) $(if $(IN_THREE),three) $(if $(IN_FOUR),four))
