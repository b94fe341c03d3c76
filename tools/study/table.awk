# What the scripts over tables share. Every input is loaded as table number t = 1, 2, ...:
# cell(t, row, column), rows[t], note[t, key], and named[its file name] = t.

function load(command, line, count, words, columns, k, t) {
  rows[t = ++tables] = -1
  while ((command | getline line) > 0) {
    if (line ~ /^# [a-z-]+: /) {
      k = index(line, ":")
      note[t, substr(line, 3, k - 3)] = substr(line, k + 2)
    } else if (line !~ /^#/ && line != "") {
      count = split(line, words, "\t")
      for (k = 1; k <= count; k++)
        if (rows[t] < 0) columns[k] = words[k]
        else if (columns[k] !~ /_jk/) cells[t, rows[t] + 1, columns[k]] = words[k]
      rows[t]++
    }
  }
  if (close(command) || rows[t] < 0) stop("failed: " command)
  if ((t, "warning") in note) warnings[++warning_count] = note[t, "warning"]
  return t
}

function stop(reason) {
  print reason >"/dev/stderr"
  exit 1
}

function cell(t, row, column) {
  return (t, row, column) in cells ? cells[t, row, column] : "NaN"
}

# Several cells of a row, with tabs between them.
function pick(t, row, columns, names, count, k, text) {
  count = split(columns, names, " ")
  for (k = 1; k <= count; k++) text = text (k > 1 ? "\t" : "") cell(t, row, names[k])
  return text
}

function find(t, column, value, row) {
  for (row = 1; row <= rows[t]; row++)
    if (cells[t, row, column] == value) return row
  return 0
}

# A column of the row of a fit, or of xy-obs, that has this name.
function result(t, label, column) {
  return cell(t, find(t, (t, 1, "parameter") in cells ? "parameter" : "observable", label), column)
}

function theory(arguments) {
  return load(eft " " arguments " " inputs)
}

function pull(a, a_error, b, b_error) {
  return (a b a_error b_error) ~ /NaN/ ? "NaN" : sprintf("%.2f", (a - b) / sqrt(a_error ^ 2 + b_error ^ 2))
}

function emit(row) {
  output[++output_rows] = row
}

# Prints the emitted rows as a table with these columns.
function finish(columns, k, command, sum, seen) {
  print "# xy-table: 1\n# command: tools/study/tables/" name ".awk" (inputs ~ /-/ ? " with " inputs : "")
  for (k = 1; k <= files; k++) {
    command = "cksum <" ARGV[k]
    command | getline sum
    close(command)
    print "# input: cksum " substr(sum, 1, index(sum, " ") - 1)
  }
  for (k = 1; k <= warning_count; k++)
    if (!seen[warnings[k]]++) print "# warning: " warnings[k]
  gsub(/ +/, "\t", columns)
  print notes "# rows: " output_rows + 0 "\n" columns
  for (k = 1; k <= output_rows; k++) print output[k]
}

function abs(x) {
  return x < 0 ? -x : x + 0
}

# 0.46205(3): the error to two digits if they are below 30, and to one otherwise.
function bracketed(value, error, decimals) {
  if (error ~ /NaN/ || error + 0 <= 0) return value
  decimals = 101 - int(log(error) / log(10) + 100.000001)
  return with_decimals(value, error, decimals - (error * 10 ^ decimals >= 29.5))
}

function with_decimals(value, error, decimals) {
  if (decimals < 0) decimals = 0
  return sprintf("%." decimals "f(%.0f)", value, error * 10 ^ decimals)
}

# A row of comparison.tsv's published value, with the digits that the paper gives.
function as_published(t, row, scale, value, decimals) {
  value = cell(t, row, "published")
  match(value, /\.[0-9]*/)
  decimals = (RSTART ? RLENGTH - 1 : 0) - (match(value, /e/) ? substr(value, RSTART + 1) : 0)
  return with_decimals(scale * value, scale * cell(t, row, "published_err"), decimals - int(log(scale) / log(10) + 0.5))
}

BEGIN {
  for (files = 0; files + 1 < ARGC; files++) {
    file_name = ARGV[files + 1]
    sub(/.*\//, "", file_name)
    sub(/\.tsv$/, "", file_name)
    named[file_name] = load("cat " ARGV[files + 1])
  }
}
