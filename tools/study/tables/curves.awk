# Figures 3 to 5: the distribution and the potential at a few sizes.
BEGIN {
  columns = "psi phi p p_err u u_err potential potential_err"
  for (t = 1; t <= files; t++) {
    sizes = sizes (t > 1 ? " " : "") note[t, "size"]
    for (row = 1; row <= rows[t]; row++) emit(note[t, "size"] "\t" pick(t, row, columns))
  }
  notes = "# sizes: " sizes "\n# constants: " note[1, "constants"] "\n"
  finish("size " columns)
}
