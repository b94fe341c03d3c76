# Table 3, beside the theory with the k_0 fitted to it.
BEGIN {
  k0 = "fit-field" in named ? result(named["fit-field"], "k0_field", "value") : "NaN"
  for (t = 1; t <= files; t++) {
    if (!((t, "field") in note)) continue
    exact = k0 == "NaN" ? 0 : theory("field --size " note[t, "size"] " --beta " note[t, "beta"] \
      " --field " note[t, "field"] " --k0 " k0)
    emit(note[t, "size"] "\t" note[t, "field"] "\t" pick(t, find(t, "observable", "phi1"), "value error") "\t" \
      pick(exact, 1, "phi1 phi1_err mcl") "\t" result(t, "phi1", "tau") "\t" note[t, "configurations"])
  }
  finish("size field phi1 phi1_err phi1_theory phi1_theory_err mcl tau sweeps")
}
