# Figure 1: the histograms of two single configurations.
function density(t, row, value) {
  value = cell(t, row, "density")
  return sprintf("%.5f", abs(value) < 5e-6 ? 0 : value)
}

BEGIN {
  for (row = 1; row <= rows[2]; row++) other[cell(2, row, "phi1")] = row
  for (row = 1; row <= rows[1]; row++)
    if ((phi1 = cell(1, row, "phi1")) in other)
      emit(sprintf("%.6f", phi1) "\t" density(1, row) "\t" density(2, other[phi1]))
  notes = "# size: " note[1, "size"] "\n# one-loop: " note[1, "command"] "\n# two-loops: " note[2, "command"] "\n"
  finish("phi1 one_loop two_loops")
}
