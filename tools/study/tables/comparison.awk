# Each published number beside ours. The pull is (ours - published) over their combined error, and
# the ratio is our error over theirs.

# Our table for a quantity; sets `ours` and `ours_error`.
function look_up(quantity, size, field, psi, t, row) {
  t = named[quantity ~ /^(mean|variance)/ ? "moments" : quantity ~ /^u0/ ? "u0" : quantity == "phi1" ? "field" : "constants"]
  ours = result(t, quantity, "value")
  ours_error = result(t, quantity, "error")
  for (row = 1; row <= rows[t] && t != named["constants"]; row++)
    if (cell(t, row, "size") == size && cell(t, row, "field") == field && cell(t, row, "psi") == psi) {
      ours = cell(t, row, quantity)
      ours_error = cell(t, row, quantity "_err")
    }
}

BEGIN {
  for (row = 1; row <= rows[1]; row++) {
    look_up(cell(1, row, "quantity"), cell(1, row, "size") "", cell(1, row, "field") "", cell(1, row, "psi") "")
    error = cell(1, row, "error")
    emit(pick(1, row, "quantity size field psi value error") "\t" ours "\t" ours_error "\t" \
      pull(ours, ours_error, cell(1, row, "value"), error) "\t" \
      ((ours_error error) ~ /NaN/ ? "NaN" : sprintf("%.3g", ours_error / error)))
  }
  finish("quantity size field psi published published_err ours ours_err pull error_ratio")
}
