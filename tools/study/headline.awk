# What `make` ends with.
BEGIN {
  t = named["moments"] + 0
  if (t) printf "\n  %4s  %-15s %-10s %s\n", "L", "<Phi>", "theory", "variance x 1e6"
  for (row = 1; row <= rows[t]; row++)
    printf "  %4d  %-15s %-10.6f %s\n", cell(t, row, "size"), bracketed(cell(t, row, "mean"), cell(t, row, "mean_err")),
      cell(t, row, "mean_theory"), bracketed(1e6 * cell(t, row, "variance"), 1e6 * cell(t, row, "variance_err"))
  t = named["field"] + 0
  if (t) printf "\n  %4s  %-12s %s\n", "L", "B", "<Phi_1>"
  for (row = 1; row <= rows[t]; row++)
    printf "  %4d  %-12s %s\n", cell(t, row, "size"), cell(t, row, "field"), bracketed(cell(t, row, "phi1"), cell(t, row, "phi1_err"))
  t = named["constants"] + 0
  print ""
  for (row = 1; row <= rows[t]; row++)
    printf "  %-14s %-15s chi2/dof = %.1f/%d\n", cell(t, row, "parameter"),
      bracketed(cell(t, row, "value"), cell(t, row, "error")), cell(t, row, "chi2"), cell(t, row, "dof")
  print "\nTables: " results "/   Figures: " figures "/" (report ? "   Report: " report : "")
}
