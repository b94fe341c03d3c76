# Reads a run list and writes the study's plan as make variables, and its chains as a table.
# Every word is checked here, before it reaches make or the shell.

function refuse(reason) {
  printf "%s: %s%s\n", ENVIRON["LIST"], ended ? "" : "line " NR ": ", reason >"/dev/stderr"
  failed = 1
  exit 1
}

function number(column, whole, least, text) {
  text = $(place[column])
  if (text !~ /^([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/ || text + 0 < least ||
      (whole && text + 0 != int(text + 0)))
    refuse(column " must be a " (whole ? "whole " : "") "number of at least " least ", not '" text "'")
  return column == "seed" ? text : sprintf(whole ? "%.0f" : "%.12g", text)
}

function max(a, b) { return a + 0 > b + 0 ? a + 0 : b + 0 }
function min(a, b) { return a + 0 < b + 0 ? a + 0 : b + 0 }

function read_header(k, columns, count) {
  for (k = 1; k <= NF; k++) place[tolower($k)] = k
  count = split("role size beta field slices sweeps seed", columns, " ")
  for (k = 1; k <= count; k++)
    if (!(columns[k] in place)) refuse("the header lacks the column " columns[k])
  width = NF
}

function check_run(r, chain) {
  if (role[r] !~ /^(moments|field|constants|example|reweight|trotter)$/)
    refuse("the role must be moments, field, constants, example, reweight or trotter")
  if (role[r] ~ /field|reweight/ && field[r] + 0 == 0) refuse("a " role[r] " run needs a field")
  if (role[r] ~ /constants|example|trotter/ && field[r] + 0 != 0) refuse("a " role[r] " run needs field 0")
  if (role[r] == "example" && count["example"]) refuse("there can be only one example run")
  if (slices[r] + 0 && size[r] % 2) refuse("slices need an even size")
  chain = size[r] " " beta[r] " " field[r] " " slices[r] " " seed[r]
  if (chain in line_of) refuse("repeats the chain of line " line_of[chain] "; change the seed")
  line_of[chain] = NR
}

function read_run(r, volume) {
  if (NF != width) refuse(NF " values under " width " column names")
  role[r] = $(place["role"])
  size[r] = number("size", 1, 2)
  beta[r] = $(place["beta"]) == "-" ? "" : number("beta", 0, 1e-9)
  field[r] = number("field", 0, 0)
  slices[r] = number("slices", 1, 0)
  sweeps[r] = number("sweeps", 1, 16)
  sweeps[r] = sprintf("%.0f", max(sweeps[r] * scale, min(sweeps[r], role[r] == "field" ? 100 : 1500)))
  seed[r] = number("seed", 1, 0)
  check_run(r)
  name[r] = "L" size[r] (beta[r] == "" ? "" : "-beta" beta[r]) "-B" field[r] \
    (slices[r] + 0 ? "-N" slices[r] : "") "-n" sweeps[r] "-seed" seed[r]
  member[role[r], ++count[role[r]]] = r
  # A rough cost, for the time left and for Slurm's requests.
  volume = size[r] ^ 2 * ((beta[r] == "" ? size[r] : beta[r]) * (1 + field[r]) + 1)
  seconds[r] = (sweeps[r] + 200) * (volume + 150) * (slices[r] + 0 ? 60e-9 : 11e-9) + 0.05
  megabytes[r] = int(volume * 64e-6) + 64
}

# Sorts order[1..n] by a key, keeping ties in place.
function sort_by(order, n, key, sign, i, j, moved) {
  for (i = 2; i <= n; i++)
    for (j = i; j > 1 && sign * key[order[j]] < sign * key[order[j - 1]]; j--) {
      moved = order[j]; order[j] = order[j - 1]; order[j - 1] = moved
    }
}

# The longest come first, so that the cores finish together.
function print_chains(order, k, r, chain, stream, streams) {
  for (r = 1; r <= runs; r++) order[r] = r
  sort_by(order, runs, seconds, -1)
  print "stream\tseconds\tmegabytes\toptions" >chain_list
  for (k = 1; k <= runs; k++) {
    r = order[k]
    streams = ""
    for (chain = 0; chain < chains + 0; chain++) {
      stream = raw "/" sampler "/" name[r] "/chain" chain ".zst"
      streams = streams " " stream
      printf "%s\t%.2f\t%d\t--size %s%s --field %s --slices %s --sweeps %s --seed %s --chain %d\n", stream,
        seconds[r], megabytes[r], size[r], beta[r] == "" ? "" : " --beta " beta[r], field[r], slices[r],
        sweeps[r], seed[r], chain >chain_list
    }
    print "streams." name[r] " :=" streams "\nSTREAMS +=" streams "\nRUNS += " name[r]
    print "blocks." name[r] " := " int(max(16, min(200, sweeps[r] * chains / 40)))
  }
}

function print_role(which, order, k) {
  for (k = 1; k <= count[which]; k++) order[k] = member[which, k]
  sort_by(order, count[which], size, 1)
  for (k = 1; k <= count[which]; k++) {
    member[which, k] = order[k]
    print toupper(which) "_RUNS += " name[order[k]] "\nROLES += " which ":" name[order[k]]
  }
}

function distinct(which, key, k, seen, n) {
  for (k = 1; k <= count[which]; k++) n += !seen[key[member[which, k]]]++
  return n
}

# Up to five sizes for the curves, denser at the small end.
function print_shown(k, last) {
  for (k = 0; k <= 4 && last < count["moments"]; k++) {
    last = max(last + 1, int(count["moments"] ^ (k / 4) + 0.3))
    print "SHOWN_RUNS += " name[member["moments", last]]
  }
}

function offer(possible, fits, tables, plots, what) {
  if (possible) print "FITS += " fits "\nTABLES += " tables "\nPLOTS += " plots
  else print "SKIPPED += '" what "'\nINCOMPLETE := yes"
  return possible
}

function print_reweighting(example, k, r, fields) {
  example = count["example"] ? member["example", 1] : 0
  for (k = 1; k <= count["reweight"]; k++) {
    r = member["reweight", k]
    if (!example || size[r] != size[example] || beta[r] != beta[example] || slices[r] != slices[example])
      refuse("a reweight run needs an example run of its size, beta and slices")
    fields = fields (k > 1 ? "," : "") field[r]
  }
  print "REWEIGHT_FIELDS := " fields
}

function print_analyses(k, r, shape, any) {
  for (k = 1; k <= count["moments"]; k++)
    if (beta[r = member["moments", k]] == "") member["cubic", ++count["cubic"]] = r
  print_role("cubic")
  for (r = 1; r <= runs; r++) shape[r] = beta[r] / size[r]
  offer(count["moments"], "", "moments curves theory", "distributions effective-potentials scaled-potentials",
    "Table 1 and Figures 3 to 5: they need a moments run.")
  any += offer(distinct("moments", size) >= 2, "moments", "", "variances",
    "alpha1, alpha2 and k0 from the variance: they need moments runs of 2 sizes.")
  any += offer(distinct("cubic", size) >= 3, "potential", "potential u0", "u0 u1",
    "Table 2, Figures 6 and 7 and k0 from U1: they need cubic moments runs of 3 sizes.")
  offer(count["field"], "", "field", "", "Table 3: it needs a field run.")
  any += offer(count["field"] >= 2, "field", "", "", "k0 from the field: it needs 2 field runs.")
  if (count["constants"]) print "TABLES += observables"
  any += offer(count["constants"] >= 3 && distinct("constants", shape) >= 2, "constants", "", "",
    "M, rho and c: they need 3 constants runs, with 2 values of beta/L.")
  offer(count["example"], "", "histogram examples", "configurations histogram",
    "Figures 1 and 2: they need an example run.")
  offer(count["reweight"], "", "reweighting", "", "the check of reweighting: it needs a reweight run.")
  offer(distinct("trotter", slices) >= 2, "", "trotter", "trotter",
    "the approach to continuous time: it needs trotter runs with 2 numbers of slices.")
  print "TABLES += " (any ? "constants " : "") (own ? "" : "comparison pulls")
}

BEGIN {
  split("moments field constants example reweight trotter", roles, " ")
  for (k = 1; k in roles; k++) count[roles[k]] = 0
  count["cubic"] = 0
  if (chains !~ /^[1-9][0-9]*$/ || scale !~ /^[0-9.e-]+$/ || scale + 0 <= 0) {
    ended = 1
    refuse("CHAINS must be a whole number of at least 1, and SCALE a positive number")
  }
}

{
  if (NR == 1) sub(/^\357\273\277/, "")
  sub(/#.*/, "")
  gsub(/\r/, "")
}

NF && !width { read_header(); next }
NF { read_run(++runs) }

END {
  if (failed) exit 1
  ended = 1
  if (!runs) refuse("has no runs")
  print "SAMPLER := " sampler
  print_chains()
  for (k = 1; k in roles; k++) print_role(roles[k])
  print_shown()
  print_reweighting()
  print_analyses()
}
