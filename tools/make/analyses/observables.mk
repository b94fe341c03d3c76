# The observables of the runs in MEASURED, to which several roles add.
$(RESULTS)/observables.tsv: command = $(STACK) --wide $(call of,obs,$(call in_order,$(MEASURED))) --fill \
  --columns 'size, beta, temperature = 1 / beta, energy, energy_err, total_energy, total_energy_err, \
    specific_heat, specific_heat_err, chi1, chi1_err, chi3, chi3_err, stiffness, stiffness_err, \
    winding_x2, winding_x2_err, winding_y2, winding_y2_err, winding_z2, winding_z2_err, winding_t2, winding_t2_err, \
    binder, binder_err, phi1, phi1_err, m3, m3_err, structure3, structure3_err, binder3, binder3_err, @measured, \
    chi1_tau, energy_tau, sweeps, @system'

REPEATED += observables
numbers.observables := --long energy,specific_heat,chi1,chi3,stiffness,binder,phi1,m3
