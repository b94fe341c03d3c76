# M, rho, c and k_0 in one fit, from no published input. A run that also has the role moments gives
# those too.
GLOBAL_TABLES = $(call of,obs,$(runs.global)) $(call of,moments,$(runs.global.with_moments))

$(RESULTS)/%-global.tsv: fit = global $(GLOBAL_TABLES)
$(RESULTS)/%-energy.tsv: fit = energy --constants $(RESULTS)/fit-global.tsv $(call of,obs,$(runs.global.zero_field))

# The comparison as a measurement: each coefficient that the theory predicts, set free in turn.
FREED = <($(FIT) theory $(GLOBAL_TABLES))
$(RESULTS)/fit-theory.tsv: command = xy-table $(FREED) --columns 'parameter, value, error, predicted, \
  pull = pull(value, error, predicted, 0), chi2, dof, p_value, systematic'

$(RESULTS)/%-global.tsv $(RESULTS)/fit-theory.tsv: title = the global fit of the runs with moments+global

FITS += global energy
TABLES += fit-theory constants
REPEATED += fit-theory
numbers.fit-theory := --set 'quantity = parameter' --where '!missing(predicted)'
