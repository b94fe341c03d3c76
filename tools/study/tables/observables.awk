# What M, rho and c are fitted to.
BEGIN {
  split("energy chi1 chi3 stiffness winding_x2 winding_y2 winding_t2", observables, " ")
  columns = "size beta"
  for (k = 1; k in observables; k++) columns = columns " " observables[k] " " observables[k] "_err"
  for (t = 1; t <= files; t++) {
    row = note[t, "size"] "\t" note[t, "beta"]
    for (k = 1; k in observables; k++) row = row "\t" pick(t, find(t, "observable", observables[k]), "value error")
    emit(row "\t" result(t, "chi1", "tau") "\t" result(t, "energy", "tau"))
  }
  finish(columns " chi1_tau energy_tau")
}
