# Any runs: one table of their observables, and plots against the temperature, the size, and
# whichever further parameter varies.
MEASURED += $(runs.observables)

SCAN = $(PLOT) $(RESULTS)/observables.tsv -y $(PLOTTED) --by @system --lines --fill
PLOTTED := energy,specific_heat,chi1,chi3,stiffness,binder,phi1,m3,$(if $(runs.observables.axial),chi_order$(comma)binder_order,binder3)

$(FIGURES)/observables-%: command = $(SCAN) -x $(name:observables-%=%)

TABLES += observables
PLOTS += observables-temperature observables-size $(varied.observables:%=observables-%)
