# shellcheck shell=bash
# Curves in the temperature, against exact ones.

# scan TEMPERATURES SEED OPTION...: the table of runs at those temperatures.
scan() {
  local t seed=$(($2 * 100))
  for t in $1; do xy-sim --temperature "$t" --seed $((++seed)) "${@:3}" | xy-obs --blocks 50; done 2>/dev/null
}

# geometric FIRST LAST FACTOR
geometric() { awk "BEGIN { for (t = $1; t < $2 * 1.001; t *= $3) printf \"%.5g \", t }"; }

# fermion_pulls SITES FIELD: of a table of curves, against the open XY chain.
fermion_pulls() {
  xy-table --no-samples --columns 'temperature, total_energy, total_energy_err, specific_heat, specific_heat_err, entropy,
    entropy_err, free_energy, free_energy_err, chi3, chi3_err, m3, m3_err' | rows | awk -v n="$1" -v h="$2" '{
      split("", x)
      for (k = 1; k <= n; k++) {
        y = -(cos(3.141592653589793 * k / (n + 1)) + h) / 2 / $1; t = 1 - 2 / (exp(2 * y) + 1)
        x[1] -= $1 * y * t; x[2] += y * y * (1 - t * t); x[4] -= $1 * log(exp(y) + exp(-y)); x[5] += (1 - t * t) / 4 / $1; x[6] -= t / 2
      }
      x[3] = (x[1] - x[4]) / $1
      for (k = 1; k <= 5 + (h != 0); k++) print k, $1, ($(2 * k) - x[k] / n) / $(2 * k + 1)
    }'
}

# widths_hold CURVES: each curve's pulls have a width from 0.7 to 1.2.
widths_hold() {
  awk -v curves="$1" '{ n[$1]++; sum[$1] += $3; squares[$1] += $3 ^ 2 } END {
    for (k = 1; k <= curves; k++) { width = sqrt(squares[k] / n[k]); print k, sum[k] / n[k], width; bad += !(width > 0.7 && width < 1.2) }
    exit bad }'
}

free_fermions_agree() {
  local seed
  for seed in {1..25}; do
    scan "$(geometric 0.1 5 1.35)" "$seed" --lattice chain --size 16 --open x --field3 "$1" --sweeps "$2" |
      xy-fit thermal --temperature 0.12,0.2,0.33,0.55,1,2,4 | fermion_pulls 16 "$1"
  done >pulls
  widths_hold "$3" <pulls
}

test_the_curves_are_those_of_free_fermions() { free_fermions_agree 0 1e4 5; } # slow
test_the_curves_are_those_of_free_fermions_in_a_field() { free_fermions_agree 0.6 3000 6; } # long

# at FILE TEMPERATURE CURVE EXPECTED LARGEST_ERROR [ALLOWANCE]
at() {
  holds "$(cell "$1" "$2" "$3_err") < $5"
  near "$(cell "$1" "$2" "$3")" "$4" "4 * $(cell "$1" "$2" "$3_err") + ${6:-0}"
}

test_the_entropy_counts_the_ground_states() {
  scan "$(geometric 0.1 6 1.4)" 1 --lattice ladder --size 8 --coupling 2 --delta 1 --sweeps 4e4 | xy-fit thermal >gapped
  at gapped 0.1 entropy 0 0.02
  scan "$(geometric 0.06 4 1.4)" 2 --lattice chain --size 5 --sweeps 1e5 | xy-fit thermal >ring
  at ring 0.06 entropy "log(2) / 5" 0.02
}

# Loops in a field B measure no specific heat, so that too comes from the energies.
test_a_field_in_the_plane_has_its_curves() { # slow
  local step
  for step in {0..20}; do
    "$BUILD_DIR/tests/diagonalize" 6 1 1 - 0.5 "$(awk "BEGIN { print $step / 10 + 1e-9 }")" 0.5 0.5 <<<"0 0 1 0 0 1" |
      awk '$1 == "energy" { energy = $2 } $1 == "phi1" { phi1 = $2 } END { print energy - 0.5 * phi1 }'
  done >energies
  scan "$(geometric 0.25 6 1.4)" 3 --lattice chain --size 6 --field 0.5 --delta 0.5 --sweeps 1e5 | xy-fit thermal --temperature 0.5,1 >curves
  at curves 0.5 entropy "$(awk '{ sum += $1 * (NR == 1 || NR == 21 ? 1 : NR % 2 ? 2 : 4) } END { print log(2) + 2 * $1 - sum / 30 }' energies)" 0.003
  at curves 1 specific_heat "$(awk 'NR == 10 { hot = $1 } NR == 12 { print (hot - $1) / 0.2 }' energies)" 0.005 0.001
}

