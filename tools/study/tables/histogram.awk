# Figure 2: the example run's histogram, without its jackknife samples.
BEGIN {
  for (row = 1; row <= rows[1]; row++)
    emit(sprintf("%.6f\t%.6f\t%.6f", cell(1, row, "phi1"), abs(cell(1, row, "density")) < 5e-7 ? 0 : cell(1, row, "density"),
      cell(1, row, "density_err")))
  notes = "# size: " note[1, "size"] "\n# beta: " note[1, "beta"] "\n# configurations: " note[1, "configurations"] \
    "\n# constants: " note[theory("susceptibility --size 64"), "constants"] "\n"
  finish("phi1 density density_err")
}
