# Each system's smooth curves in the temperature, with the entropy, drawn over its runs.
MEASURED += $(runs.thermal)

$(WORK)/thermal.tsv: command = xy-fit thermal $(call of,obs,$(runs.thermal))
$(RESULTS)/thermal.tsv: command = xy-table $(WORK)/thermal.tsv

$(WORK)/thermal-runs.tsv: command = $(STACK) --wide --fill --no-samples $(call of,obs,$(runs.thermal)) \
  --columns 'temperature = 1 / beta, total_energy, total_energy_err, specific_heat, specific_heat_err, entropy = NaN, \
    free_energy = NaN, chi3, chi3_err, m3, m3_err, @system'

$(FIGURES)/thermal.%: command = $(PLOT) $(WORK)/thermal-runs.tsv --curve $(RESULTS)/thermal.tsv -x temperature --log x \
  -y total_energy,specific_heat,entropy,free_energy,chi3,m3 --by @system --fill

STEPS += $(WORK)/thermal.tsv $(WORK)/thermal-runs.tsv
TABLES += thermal observables
PLOTS += thermal
