# awk -v group=N -f coarser.awk TABLE: joins each N jackknife blocks of a table into one, to first order.
# An error keeps whatever it has beyond its samples, as a window's bias. A table stays as it is if its
# blocks do not make at least 20 whole groups.
BEGIN { FS = OFS = "\t" }
/^#/ { print; next }

!named++ {
  for (k = 1; k <= NF; k++) {
    column[$k] = k
    if (match($k, /_jk[0-9]+$/)) {
      number[k] = substr($k, RSTART + 3) + 0
      owner = substr($k, 1, RSTART - 1)
      if (number[k] == 1) first[owner] = k
      count = number[k]
    }
  }
  if (count % group || count < 20 * group) group = 1
  emit()
  next
}

{
  for (owner in first) if ($(first[owner]) != "NaN") join(first[owner], column[owner == "value" ? "error" : owner "_err"])
  emit()
}

function join(start, error,    k, mean, fine, coarse, sums) {
  for (k = 0; k < count; k++) mean += $(start + k) / count
  for (k = 0; k < count; k++) {
    fine += ($(start + k) - mean) ^ 2 * (count - 1) / count
    sums[int(k / group)] += ($(start + k) - mean) * (count - 1) / (count - group)
  }
  for (k = 0; k < count / group; k++) {
    coarse += sums[k] ^ 2 * (1 - group / count)
    $(start + k) = sprintf("%.15g", mean + sums[k])
  }
  $error = sqrt(($error ^ 2 > fine ? $error ^ 2 - fine : 0) + coarse)
}

function emit(    k, line) {
  for (k = 1; k <= NF; k++) if (!(k in number) || number[k] * group <= count) line = line (k > 1 ? OFS : "") $k
  print line
}
