# shellcheck shell=bash
# xy-fit formula, against closed forms and certified values.

lines() { printf '%s\n' "$@"; }
close() { near "$(cell "$1" "$2" "$3") / ($4)" 1 "$5"; }

# noisy SEED COUNT EXPRESSION: x y y_err, with y an expression of awk in x.
noisy() {
  awk -v count="$2" "BEGIN { srand($1); print \"x y y_err\"
    for (x = 1; x <= count; x++) { error = 0.05 + 0.1 * rand()
      printf \"%d %.8f %.8f\\n\", x, $3 + error * sqrt(-2 * log(1 - rand())) * cos(6.283185307 * rand()), error } }"
}

test_a_line_is_that_of_the_normal_equations() {
  local seed a a_err b b_err chi2
  for seed in 1 2 3 4 5; do
    noisy $seed $((3 * seed * seed)) "$seed - 2 / x" >table
    xy-fit formula 'y = a + b/x' table >fit
    read -r a a_err b b_err chi2 < <(awk 'NR > 1 { w = 1 / $3 ^ 2; u = 1 / $1; s += w; x += w * u; y += w * $2; xx += w * u * u; xy += w * u * $2; yy += w * $2 ^ 2 }
      END { d = s * xx - x * x; a = (xx * y - x * xy) / d; b = (s * xy - x * y) / d
        printf "%.12g %.12g %.12g %.12g %.12g\n", a, sqrt(xx / d), b, sqrt(s / d), yy - a * y - b * xy }' table)
    close fit a value "$a" 1e-8
    close fit b value "$b" 1e-8
    close fit a error "$a_err" 1e-5
    close fit b error "$b_err" 1e-5
    close fit a chi2 "$chi2" 1e-4
    [[ $(cell fit b dof) == $((3 * seed * seed - 2)) ]]
  done
  lines 'y y_err' '1 1' '2 1' '6 1' | xy-fit formula 'y = a' >fit 2>/dev/null
  close fit a p_value "exp(-7)" 0.01
}

# The certified errors are the parabola's. Where a remark says that chi2 is none, the profile's are larger.
test_nists_certified_values_are_met_from_both_starts() { # slow
  local certified=$ROOT/tests/reference/nist-certified.tsv set start formula scatter
  for set in $(xy-table "$certified" --by set --format '[set]'); do
    xy-table "$certified" --where "set == '$set'" >own
    formula=$(rows own | cut -f 8 | head -n 1)
    xy-table "$ROOT/tests/reference/nist-data.tsv" --where "set == '$set'" >data
    scatter=$(xy-table own --summary --format "[sqrt(squares / ($(rows data | wc -l) - count()))]")
    for start in far near; do
      xy-table data --set "y_err = $scatter" | xy-fit formula "y = $formula" --start "$(xy-table own --format "[parameter]=[$start]" | paste -s -d ,)" >fit
      xy-table fit --join own --on parameter --as its_% \
        --set "is_curved = $(comment fit remark: | wc -l), ratio = error / its_certified_err" --check \
        'abs(abs(value / its_certified) - 1) < 1e-6 && abs(chi2 / dof - 1) < 1e-4 &&
          (abs(ratio - 1) < 1e-4 || is_curved && ratio > 1.2 && ratio < 2)' >/dev/null || fail "$set from $start"
    done
  done
}

test_a_nonlinear_fit_needs_no_start_and_has_pulls_of_width_1() { # slow
  local seed
  for seed in {1..100}; do noisy "$seed" 20 "3 - 8 * exp(-x / 4)" | xy-table --set "set = $seed"; done |
    xy-fit formula 'y = limit + a * exp(-x / xi)' --by set >fit 2>/dev/null
  xy-table fit --where 'parameter == "xi"' --format '[pull(value, error, 4, 0)]' | have_width_1
  near "$(xy-table fit --summary --format '[mean(p_value)]')" 0.5 0.1
}

# The rows of one run share most of their noise, so that their difference is far sharper than they are.
test_samples_give_the_correlations_and_their_few_blocks_are_allowed_for() { # slow
  awk -v seed=3 -v beta=40 -v steps=20 -v count=300 -v blocks=16 -v noise=1e-3 -v second=3 -v share=0 -f "$ROOT/tests/pipeline/planted.awk" |
    xy-table --samples --where 'time < 11' >table
  xy-fit formula 's1 = w * (exp(-gap * time) + exp(-gap * (beta - time)))' --start w=1,gap=1 --by kx table >fit 2>/dev/null
  xy-table fit --where 'parameter == "gap"' --format '[pull(value, error, 0.5, 0)]' | have_width_1
  near "$(xy-table fit --summary --format '[mean(p_value)]')" 0.5 0.06
}

test_it_is_the_model_trotter_on_the_tables_of_runs() {
  local slices
  for slices in 16 24 32 48; do xy-sim --size 4 --slices $slices --sweeps 5000 | xy-obs --samples; done >runs
  xy-fit trotter runs >model
  xy-fit formula 'energy = limit + slope / slices^2' runs >own
  close own limit value "$(cell model energy value)" 1e-7
  close own limit error "$(cell model energy error)" 1e-3
  close own limit p_value "$(cell model energy p_value)" 0.01
}

test_errors_on_the_right_side_and_of_an_expression_count() {
  lines 'x x_err y y_err' '1 0.2 2 0.3' '2 0.2 4 0.3' '4 0.2 8 0.3' >table
  xy-fit formula 'y = a * x' table >fit
  close fit a error "0.5 / sqrt(21)" 1e-4
  xy-fit formula 'log(y) = a + log(2^(row - 1))' table >fit
  close fit a error "0.3 / sqrt(84)" 1e-4
  lines 'y y_err y_sys' '1 0.1 0.5' '1 0.1 0.5' | xy-fit formula 'y = a' >fit
  close fit a error "sqrt(0.255)" 1e-4
  close fit a systematic 0.5 1e-2
}

test_the_curve_and_the_residuals_are_the_fits() {
  noisy 1 8 "1 + 2 * x" >table
  xy-fit formula 'y = a + b * x' table >fit
  xy-fit formula 'y = a + b * x' --curve --range 0:10 table >curve
  close curve 0 y "$(cell fit a value)" 1e-7
  close curve 0 y_err "$(cell fit a error)" 1e-4
  close curve 10 y "$(cell fit a value) + 10 * $(cell fit b value)" 1e-7
  near "$(xy-fit formula 'y = a + b * x' --residuals table | xy-table --summary --format '[sum(pull^2) / max(x) * 8]')" "$(cell fit a chi2)" 0.05
  xy-fit formula 'y = a + b * x' --curve table | xy-plot -x x -y y --curve - table -o both.svg
  (($(wc -c <both.svg) > $(xy-plot -x x -y y table --type svg | wc -c) + 500))
}

test_what_the_data_do_not_fix_is_named() {
  noisy 1 10 "2 + 0 * x" >table
  refuses 1 "parameters a, b undetermined" xy-fit formula 'y = a + b + c * x' table
  refuses 1 "parameter b undetermined" xy-fit formula 'y = a + if(x > 99, b, 0)' table
  refuses 1 "does not converge|undetermined" xy-fit formula 'y = 3 + exp(a)' table
  refuses 1 "not finite" xy-fit formula 'y = sqrt(-a^2 - x)' table
  remarks "as good with a = " xy-fit formula 'y = a^2' table
  warns "do not bound the parameter s" xy-fit formula 'y = tanh(s * x)' --start s=1 <(lines 'x y y_err' '1 0.9 0.1' '2 1 0.1' '3 1 0.1')
  [[ $(cell warned.out s error) == NaN ]]
  warns "fit is poor" xy-fit formula 'y = a * x' table
  refuses 1 "too few points: 2 for 2" xy-fit formula 'y = a + b * x' <(head -n 3 table)
}

test_bad_formulas_and_rows_are_named() {
  noisy 1 5 x >table
  refuses 2 "needs 'Y = EXPRESSION'" xy-fit formula table
  refuses 1 "no column 'z'" xy-fit formula 'z = a * x' table
  refuses 1 "no parameter" xy-fit formula 'y = pi * x' table
  refuses 1 "a and A would be one" xy-fit formula 'y = a * x + A' table
  refuses 1 "x is a column" xy-fit formula 'y = a * x' --start x=1 table
  refuses 1 "b is no parameter" xy-fit formula 'y = a * x' --start b=1 table
  refuses 1 "only in arithmetic" xy-fit formula 'y = mean(a * x)' table
  refuses 1 "line 3: its error is 0" xy-fit formula 'y = a * x' <(sed '3s/ [^ ]*$/ 0/' table)
  warns "line 3 is left out, since it has no finite x" xy-fit formula 'y = a * x' <(sed '3s/^2/NaN/' table)
  refuses 2 "takes no --start" xy-fit gap --start a=1 table
}
