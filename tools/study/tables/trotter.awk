# Observables against the number of Trotter steps, and a straight line in 1/N^2 through the energies.
BEGIN {
  for (t = 1; t <= files; t++) {
    x[t] = note[t, "slices"] + 0 ? 1 / note[t, "slices"] ^ 2 : 0
    y[t] = result(t, "energy", "value")
    w[t] = 1 / result(t, "energy", "error") ^ 2
    total += w[t]; mean_x += w[t] * x[t]; mean_y += w[t] * y[t]
    row = note[t, "size"] "\t" note[t, "slices"] "\t" sprintf("%.6g", x[t])
    split("energy chi1 chi3 stiffness", observables, " ")
    for (k = 1; k in observables; k++) row = row "\t" pick(t, find(t, "observable", observables[k]), "value error")
    emit(row)
  }
  mean_x /= total; mean_y /= total
  for (t = 1; t <= files; t++) { xx += w[t] * (x[t] - mean_x) ^ 2; xy += w[t] * (x[t] - mean_x) * y[t] }
  for (t = 1; t <= files; t++) chi2 += w[t] * (y[t] - mean_y - xy / xx * (x[t] - mean_x)) ^ 2
  notes = sprintf("# limit: %.6f\n# limit-err: %.6f\n# slope: %.4f\n# slope-err: %.4f\n# chi-squared: %.2f\n# dof: %d\n",
    mean_y - xy / xx * mean_x, sqrt(1 / total + mean_x ^ 2 / xx), xy / xx, sqrt(1 / xx), chi2, files - 2)
  finish("size slices inverse_square energy energy_err chi1 chi1_err chi3 chi3_err stiffness stiffness_err")
}
