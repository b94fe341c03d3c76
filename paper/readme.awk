# Prints README.md with the table between its two marks made anew.

function compared(label, quantity, column, key, scale, t, row) {
  t = named["comparison"]
  for (row = 1; row <= rows[t]; row++)
    if (cell(t, row, "quantity") == quantity && cell(t, row, column) == key)
      printf "| %s | %s | %s | %.1f |\n", label,
        as_published(t, row, scale),
        bracketed(scale * cell(t, row, "ours"), scale * cell(t, row, "ours_err")), cell(t, row, "pull")
}

function print_table(t) {
  print "| | Gerber et al. | this work | pull |\n|---|---|---|---|"
  compared("⟨Φ⟩ at L = 64", "mean", "size", "64", 1)
  compared("10⁶ × its variance", "variance", "size", "64", 1e6)
  compared("U₀(0.1)", "u0", "psi", "0.1", 1)
  compared("α₁", "alpha1", "size", "NaN", 1)
  compared("α₂", "alpha2", "size", "NaN", 1)
  compared("k₀ from U₁", "k0_potential", "size", "NaN", 1)
  t = named["constants"]
  print "| k₀ from the variance | | " bracketed(result(t, "k0_variance", "value"), result(t, "k0_variance", "error")) " | |"
}

BEGIN {
  while ((getline line <"README.md") > 0) {
    if (line ~ /^<!-- end of results/) inside = 0
    if (!inside) print line
    if (line ~ /^<!-- results/) {
      inside = 1
      print_table()
    }
  }
}
