# The fitted constants, from all fits that the study supports.
BEGIN {
  columns = "parameter value error chi2 dof p_value systematic"
  split("alpha1 alpha2 k0_potential k0_field k0_variance magnetization stiffness velocity", wanted, " ")
  for (k = 1; k in wanted; k++)
    for (t = 1; t <= files; t++)
      if (find(t, "parameter", wanted[k])) emit(pick(t, find(t, "parameter", wanted[k]), columns))
  finish(columns)
}
