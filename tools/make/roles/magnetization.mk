# The magnetization along S^3 against its field, with the susceptibility and the stiffness.
MEASURED += $(runs.magnetization)

$(RESULTS)/magnetization.tsv: command = $(STACK) --wide --fill $(call of,obs,$(runs.magnetization)) \
  --sort field3 --columns 'field3, m3, m3_err, chi3, chi3_err, stiffness, stiffness_err, total_energy, total_energy_err, @system'

$(FIGURES)/magnetization.%: command = $(PLOT) $(RESULTS)/magnetization.tsv -x field3 -y m3,chi3,stiffness,total_energy \
  --by @system --lines --fill

TABLES += magnetization observables
PLOTS += magnetization
