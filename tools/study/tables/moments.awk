# Table 1. The inputs are each run's moments, and then the same runs' under the deep window.
BEGIN {
  for (t = 1; t <= files / 2; t++)
    emit(pick(t, 1, "size mean mean_err variance variance_err") "\t" \
      pick(theory("moments --size " note[t, "size"] " --beta " note[t, "beta"]), 1,
        "mean mean_err variance variance_err epsilon") "\t" pick(t, 1, "mean_sys variance_sys") "\t" \
      pick(t + files / 2, 1, "mean mean_err variance variance_err outside outside_err") "\t" \
      note[t, "configurations"])
  finish("size mean mean_err variance variance_err mean_theory mean_theory_err variance_theory " \
    "variance_theory_err epsilon mean_sys variance_sys deep_mean deep_mean_err deep_variance " \
    "deep_variance_err outside outside_err sweeps")
}
