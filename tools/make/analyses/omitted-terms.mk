# How the potential's results depend on the terms that its fit leaves out.
FREED += <($(FIT) u1 $(POTENTIAL_TERMS) $(CUBE_TABLES))

# U_0 and k_0 with the natural sizes of those terms halved and doubled.
with_sizes = <($(FIT) potential --terms 3 --next-terms $(1),$(1) $(CUBE_TABLES) | xy-table --set 'natural_size = $(1)')

$(RESULTS)/natural-sizes.tsv: command = xy-table $(call with_sizes,0.1) $(call with_sizes,0.2) $(call with_sizes,0.4) \
  --where '!(parameter ~ "u1*")' --columns 'natural_size, $(FIT_COLUMNS), psi'

TABLES += natural-sizes
