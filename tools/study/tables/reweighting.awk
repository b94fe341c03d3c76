# <Phi_1> reweighted from B = 0, as the paper did, beside runs in the field itself.
BEGIN {
  for (row = 1; row <= rows[1]; row++) {
    direct = result(row + 1, "phi1", "value")
    error = result(row + 1, "phi1", "error")
    emit(note[1, "size"] "\t" pick(1, row, "field phi1 phi1_err") "\t" direct "\t" error "\t" \
      pull(cell(1, row, "phi1"), cell(1, row, "phi1_err"), direct, error) "\t" \
      sprintf("%.3f", cell(1, row, "ess") / note[1, "configurations"]))
  }
  finish("size field reweighted reweighted_err direct direct_err pull effective_share")
}
