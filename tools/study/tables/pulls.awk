# The width of (value - mean over the seeds)/error, which is 1 for true error bars.
BEGIN {
  for (row = 1; row <= rows[1]; row++) {
    quantity = cell(1, row, "quantity")
    if (!seeds[quantity]++) order[++quantities] = quantity
    sum[quantity] += cell(1, row, "value")
  }
  for (row = 1; row <= rows[1]; row++) {
    quantity = cell(1, row, "quantity")
    squares[quantity] += ((cell(1, row, "value") - sum[quantity] / seeds[quantity]) / cell(1, row, "error")) ^ 2
  }
  for (k = 1; k <= quantities; k++) {
    n = seeds[order[k]]
    width = sqrt(squares[order[k]] / (n - 1))
    if (n >= 100 && (width < 0.8 || width > 1.2)) stop("the pulls of " order[k] " have width " width ", outside 0.8 to 1.2")
    emit(sprintf("%s\t%.3f\t%.3f\t%d", order[k], width, width / sqrt(2 * (n - 1)), n))
  }
  notes = "# size: " note[1, "size"] "\n# sweeps: " note[1, "sweeps"] "\n"
  finish("quantity width width_err seeds")
}
