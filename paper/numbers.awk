# Every number of the report, and the rows of each table, as \N{name}.

function define(name, text) {
  print "\\Define{" name "}{" text "}"
}

function math(text) { return text ~ /NaN/ ? "" : "$" text "$" }
function fixed(value, decimals) { return sprintf("%." decimals "f", value) }

function measured(t, row, column, error_column, scale) {
  if (cell(t, row, column) == "NaN") return "NaN"
  scale = scale ? scale : 1
  return bracketed(scale * cell(t, row, column), scale * cell(t, row, error_column ? error_column : column "_err"))
}

function published(row, scale) { return as_published(comparison, row, scale ? scale : 1) }
function chi2(t, row) { return fixed(cell(t, row, "chi2"), 1) "/" cell(t, row, "dof") }

function compared(quantity, column, key, row) {
  for (row = 1; row <= rows[comparison]; row++)
    if (cell(comparison, row, "quantity") == quantity && cell(comparison, row, column) == key) return row
  return 0
}

# The published value and the pull, as two cells.
function versus(quantity, column, key, scale, row) {
  row = compared(quantity, column, key)
  return row ? math(published(row, scale)) " & " math(fixed(cell(comparison, row, "pull"), 1)) : " & "
}

function moments_table(t, row, size, text, worst, ratio) {
  t = named["moments"]
  for (row = 1; row <= rows[t]; row++) {
    size = cell(t, row, "size")
    text = text size " & " math(measured(t, row, "mean")) " & " versus("mean", "size", size) " & " \
      math(fixed(cell(t, row, "mean_theory"), 5)) " & " math(measured(t, row, "variance", "", 1e6)) " & " \
      versus("variance", "size", size, 1e6) " & " math(fixed(1e6 * cell(t, row, "variance_theory"), 2)) " \\\\\n"
    ratio = cell(t, row, "variance_err") / cell(t, row, "variance")
    if (ratio > worst) worst = ratio
  }
  define("moments", text)
  define("worst variance", fixed(100 * worst, 1))
  define("smallest size", cell(t, 1, "size"))
  define("largest size", cell(t, rows[t], "size"))
  define("sweeps small", sprintf("%g", cell(t, 1, "sweeps") / 1e6))
  define("sweeps large", cell(t, rows[t], "sweeps"))
  define("tail systematic", fixed(100 * abs(cell(t, 1, "variance_sys")) / cell(t, 1, "variance"), 2))
  define("variance small", measured(t, 1, "variance", "", 1e6))
  define("deep variance small", measured(t, 1, "deep_variance", "", 1e6))
  define("outside small", measured(t, 1, "outside"))
  define("variance large", measured(t, rows[t], "variance", "", 1e6))
  define("published variance large", published(compared("variance", "size", "64"), 1e6))
}

function potential_table(t, row, psi, text, worst, printed) {
  t = named["u0"]
  for (row = 1; row <= rows[t]; row++) {
    psi = cell(t, row, "psi")
    printed = cell(comparison, compared("u0_theory", "psi", psi), "published")
    text = text psi " & " math(measured(t, row, "u0")) " & " fixed(cell(t, row, "systematic"), 3) " & " chi2(t, row) " & " \
      versus("u0", "psi", psi) " & " math(fixed(cell(t, row, "u0_theory"), 4)) " & " math(printed) " \\\\\n"
    if (abs(printed - cell(t, row, "u0_theory")) > worst) worst = abs(printed - cell(t, row, "u0_theory"))
  }
  define("u0", text)
  define("u0 theory offset", fixed(worst, 3))
  define("u0 pull", fixed(largest(t, "pull"), 1))
}

function largest(t, column, row, most) {
  for (row = 1; row <= rows[t]; row++)
    if (abs(cell(t, row, column)) > most) most = abs(cell(t, row, column))
  return most
}

function field_table(t, row, text) {
  t = named["field"]
  for (row = 1; row <= rows[t]; row++)
    text = text cell(t, row, "size") " & " cell(t, row, "field") " & " math(measured(t, row, "phi1")) " & " \
      versus("phi1", "field", cell(t, row, "field")) " & " math(fixed(cell(t, row, "phi1_theory"), 5)) " \\\\\n"
  define("field", text)
  define("tau field", fixed(cell(t, 1, "tau"), 2))
}

function constants_table(t, row, key, labels, text) {
  t = named["constants"]
  labels["alpha1"] = "$\\alpha_1$"; labels["alpha2"] = "$\\alpha_2$"
  labels["k0_potential"] = "$k_0$ from $U_1$"; labels["k0_field"] = "$k_0$ from $\\langle\\Phi_1\\rangle(B)$"
  labels["k0_variance"] = "$k_0$ from the variance"
  labels["magnetization"] = "$\\mathcal M$"; labels["stiffness"] = "$\\rho$"; labels["velocity"] = "$c$"
  for (row = 1; row <= rows[t]; row++) {
    key = cell(t, row, "parameter")
    define(key, measured(t, row, "value", "error"))
    if (compared(key, "size", "NaN")) define("published " key, published(compared(key, "size", "NaN")))
    text = text labels[key] " & " math(measured(t, row, "value", "error")) " & " chi2(t, row) " & " \
      fixed(cell(t, row, "p_value"), 2) " & " versus(key, "size", "NaN") " \\\\\n"
  }
  define("constants", text)
  define("k0 spread", fixed(most_apart(t, "k0_potential k0_field k0_variance"), 1))
}

