# shellcheck shell=bash
# A value never stands beside an error that is not its own.

two_sizes() { printf 'size chi chi_err\n8 0.5 0.01\n8 0.7 0.02\n16 0.25 0.02\n' >t.tsv; }

test_a_changed_value_takes_its_error_along() {
  two_sizes
  silent xy-table t.tsv --set 'chi = chi * size, twice = 2 * chi, n = row'
  [[ $(grep -v '^#' silent.out | head -2 | xargs) == 'size chi chi_err twice n twice_err 8 4 0.08 8 1 0.16' ]]
  [[ $(xy-table t.tsv --set 'chi = size' | rows | head -1 | xargs) == '8 8 NaN' ]]
  [[ $(xy-table t.tsv --columns 'y = 1 / chi' | rows | head -1) == 2 ]]
  [[ $(xy-table t.tsv --set 'y = 3 * chi' --columns 'z = y - chi, z_err' | rows | head -1 | xargs) == '1 0.02' ]]
  printf 'parameter value error systematic\nrho 2 0.1 0.05\n' >fit.tsv
  [[ $(xy-table fit.tsv --set 'value = -2 * value' | rows | xargs) == 'rho -4 0.2 0.1' ]]
}

test_an_error_that_the_user_sets_is_left_alone() {
  local items
  two_sizes
  for items in 'chi = chi * size, chi_err = chi_err * size' 'chi_err = chi_err * size, chi = chi * size'; do
    silent xy-table t.tsv --set "$items, y = 2 * chi"
    [[ $(rows silent.out | head -1 | xargs) == '8 4 0.08 8 0.16' ]]
  done
  [[ $(xy-table t.tsv --set 'chi = 8 * chi' --columns 'chi, chi_err = 8 * chi_err' | rows | head -1 | xargs) == '4 0.08' ]]
  warns 'e reads chi_err, which has changed' xy-table t.tsv --set 'chi = chi * size, e = chi_err * size'
}

test_groups_have_counts_scatters_and_weighted_means() {
  two_sizes
  silent xy-table t.tsv --by size --columns 'size, n = count(), w = wmean(chi), w_err, v = wmean(chi, 1), v_err,
    chi = mean(chi), chi_err, std = std(chi), sem = sem(chi), top = max(chi), top_err'
  [[ $(cell silent.out 8 n) == 2 && $(cell silent.out 8 w) == 0.54 && $(cell silent.out 8 v) == 0.6 ]]
  near "$(cell silent.out 8 w_err)" '1 / sqrt(12500)' 1e-12
  near "$(cell silent.out 8 chi_err)" 'sqrt(0.0005) / 2' 1e-12
  near "$(cell silent.out 8 std)" 'sqrt(0.02)' 1e-12
  [[ $(cell silent.out 8 sem) == 0.1 && $(cell silent.out 8 top_err) == 0.02 && $(cell silent.out 16 sem) == NaN ]]
  [[ $(printf 'x e\n1 3\n3 3\nNaN 1\n1 3\n3 3\n' | xy-table --summary --columns 'count(x), w = wmean(x, e), w_err' | rows | xargs) == '4 2 1.5' ]]
  refuses 1 'line 3: wmean needs a positive error' xy-table --summary --columns 'wmean(x, e)' <<<$'x e\n1 1\n2 0'
  refuses 1 'wmean needs a positive error' xy-table t.tsv --summary --columns 'wmean(size)'
}

test_a_joined_number_counts_once() {
  printf 'x\n1\n1\n1\n1\n' >t.tsv
  printf 'unit unit_err\n2 0.2\n' >unit.tsv
  [[ $(xy-table t.tsv --join unit.tsv --summary --columns 'y = mean(x * unit), y_err' | rows | xargs) == '2 0.2' ]]
}

# On the square, the stiffness is (Wx^2 + Wy^2)/(2 beta) in every block.
test_samples_carry_correlations_through_pivots_and_stacks() {
  local seed rest='rest = stiffness - (winding_x2 + winding_y2) / (2 * beta)'
  for seed in 1 2; do xy-sim --size 4 --beta 2 --sweeps 2e4 --seed $seed | xy-obs --samples >$seed.tsv; done
  silent xy-table --wide 1.tsv 2.tsv --set "$rest" --check 'rest_err < 0.05 * stiffness_err'
  xy-table --wide 1.tsv 2.tsv --summary --columns 'apart = sqrt(sum(energy_err^2)) / 2, e = mean(energy), e_err' \
    --check 'abs(e_err / apart - 1) < 1e-9' >/dev/null
  xy-table --wide --samples 1.tsv --set 'energy = 2 * energy, twice = 2 * chi1' |
    xy-table --join <(xy-table --wide --samples 1.tsv) --as 'old_%' --set 'a = energy / old_energy, b = twice / chi1' \
      --check 'a_err < 1e-8 && b_err < 1e-8' >/dev/null
  xy-sim --size 4 --beta 2 --sweeps 2e4 | xy-obs --no-samples >plain.tsv
  remarks 'rest_err is the most that the error can be' xy-table --wide plain.tsv --set "$rest"
  silent xy-table --wide plain.tsv --set 'y = chi1 * chi1 / size'
}

test_the_distance_from_a_long_mean_has_its_error() {
  awk 'BEGIN { print "x x_err"; for (k = 0; k < 20000; k++) print k % 7, 1 }' >t.tsv
  xy-table t.tsv --set 'd = x - mean(x) - sum(x) * 0' --check 'abs(d_err^2 - (1 - 1 / 20000)) < 1e-9' >/dev/null
}
