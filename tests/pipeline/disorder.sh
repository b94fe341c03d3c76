# shellcheck shell=bash
# Averages over disorder against free fermions, their errors, and many short chains.

# check_pulls EXACT RUNS NAMES OPTION...
check_pulls() {
  local seed name
  for seed in $(seq "$2"); do xy-sim --lattice chain --open x "${@:4}" --seed "$seed" --jobs 1 | xy-obs; done >runs 2>said
  lacks 'equilibrium|too short' said
  for name in $3; do
    xy-table runs --where "observable == '$name'" --format "[pull(value, error, $(cell "$1" "$name" value), 0)]" | have_width_1 ||
      fail "of $name"
  done
}

# The pieces of m sites: L - m - 1 places have the chance P^2 (1 - P)^m, and the two ends P (1 - P)^m.
test_the_diluted_chain_is_a_sum_over_its_pieces() { # slow
  awk -v n=24 -v beta=3 -v p=0.2 'BEGIN {
    for (m = 1; m <= n; m++) for (k = 1; k <= m; k++) {
      w = (m < n ? (n - m - 1) * p * p + 2 * p : 1) * (1 - p) ^ m / n
      e = -cos(atan2(0, -1) * k / (m + 1)); f = 1 / (exp(beta * e) + 1)
      energy += w * e * f; chi += w * beta * f * (1 - f); heat += w * (beta * e) ^ 2 * f * (1 - f)
    }
    printf "observable\tvalue\nenergy\t%.9f\nchi3\t%.9f\nspecific_heat\t%.9f\n", energy, chi, heat }' >exact
  check_pulls exact 60 "energy chi3 specific_heat" --size 24 --beta 3 --dilution 0.2 --chains 100 --sweeps 32 --warmup 20
  check_pulls exact 30 "energy chi3" --size 24 --beta 3 --dilution 0.2 --chains 40 --sweeps 32 --warmup 50 --sampler directed
}

test_the_random_chain_is_one_of_free_fermions() { # slow
  "$BUILD_DIR/tests/fermions" 12 4 0 0 1 0 200000 >bonds
  check_pulls bonds 60 "total_energy chi3 specific_heat" --size 12 --beta 4 --bond-disorder 1 --chains 100 --sweeps 48 --warmup 20
  "$BUILD_DIR/tests/fermions" 12 4 0.2 0.1 0.5 1 200000 >all
  check_pulls all 40 "total_energy m3 chi3 specific_heat" --size 12 --beta 4 --field3 0.2 --dilution 0.1 --bond-disorder 0.5 \
    --field3-disorder 1 --chains 60 --sweeps 32 --warmup 50
}

# The square of a chain's own mean would take 6% off this specific heat.
test_thousands_of_short_chains_have_no_bias() { # slow
  "$BUILD_DIR/tests/fermions" 8 2 0 0 0.8 0 200000 >exact
  xy-sim --lattice chain --open x --size 8 --beta 2 --bond-disorder 0.8 --chains 5e4 --sweeps 48 --warmup 50 | xy-obs >obs
  same_values obs exact total_energy chi3 specific_heat
  "$BUILD_DIR/tests/fermions" 8 2 0.3 0 0 1 200000 >exact
  xy-sim --lattice chain --open x --size 8 --beta 2 --field3 0.3 --field3-disorder 1 --chains 6000 --sweeps 16 --warmup 20 | xy-obs >obs 2>/dev/null
  same_values obs exact total_energy m3 chi3
}

test_the_two_parts_of_the_error_are_told() { # slow
  run() { xy-sim --size 4 --beta 2 --chains 200 "$@" | xy-obs 2>/dev/null; }
  run --dilution 0.3 --sweeps 1600 >long
  run --dilution 0.3 --sweeps 100 >short
  run --bond-disorder 1e-3 --sweeps 400 >faint
  near "$(cell short energy error_sweeps) / $(cell long energy error_sweeps)" 4 0.6
  near "$(cell short energy error_samples) / $(cell long energy error_samples)" 1 0.25
  holds "$(cell faint energy error_sweeps) > 0.85 * $(cell faint energy error)"
  grep -q "^# remark: .*samples' scatter.*--chains.* energy" long
  grep -q "^# remark: .*sweeps' noise.* energy" faint
}

# Whatever the chains' length, the specific heat is right within its error, or there is none.
test_short_chains_never_bias_a_samples_fluctuations() { # slow
  local sweeps
  "$BUILD_DIR/tests/fermions" 8 2 0 0 0.8 0 200000 >exact
  for sweeps in 6 12 20 28 36 44; do
    xy-sim --lattice chain --open x --size 8 --beta 2 --bond-disorder 0.8 --chains 1e4 --sweeps $sweeps --warmup 50 | xy-obs 2>/dev/null |
      xy-table --where 'observable == "specific_heat"' --check "!(abs(value - $(cell exact specific_heat value)) > 3 * error)" \
        --format '[missing(value)]' 2>/dev/null
  done | xargs | grep -x '1 1 1 . . 0'
}

test_few_samples_a_short_warmup_and_short_chains_are_allowed_for() { # slow
  run() { xy-sim --size 6 --beta 8 --dilution 0.1 "$@" -o run.zst --force; }
  run --sweeps 1000
  warns "one sample" xy-obs run.zst
  run --sweeps 100 --chains 4
  silent xy-hist run.zst
  refuses 1 "more than the 4 samples" xy-obs --blocks 8 run.zst
  run --sweeps 64 --warmup 200 --chains 1000
  xy-obs run.zst >warm
  run --sweeps 64 --warmup 4 --chains 1000
  remarks "not in equilibrium" xy-obs run.zst
  same_values remarked.out warm energy
  run --sweeps 4 --chains 100
  warns "no specific_heat: chains of 4 sweeps are too short" xy-obs run.zst
}