function most_apart(t, names, list, i, j, apart, most) {
  split(names, list, " ")
  for (i = 1; i in list; i++)
    for (j = 1; j < i; j++) {
      apart = abs(pull(result(t, list[i], "value"), result(t, list[i], "error"), result(t, list[j], "value"), result(t, list[j], "error")))
      if (apart > most) most = apart
    }
  return most
}

# The fits of the moments with other numbers of terms.
function variants(t, row) {
  t = named["candidates-moments"]
  for (row = 1; row <= rows[t]; row++)
    if (cell(t, row, "min_size") == cell(t, 1, "min_size"))
      define(cell(t, row, "parameter") " with " cell(t, row, "terms"), measured(t, row, "value", "error"))
  t = named["one-term-moments"]
  define("alpha2 with 1", measured(t, find(t, "parameter", "alpha2"), "value", "error"))
}

function agreement(row, count, sum, most, offset, worst) {
  for (row = 1; row <= rows[comparison]; row++) {
    offset = abs(cell(comparison, row, "published") / cell(comparison, row, "ours") - 1)
    if (cell(comparison, row, "quantity") == "variance_theory" && offset > worst) worst = offset
    if (cell(comparison, row, "quantity") ~ /theory/ || cell(comparison, row, "pull") == "NaN") continue
    count++
    sum += cell(comparison, row, "pull") ^ 2
    if (abs(cell(comparison, row, "pull")) > most) most = abs(cell(comparison, row, "pull"))
  }
  define("compared", count)
  define("rms pull", fixed(sqrt(sum / count), 2))
  define("largest pull", fixed(most, 1))
  define("variance theory offset", fixed(100 * worst, 2))
}

function checks(t, row, text) {
  t = named["pulls"]
  for (row = 1; row <= rows[t]; row++) define("pull " cell(t, row, "quantity"), measured(t, row, "width"))
  define("pull seeds", cell(t, 1, "seeds"))
  define("pull sweeps", note[t, "sweeps"])
  t = named["reweighting"]
  for (row = 1; row <= rows[t]; row++)
    text = text cell(t, row, "field") " & " math(measured(t, row, "reweighted")) " & " math(measured(t, row, "direct")) " & " \
      math(fixed(cell(t, row, "pull"), 1)) " & " fixed(cell(t, row, "effective_share"), 2) " \\\\\n"
  define("reweighting", text)
  define("reweighting size", cell(t, 1, "size"))
  t = named["trotter"]
  define("trotter size", cell(t, 1, "size"))
  define("trotter slope", bracketed(note[t, "slope"], note[t, "slope-err"]))
  define("tau chi1", fixed(cell(named["observables"], 1, "chi1_tau"), 2))
  define("tau energy", fixed(cell(named["observables"], 1, "energy_tau"), 1))
  t = named["fit-constants"]
  define("winding exponent", measured(t, find(t, "parameter", "winding_exponent"), "value", "error"))
}

function theory_numbers(t, beta1, beta2, used, k0) {
  t = theory("shape")
  for (k = 0; k <= 2; k++) define("beta" k, sprintf("%.7g", cell(t, k + 1, "beta")))
  beta1 = cell(t, 2, "beta"); beta2 = cell(t, 3, "beta")
  define("second order", fixed(beta1 ^ 2 / 8, 5))
  define("second order printed", fixed(beta1 ^ 2 / 8 - (beta2 / 2 + beta1 ^ 2 / 4) / 2, 5))
  split(note[named["fit-moments"], "constants"], used, " ")
  define("inputs", "\\mathcal M = " used[2] ",\\ \\rho = " used[4] ",\\ c = " used[6])
  define("whose inputs", note[named["fit-moments"], "command"] ~ /--magnetization/ ? "our own values" : "the values of the paper")
  # The terms in epsilon^3 of <Phi^2>, which the formula for chi_1 lacks, as a shift of M.
  t = named["constants"]
  define("chi1 bias", fixed((result(t, "alpha1", "value") + result(t, "alpha2", "value") / (2 * used[2])) * \
    (used[6] / used[4] / cell(named["observables"], 1, "size")) ^ 3, 5))
  define("constants size", cell(named["observables"], 1, "size"))
  k0 = compared("k0_potential", "size", "NaN")
  define("alpha2 from published", bracketed(used[2] ^ 2 * (beta1 * beta2 / 2 + cell(comparison, k0, "published") - \
    1 / (64 * atan2(0, -1) ^ 2)), used[2] ^ 2 * cell(comparison, k0, "published_err")))
}

BEGIN {
  print "% Made from the tables in results/ by paper/numbers.awk."
  comparison = named["comparison"]
  moments_table(); potential_table(); field_table(); constants_table()
  variants(); agreement(); checks(); theory_numbers()
}
