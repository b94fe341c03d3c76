# The two tables that several roles add to.

# The observables of the runs in MEASURED.
$(RESULTS)/observables.tsv: command = $(STACK) --wide $(call of,obs,$(call in_order,$(MEASURED))) --fill \
  --columns 'size, beta, energy, energy_err, chi1, chi1_err, chi3, chi3_err, stiffness, stiffness_err, \
    winding_x2, winding_x2_err, winding_y2, winding_y2_err, winding_t2, winding_t2_err, chi1_tau, energy_tau, \
    delta, field, slices, temperature = 1 / beta, specific_heat, specific_heat_err, binder, binder_err, \
    phi1, phi1_err, sweeps, winding_z2, winding_z2_err, @system, \
    total_energy, total_energy_err, m3, m3_err, structure3, structure3_err, binder3, binder3_err, @measured'

# The constants of the paper's fits, in the order of constants.tsv beside this file. Of two fits that
# have one, the first counts.
$(RESULTS)/constants.tsv: command = \
  $(STACK) $(call fitted,moments potential field energy global constants) --fill \
    --set 'delta = if(missing(delta), 0, delta)' --by parameter,@key | \
  $(STACK) --join $(HERE)/analyses/constants.tsv --on parameter --fill --where place --sort @key,place \
    --columns '$(FIT_COLUMNS), @model'

REPEATED += observables constants
numbers.observables := --long energy,specific_heat,chi1,chi3,stiffness,binder,phi1,m3
numbers.constants := --set 'quantity = parameter'
SHOW_CONSTANTS = $(PRINT) $(RESULTS)/constants.tsv --columns '@key, parameter, value, error, systematic, $(QUALITY)';
