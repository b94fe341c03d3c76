# U_0 and U_1 at each psi of the fit, beside the theory with the fitted k_0.
BEGIN {
  k0 = result(1, "k0_potential", "value")
  for (row = 1; row <= rows[1]; row++) {
    psi = cell(1, row, "parameter")
    if (!sub(/^u0\(/, "", psi) || !sub(/\)$/, "", psi)) continue
    exact = theory("potential --psi " psi (k0 == "NaN" ? "" : " --k0 " k0))
    emit(psi "\t" pick(1, row, "value error") "\t" cell(exact, 1, "u0") "\t" \
      pull(cell(1, row, "value"), cell(1, row, "error"), cell(exact, 1, "u0"), 0) "\t" \
      pick(1, row, "systematic chi2 dof p_value") "\t" pick(1, row + 1, "value error") "\t" cell(exact, 1, "u1"))
  }
  notes = "# k0: " k0 "\n"
  finish("psi u0 u0_err u0_theory pull systematic chi2 dof p_value u1 u1_err u1_theory")
}