# onsager_entropy TEMPERATURE: per site, of spin 1/2 with Jz = -1.
onsager_entropy() {
  awk -v t="$1" 'function ln_z(beta,   e, c, kappa, k, sum) { e = exp(beta / 2); c = (e + 1 / e) / 2; kappa = (e - 1 / e) / c ^ 2
      for (k = 0.5; k < 4000; k++) sum += log((1 + sqrt(1 - (kappa * sin(k * 1.5707963268 / 4000)) ^ 2)) / 2)
      return log(2 * c) + sum / 8000 }
    BEGIN { printf "%.9f", ln_z(1 / t) - (ln_z(1 / t + 1e-4) - ln_z(1 / t - 1e-4)) / 2e-4 / t }'
}

# The box has two ordered states, and at T_c an energy that is lower by 0.156/L (Ferdinand and Fisher).
test_the_entropy_is_onsagers_through_the_transition() { # slow
  local t
  scan "0.35 0.42 0.48 0.52 0.545 0.57 0.595 0.62 0.66 0.72 0.85 1.1 1.6 3" 3 --size 24 --jz -1 --sweeps 300 >runs
  xy-fit thermal --temperature 0.4,0.5,0.5673,0.75,1.2 runs >curves
  for t in 0.4 0.5; do at curves $t entropy "$(onsager_entropy $t) + log(2) / 576" 0.003; done
  for t in 0.75 1.2; do at curves $t entropy "$(onsager_entropy $t)" 0.003; done
  at curves 0.5673 entropy "$(onsager_entropy 0.5673) - 0.156 / 24 / 0.5673 + 0.64 / 576" 0.004 0.001
}

test_disorder_has_the_entropy_of_the_sites_that_are_left() { # slow
  # So hot that the bonds hardly matter, half of the sites are free spins.
  scan "$(geometric 4 64 1.6)" 4 --lattice chain --size 64 --dilution 0.5 --field3 8 --chains 50 --sweeps 60 >runs
  xy-fit thermal --temperature 8 runs >curves
  at curves 8 m3 "0.2310586 / 2" 0.004 0.001
  at curves 8 entropy "0.5822031 / 2" 0.01 0.001
}

test_a_hole_in_the_temperatures_has_no_values_and_is_named() {
  scan "0.1 0.13 0.17 1 1.5 2.5 5" 5 --lattice chain --size 16 --sweeps 4000 >runs
  warns "0.17 and 1 are too far apart.*add runs at T = 0.2" xy-fit thermal --temperature 0.12,0.5,2 runs
  [[ $(cell warned.out 0.5 total_energy) == NaN && $(cell warned.out 0.12 entropy) == NaN ]]
  holds "$(cell warned.out 0.12 total_energy) < -0.3 && $(cell warned.out 2 entropy) > 0.6"
  scan "0.1 0.13 0.17 0.22 0.3" 6 --lattice chain --size 16 --sweeps 4000 >cold
  warns "no temperature is above 0.3" xy-fit thermal --temperature 0.2 cold
  [[ $(cell warned.out 0.2 entropy) == NaN ]]
  warns "no values at T = 0.01" xy-fit thermal --temperature 0.01,0.2 cold
  refuses 1 "T = 0.3 is there twice" xy-fit thermal cold cold
  refuses 1 "needs energies with errors at 3" xy-fit thermal <(scan "1 2" 7 --size 4 --sweeps 4000)
  refuses 1 "needs continuous time" xy-fit thermal <(scan "1 2 3 4" 8 --size 4 --slices 8 --sweeps 4000)
}

test_two_lines_of_a_run_list_give_the_curves_and_their_figure() {
  printf '%s\n' "role lattice size temperature sweeps" "thermal chain 8+16 0.25:4:*2 4000" >list.tsv
  xy-study list.tsv >log 2>&1
  lacks '[Ww]arning' log
  [[ -s list/figures/thermal.png && $(rows list/results/thermal.tsv | wc -l) == 202 ]]
  [[ $(xy-table list/results/runs.tsv --where 'cells == 8' --columns temperature | rows | xargs) == "0.25 0.5 1 2 4" ]]
}
