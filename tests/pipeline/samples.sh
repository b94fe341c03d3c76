# shellcheck shell=bash
# Jackknife samples travel by default, and stay out of sight.

chain() { xy-sim --lattice chain --size 16 --delta 1 --beta 8 --sweeps 3000 --snapshots "$@"; }

# jackknife_of_sum TABLE COLUMN: the error of the column's sum, each row weighted by its number.
jackknife_of_sum() {
  grep -v '^#' "$1" | awk -F '\t' -v name="$2" 'NR == 1 { for (k = 1; k <= NF; k++) if ($k ~ "^" name "_jk[0-9]+$") at[++n] = k; next }
    { for (j = 1; j <= n; j++) sum[j] += (NR - 1) * $at[j] }
    END { for (j = 1; j <= n; j++) mean += sum[j] / n
      for (j = 1; j <= n; j++) squares += (sum[j] - mean) ^ 2
      printf "%.9g\n", sqrt(squares * (n - 1) / n) }'
}

error_of_sum() { xy-table --summary --columns 's = sum(row * c1), s_err' "$@" | xy-table --format '[s_err]'; }

test_a_sum_over_rows_has_the_jackknifes_error_after_any_filters() {
  local seed exact
  for seed in 1 2 3; do
    chain --seed $seed | xy-corr >table
    exact=$(jackknife_of_sum table c1)
    near "$(error_of_sum table) / $exact" 1 1e-3
    near "$(xy-table table --sort r | xy-table --sort x | xy-table --set 'twice = 2 * c1' |
      xy-table --columns 'x, c1 = twice / 2, c1_err' | error_of_sum) / $exact" 1 1e-3
  done
}

test_without_its_samples_a_sum_gets_the_most_that_its_error_can_be() {
  chain -o run.zst
  xy-corr --no-samples run.zst >table
  lacks _jk table
  near "$(error_of_sum table) / $(xy-table table --summary --format '[sum(row * c1_err)]')" 1 1e-4
  holds "$(error_of_sum table) > $(xy-corr run.zst | error_of_sum)"
}

test_samples_follow_all_other_columns_and_are_not_printed() {
  chain -o run.zst
  xy-corr run.zst >with
  xy-corr --no-samples run.zst >without
  diff <(grep -v '^#' with | cut -f 1-11) <(grep -v '^#' without)
  xy-table with --print >printed
  lacks _jk printed
  script -qec 'xy-obs run.zst' /dev/null >terminal
  grep -q '^energy' terminal
  lacks _jk terminal
  script -qec 'xy-obs --samples run.zst' /dev/null | grep value_jk1 >/dev/null
}

# A line through n points with the error e has the error e sqrt(1/n + (t - mean)^2/sum (t - mean)^2) at t.
test_the_parameters_of_one_fit_keep_their_correlation() {
  local t
  awk 'BEGIN { print "t y y_err"; for (k = 0; k < 9; k++) print 10 + k, 3 * k + k % 2 / 10, 0.1 }' | xy-fit formula 'y = a + b * t' >fit
  for t in 0 14 17; do
    near "$(xy-table fit --wide --columns "y = a + b * $t, y_err" | xy-table --format '[y_err]') / sqrt(1 / 9 + ($t - 14) ^ 2 / 60)" 0.1 1e-4
  done
}

# The fit is a mean of the three runs' energies, so it stands off each by less than its error.
test_a_fit_stays_correlated_with_its_runs() {
  local seed
  for seed in 1 2 3; do xy-sim --size 4 --sweeps 2e4 --seed $seed | xy-obs; done | xy-table --wide >runs
  xy-fit formula 'energy = e' runs | xy-table --wide --columns 'e, e_err' >fit
  xy-table runs --join fit --set 'd = energy - e' --check 'abs(d_err / sqrt(energy_err^2 - e_err^2) - 1) < 0.05' >/dev/null
}

test_a_thousand_rows_of_one_run_are_fitted() {
  xy-sim --size 32 --beta 2 --sweeps 3000 --snapshots | xy-corr | xy-table --where 'r > 2' >table
  (($(rows table | wc -l) > 1000))
  xy-fit formula 'c1 = c' table >fit 2>/dev/null
  xy-table table --summary --columns 'observable = "c", value = wmean(c1), error' >mean
  near "$(cell fit c value)" "$(cell mean c value)" 1e-6
  near "$(cell fit c error) / $(cell mean c error)" 1 0.05
}

# The square of a Gaussian about 0 scatters by sqrt(2) times its variance.
test_an_error_whose_first_order_vanishes_is_of_the_second() {
  printf '%s\n' 'm m_err' '0 0.2' | xy-table --columns 'a = m^2, a_err, b = m * m, b_err, c = cos(m), c_err' \
    --check 'abs(a_err / 0.0566 - 1) < 0.3 && abs(b_err / 0.0566 - 1) < 0.3 && abs(c_err / 0.0283 - 1) < 0.3' >/dev/null
}
