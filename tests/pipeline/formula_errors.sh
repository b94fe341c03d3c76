# shellcheck shell=bash
# xy-fit formula where the parabola of a plain fit fails: errors in x, curved valleys and narrow minima.
# shellcheck disable=SC2016 # Backticks quote the names of columns.

NORMAL='function normal() { return sqrt(-2 * log(1 - rand())) * cos(6.283185307 * rand()) }'

# Deming's closed form is the least chi2 of a line whose points share their two errors.
test_a_line_with_errors_on_both_sides_is_demings() {
  local seed
  for seed in 1 2 3 4 5; do
    awk "$NORMAL"' BEGIN { srand('$seed'); print "x x_err y y_err"
      for (k = 0; k < 40; k++) printf "%.8f 0.2 %.8f 0.05\n", k / 20 + 0.2 * normal(), 1 - '$seed' * k / 20 + 0.05 * normal() }' >table
    xy-fit formula 'y = a + b * x' table >fit
    near "$(cell fit b value)" "$(awk 'NR > 1 { n++; x += $1; y += $3; xx += $1 ^ 2; xy += $1 * $3; yy += $3 ^ 2 }
      END { xx -= x * x / n; xy -= x * y / n; yy -= y * y / n; d = (0.05 / 0.2) ^ 2
        printf "%.9f", (yy - d * xx + sqrt((yy - d * xx) ^ 2 + 4 * d * xy ^ 2)) / (2 * xy) }' table)" 1e-4
  done
}

test_errors_in_x_leave_the_slope_with_pulls_of_width_1() {
  awk "$NORMAL"' BEGIN { srand(1); print "set x x_err y y_err"
    for (set = 0; set < 150; set++) for (k = 0; k < 60; k++) print set, k / 59 + 0.1 * normal(), 0.1, 2 * k / 59 + 0.02 * normal(), 0.02 }' |
    xy-fit formula 'y = a + b * x' --start a=0,b=1 --by set 2>/dev/null |
    xy-table --where 'parameter == "b"' --format '[pull(value, error, 2, 0)]' | have_width_1
}

test_two_errors_away_the_profile_has_risen_by_4_on_both_sides() {
  local side
  printf '%s\n' 'size y y_err' '6 2.41 0.01' '8 2.35 0.01' '12 2.29 0.01' '16 2.25 0.01' '32 2.18 0.01' '48 2.14 0.01' >table
  xy-fit formula 'y = limit + a / size^w' table >fit
  for side in -2 2; do
    xy-fit formula "y = $(cell fit limit value) + $side * $(cell fit limit error) + a / size^w" table 2>/dev/null |
      xy-table --where 'parameter == "a"' --format "[chi2 - $(cell fit limit chi2)]"
  done | sort -g >rises
  near "$(head -n 1 rises)" 4 0.3
}

test_a_frequency_and_a_narrow_peak_are_found_without_a_start() { # slow
  local seed
  for seed in 1 2 3 4 5 6; do
    awk "$NORMAL"' BEGIN { srand('$seed'); print "x y y_err z z_err"
      for (x = 1; x <= 300; x++)
        print x, 1 + 0.008 * cos(0.47 * '$seed' * x) + 0.01 * normal(), 0.01, 0.2 / (1 + (x - 43.3 * '$seed') ^ 2 / 4) + 0.01 * normal(), 0.01 }' >table
    xy-fit formula 'y = c + a * cos(k * x)' table >fit 2>/dev/null
    near "abs($(cell fit k value))" "0.47 * $seed" 3e-3
    xy-fit formula 'z = a / (1 + (x - place)^2 / width^2)' table >fit 2>/dev/null
    agrees fit place "43.3 * $seed" 0.01
  done
}

test_a_row_at_which_the_formula_is_undefined_is_named() {
  printf '%s\n' 'x y y_err' '-1 0.84 0.01' '0 1 0.01' '1 0.84 0.01' '2 0.45 0.01' >table
  refuses 1 "line 3" xy-fit formula 'y = sin(k * x) / (k * x)' --start k=1 table
}

test_names_with_blanks_and_units_work_in_every_expression_and_output() {
  local t='`Temperature (K)`' m='`Moment (emu)`'
  printf '%s\r\n' 'Temperature (K),Moment (emu),Std. Err.' '2,0.3,0.01' '4,0.15,0.01' '6,0.1,0.01' '12,0.05,0.01' >curie.csv
  [[ $(xy-table curie.csv --where "$t > 5" --sort "$m" --format "[$t * $m] [$t]" | xargs) == '0.6 12 0.6 6' ]]
  xy-table curie.csv --set '`Moment (emu)_err` = `Std. Err.`' >table
  xy-fit formula "$m = c / $t" table >fit
  near "$(cell fit c value)" 0.6 1e-8
  xy-fit formula "$m = c / $t" --residuals table | xy-table --check "$t >= 2" >/dev/null
  xy-fit formula "$m = c / $t" --curve table >curve
  xy-table curve --check "abs($t * $m - 0.6) < 1e-5" >/dev/null
  xy-plot -x "$t" -y "$m" --curve curve table --type svg | grep 'Temperature (K)' >/dev/null
  xy-plot -x 'Temperature (K)' -y 'Moment (emu)' table --type svg | grep 'Moment (emu)' >/dev/null
}

test_ten_thousand_groups_fit_into_a_gigabyte() { # slow
  awk 'BEGIN { print "g y y_err"; for (k = 0; k < 80000; k++) print int(k / 8), int(k / 8) + k % 2, 0.5 }' >table
  (
    ulimit -v 1000000
    xy-fit formula 'y = c' --start c=1 --by g table >fit
  )
  [[ $(xy-table fit --check 'abs(value - g - 0.5) < 1e-6' --summary --format '[count()]') == 10000 ]]
}
