# awk -f compare.awk OLD NEW
# Fails, naming the first difference, unless two tables are the same but for what another processor
# or C library may round differently: a last digit, or a thousandth of the error. The checksums of
# input tables follow their last digits, and are passed over. Those of streams are whole numbers,
# and must be equal.
BEGIN { FS = "\t" }
/^# input: / { next }
NR == FNR { old[++old_count] = $0; next }
{ compare(old[++count]) }
END {
  if (!failed && count != old_count) differ("the number of lines", old_count, count)
  exit failed
}

function abs(x) { return x < 0 ? -x : x }
function is_fraction(x) { return x ~ /^-?[0-9]*\.?[0-9]+(e[-+][0-9]+)?$/ }

function differ(what, was, is) {
  printf "%s: line %d: %s was %s, and is %s\n", FILENAME, FNR, what, was, is
  failed = 1
  exit
}

# The value of the last digit that is written.
function last_place(x,    parts) {
  split(x, parts, "e")
  return 10 ^ (parts[2] - (index(parts[1], ".") ? length(parts[1]) - index(parts[1], ".") : 0))
}

function is_close(a, b, error,    place) {
  if (a "" == b "") return 1
  if (!is_fraction(a) || !is_fraction(b) || (a b) !~ /[.e]/) return 0
  place = last_place(a) < last_place(b) ? last_place(a) : last_place(b)
  if (place > 0.0101 && place > 0.011 * abs(a)) place = 0
  return abs(a - b) <= 1.01 * place + (error > 0 ? 1e-3 * error : 1e-4 * abs(a))
}

function error_of(name, was) {
  if ((name "_err") in column) return was[column[name "_err"]] + 0
  if (name == "pull") return 10
  return name ~ /^(value|fit|residual|systematic)$/ && "error" in column ? was[column["error"]] + 0 : 0
}

function compare_notes(line,    was, is, n, k) {
  n = split(line, was, /[ ,]+/)
  if (n != split($0, is, /[ ,]+/)) differ("the header", line, $0)
  for (k = 1; k <= n; k++) if (!is_close(was[k], is[k], 0)) differ("the header", line, $0)
}

function compare(line,    was, k) {
  if (/^#/) return compare_notes(line)
  if (!named++) for (k = 1; k <= NF; k++) { column[$k] = k; names[k] = $k }
  if (split(line, was, "\t") != NF) differ("the row", line, $0)
  for (k = 1; k <= NF; k++)
    if (names[k] ~ /^(size|beta|delta|field|slices|psi)$/ ? was[k] "" != $k "" : !is_close(was[k], $k, error_of(names[k], was)))
      differ(names[k], was[k], $k)
}
