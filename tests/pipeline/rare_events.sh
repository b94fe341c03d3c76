# shellcheck shell=bash
# Errors that rest on a few rare sweeps, values that are exactly 0, and the correlation length in a field.

LADDER=(--lattice ladder --coupling 3 --cells 4 --delta 1)

# pulls SEEDS BETA SWEEPS: a row for each seed, with the pull of chi3.
pulls() {
  local seed exact
  exact=$(printf '%s\n' '0 0 1 0 0 1' '1 1 1 0 0 1' '0 1 0 0 0 3' | "$BUILD_DIR/tests/diagonalize" 4 1 1 yz 1 "$2" 0 0.5 0.5 |
    awk -v beta="$2" 'NF == 7 { sum += $7 } END { print beta * sum / 2 }')
  echo "pull"
  for ((seed = 1; seed <= $1; seed++)); do
    xy-sim "${LADDER[@]}" --beta "$2" --sweeps "$3" --seed $seed | xy-obs --no-samples |
      awk -v exact="$exact" '$1 == "chi3" { print $3 == "NaN" ? $3 : ($2 - exact) / $3 }'
  done
}

test_the_error_of_a_run_with_few_events_covers_its_value() { # long
  pulls 200 4 6000 | xy-table --summary --columns 'n = count(pull), far = sum(abs(pull) > 2), worst = max(abs(pull))' \
    --check 'n > 100 && far < 0.08 * n && worst < 4'
}

test_a_run_with_just_enough_events_has_true_errors() { # long
  pulls 200 2.5 12000 | xy-table --summary --columns 'n = count(pull), width = sqrt(mean(pull^2)), worst = max(abs(pull))' \
    --check 'n == 200 && abs(width - 1) < 0.17 && worst < 4'
}

test_no_value_is_0_with_the_error_0_for_want_of_events() {
  local none=(--check 'count() > 9 && sum(value == 0) > 0 && sum(value == 0 && error == 0) == 0' --summary --columns 'n = count()')
  xy-sim --lattice chain --size 32 --beta 1 --sweeps 2000 --snapshots | xy-corr | xy-table --columns 'value = c1, error' | xy-table "${none[@]}" >/dev/null
  xy-sim --lattice chain --cells 2 --open x --delta 1 --beta 40 --sweeps 2000 --times 40 | xy-corr --time |
    xy-table --columns 'value = s1, error' | xy-table "${none[@]}" >/dev/null
}

test_rare_and_unseen_events_are_named_and_usual_ones_are_not() {
  remarks "chi3, winding_t2: the error rests on a few rare sweeps" xy-obs <(xy-sim "${LADDER[@]}" --beta 4 --sweeps 2e4)
  remarks "stiffness, winding_x2, winding_y2: one value in all 2000 sweeps" xy-obs <(xy-sim --size 24 --beta 0.3 --sweeps 2000)
  lacks . remarked.err
  [[ $(cell remarked.out stiffness value) == 0 && $(cell remarked.out stiffness error) == NaN ]]
  xy-sim --size 8 --sweeps 1000 --snapshots -o usual.zst
  silent xy-obs usual.zst
  silent xy-corr usual.zst
}

test_a_winding_that_no_ring_allows_is_exactly_0() {
  local name
  printf '%s\n' '0 1 0 1' '1 2 0 1' '2 3 0 1' '3 0 0 1' >cluster
  printf '%s\n' '0 1 1 1' >across # the seam, but around nothing
  for name in cluster across; do
    silent xy-obs <(xy-sim --lattice $name --cells 1 --beta 2 --sweeps 2e4)
    [[ $(xy-table --wide silent.out --format '[stiffness] [stiffness_err] [winding_x2] [winding_x2_err]') == "0 0 0 0" ]]
  done
  xy-sim --lattice cubic --size 4 --coupling 0 --beta 2 --sweeps 2e3 | xy-obs >planes
  xy-table --wide planes --check 'winding_z2 == 0 && winding_z2_err == 0 && winding_x2_err > 0 && stiffness_err > 0'
}

# In the exact c1 less the exact <S1>^2. A ring of six has 1/(2 sin(pi/6)) = 1.
test_the_correlation_length_in_a_field_is_connected() { # slow
  local exact options
  exact=$(echo 0 0 1 0 0 1 | "$BUILD_DIR/tests/diagonalize" 6 1 1 yz 0.3 2 0.4 0.5 | awk '$1 == "phi1" { mean = $2 }
    NF == 7 { zero += $6 - mean ^ 2; least += ($6 - mean ^ 2) * cos(atan2(0, -1) * $3 / 3) } END { print sqrt(zero / least - 1) }')
  for options in "" "--redraws 8 --graphs 1"; do
    # shellcheck disable=SC2086
    xy-sim --lattice chain --size 6 --delta 0.3 --beta 2 --field 0.4 --sweeps 2e5 --snapshots $options | xy-corr --summary >summary
    agrees summary correlation_length "$exact" 0.01
  done
  xy-sim --size 16 --beta 2 --field 0.5 --sweeps 2e4 --snapshots | xy-corr --summary >large
  xy-table --wide large --check 'correlation_length < 1.5 && structure_factor > 50'
}

# A hot ladder never winds, and its stiffness is rightly 0.
test_a_scan_warns_of_no_right_result() { # slow
  printf '%s\n' 'role lattice delta size temperature sweeps' 'observables ladder 1 24 0.4:4:0.4 2000' \
    'crossing cubic 1 4+6+8 0.9:1:0.025 4000' >scan.tsv
  xy-study scan.tsv >log 2>&1
  lacks '[Ww]arning' log
  silent xy-fit crossing <(xy-table scan/hist/*cubic*.obs.tsv)
}
