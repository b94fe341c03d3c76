# The theory's curves for the figures, with the k_0 fitted to U_1 if there is one.
BEGIN {
  k0 = files ? result(1, "k0_potential", "value") : "NaN"
  k0 = k0 == "NaN" ? 0 : k0
  corrected = theory("potential --psi -0.2:0.4:0.005 --k0 " k0)
  printed = theory("potential --psi -0.2:0.4:0.005 --printed-u1 --k0 " k0)
  for (row = 1; row <= rows[corrected]; row++) emit(pick(corrected, row, "psi u0 u1") "\t" cell(printed, row, "u1"))
  notes = "# k0: " k0 "\n"
  finish("psi u0 u1 u1_printed")
}
