# Table 2: the paper's five values of psi.
BEGIN {
  columns = "psi u0 u0_err u0_theory pull systematic chi2 dof p_value"
  for (row = 1; row <= rows[1]; row++)
    if (cell(1, row, "psi") ~ /^(0|0\.05|0\.1|0\.15|0\.2)$/) emit(pick(1, row, columns))
  finish(columns)
}