# Each reader's average is the mean of its results for the single samples.
# Of five samples, 2.8693 errors of the mean cover what two do of many.
test_every_reader_averages_whole_chains() { # slow
  local reader chain options
  for options in "--field 0.05" "--redraws 8 --spin 1,1/2" "--field3-disorder 1"; do
    read -r -a options <<<"$options"
    for chain in 0 1 2 3 4; do
      xy-sim --lattice ladder --size 4 --beta 2 --dilution 0.3 --bond-disorder 1 "${options[@]}" --snapshots --sweeps $((2000 + 1000 * chain)) \
        --chain $chain -o $chain.zst --force
    done
    for reader in "xy-obs:value:row == 1" "xy-corr:c1:row == 6" "xy-corr --at pi,pi:s3:1" "xy-corr --summary:value:row == 1" \
      "xy-reweight --field 0.1:phi1:1" "xy-hist:density:abs(phi1) < 1e-9"; do
      IFS=: read -r -a reader <<<"$reader"
      [[ ${options[0]} != --field3-disorder || ${reader[0]} =~ obs|corr ]] || continue
      [[ ${options[0]} == --field || ${reader[0]} != xy-hist ]] || continue
      for chain in 0 1 2 3 4; do ${reader[0]} $chain.zst | xy-table --where "${reader[2]}" --format "[${reader[1]}]"; done 2>/dev/null >singles
      ${reader[0]} ./?.zst 2>/dev/null | xy-table --where "${reader[2]}" \
        --format "[${reader[1]}] [$(if [[ ${reader[1]} == value ]]; then echo error; else echo "${reader[1]}_err"; fi)]" | cat - singles |
        awk -v reader="${reader[0]}" 'NR == 1 { value = $1; error = $2; next } { sum += $1; squares += $1 * $1 }
          END { sem = sqrt((squares - sum * sum / 5) / 20); student = 2.8693 / 2
            ratio = error / sem / student; may_be_rare = value ^ 2 < 64 * (student * sem) ^ 2
            if ((value - sum / 5) ^ 2 < (0.05 * sem) ^ 2 && ratio > 0.95 && (ratio < 1.05 || may_be_rare)) exit
            print reader, value, error, sum / 5, sem; exit 1 }'
    done
  done
}

test_a_sample_may_be_empty() {
  local options
  for options in "" "--field 0.1 --snapshots" "--redraws 8 --snapshots --spin 1" "--sampler directed --snapshots" "--delta 1 --lattice triangular"; do
    read -r -a options <<<"$options"
    xy-sim --cells 2x2 --beta 2 --dilution 0.85 --chains 400 --sweeps 40 "${options[@]}" -o run.zst --force 2>/dev/null
    xy-obs run.zst >obs 2>/dev/null
    [[ ${options[*]} != *snapshots* ]] || xy-corr run.zst >/dev/null 2>&1
    holds "$(cell obs energy value) < 0 && $(cell obs energy value) > -0.1"
  done
  xy-sim --size 2 --beta 2 --dilution 1 --chains 20 --sweeps 40 | xy-obs >obs 2>/dev/null
  holds "$(cell obs chi1 value) == 0"
}

test_two_runs_have_other_samples_and_a_field_is_not_divided_out() {
  sample() { xy-lattice square --size 6 --dilution 0.3 "$@" 2>/dev/null | grep -v '^#'; }
  [[ $(sample --beta 1) == "$(sample --temperature 1)" && $(sample --beta 1) != "$(sample --beta 2)" && $(sample) != "$(sample --chain 1)" ]]
  xy-sim --size 6 --beta 4 --dilution 0.1 --field 0.01 --chains 20 --sweeps 100 | xy-hist >histogram 2>/dev/null
  refuses 1 "cannot be divided out" xy-abel --moments histogram
  refuses 1 "cannot mix.*dilution" xy-obs <(xy-sim --size 4 --beta 1 --dilution 0.1 --sweeps 10) <(xy-sim --size 4 --beta 1 --dilution 0.2 --sweeps 10)
}

test_short_samples_share_their_files_and_go_on() { # slow
  local run=(xy-sim --size 4 --beta 2 --dilution 0.2 --sweeps 20 --warmup 10)
  "${run[@]}" --chains 5000 --checkpoint ck -o run.zst
  (($(find . -name 'ck*' | wc -l) < 5))
  "${run[@]}" --chains 9000 --checkpoint ck -o run.zst
  cmp run.zst <("${run[@]}" --chains 9000)
  cmp <("${run[@]}" --chains 40) <(for k in {0..39}; do "${run[@]}" --chain "$k"; done)
  refuses 1 "time limit.*continues" "${run[@]}" --chains 1e5 --checkpoint ck -o run.zst --time-limit 1e-6
  cmp run.zst <("${run[@]}" --chains 9000)
}

test_a_study_averages_over_samples() { # slow
  printf '%s\n' 'role lattice size beta dilution sweeps chains error' 'observables chain 8+12 2 0.1+0.2 40 1000 -' \
    'correlations square 6 2 0.1 100 - -' 'observables chain 16 2 0.2 - - chi1:1e-2' >list.tsv
  xy-study list.tsv >log 2>&1
  (($(find list/raw -type f | wc -l) < 12))
  xy-table list/results/observables.tsv --check 'chi1_err < 0.012 * chi1 && chi1_err > 0.002 * chi1' --summary --format '[count(size)]' | grep -qx 5
  [[ $(rows list/results/streams.tsv | wc -l) -gt 4064 && -s list/figures/observables-dilution.png ]]
  xy-study list.tsv CHAINS=2 >log 2>&1
  xy-table list/results/observables.tsv --where 'size == 8' --check 'sweeps == 80000' >/dev/null
}
