# shellcheck shell=bash
# The sampler and the estimators against independent values.

test_observables_agree_with_diagonalization() { # long
  local size beta energy chi1 chi3 stiffness
  while read -r size beta energy chi1 chi3 stiffness; do
    xy-sim --size "$size" --beta "$beta" --sweeps 1.5e6 | xy-obs >obs
    agrees obs energy "$energy" 0.004
    agrees obs chi1 "$chi1" 0.0007
    agrees obs chi3 "$chi3" 0.002
    agrees obs stiffness "$stiffness" 0.007
  done < <(rows "$ROOT/tests/reference/exact.tsv")
}

test_field_reweighting_and_histogram_agree_with_diagonalization() { # long
  local size beta field ln_z phi1
  xy-sim --size 3 --beta 2 --sweeps 4e5 -o zero.zst
  remarks spikes xy-hist zero.zst
  rows remarked.out | awk '$2 < -1e-4 { exit 1 }'
  while read -r size beta field ln_z phi1; do
    xy-sim --size "$size" --beta "$beta" --field "$field" --sweeps 5e6 | xy-obs >obs
    agrees obs phi1 "$phi1" 0.0003
    log_mean_exp remarked.out "$field * $beta * $size ^ 2" >whole
    agrees whole ln_z "$ln_z" 0.001
    xy-reweight --field "$field" zero.zst >moved
    near "$(cell moved "$field" phi1)" "$phi1" "4 * $(cell moved "$field" phi1_err)"
    near "$(cell moved "$field" ln_z)" "$ln_z" "4 * $(cell moved "$field" ln_z_err)"
  done < <(rows "$ROOT/tests/reference/exact-field.tsv")
}

test_discrete_time_agrees_with_the_transfer_matrix() { # long
  local size beta slices chi3
  while read -r size beta slices chi3; do
    xy-sim --size "$size" --beta "$beta" --slices "$slices" --sweeps 3e6 | xy-obs >obs
    agrees obs chi3 "$chi3" 0.01
  done < <(rows "$ROOT/tests/reference/exact-trotter.tsv")
}

# The reference values have no field in discrete time, nor its energy; a dense product has.
test_discrete_time_in_a_field_agrees_with_a_dense_transfer_matrix() { # slow
  "$BUILD_DIR/tests/transfer" 3 2 0.4 >exact
  xy-sim --size 2 --beta 3 --slices 2 --field 0.4 --sweeps 2e6 | xy-obs >obs
  agrees obs phi1 "$(cell exact phi1 value)" 0.0003
  agrees obs energy "$(cell exact energy value)" 0.001
}

# At L = 2 the order of the sub-steps does not matter; here it does, and 1/N^2 must be small.
test_many_slices_give_continuous_time() {
  xy-sim --size 4 --beta 1 --slices 24 --sweeps 4e5 | xy-obs >obs
  agrees obs energy -0.265643523 0.006
  agrees obs chi1 0.815369507 0.002
  agrees obs stiffness 0.042504 0.02
}

test_an_independent_union_find_code_agrees() { # long
  local field name
  for field in 0 0.05; do
    "$BUILD_DIR/tests/textbook" 6 5 $field 150000 >other
    xy-sim --size 6 --beta 5 --field $field --sweeps 3e5 | xy-obs >obs
    for name in energy "$(if [[ $field == 0 ]]; then echo chi1; else echo phi1; fi)"; do
      agrees obs "$name" "$(cell other "$name" value)" 0.001 "$(cell other "$name" error)"
    done
  done
}

test_moments_agree_with_an_independent_run_with_and_without_a_field() { # long
  local field
  for field in 0 0.0387; do
    xy-sim --size 8 --field $field --sweeps 5e5 | xy-hist | xy-abel --moments >moments
    holds "$(cell moments 8 mean_err) < 1e-4 && $(cell moments 8 variance_err) < 4e-6"
    same_moments moments "$ROOT/tests/reference/lattice.tsv" 8
  done
}

test_the_distribution_is_normalized() { # slow
  local field
  for field in 0 0.01; do
    xy-sim --size 16 --field $field --sweeps 2e4 | xy-hist >hist
    near "$(rows hist | awk '{ sum += $2; step = $1 - x; x = $1 } END { print sum * step }')" 1 1e-5
    near "$(xy-abel hist | rows | awk '{ f = $1 * $2 } NR > 1 { sum += (f + g) * ($1 - x) } { g = f; x = $1 }
      END { print 3.14159265 * sum }')" 1 3e-4
  done
}

test_reweighting_agrees_with_an_explicit_field() { # slow
  xy-sim --size 8 --sweeps 2e5 -o zero.zst
  xy-reweight --field 0.05 zero.zst >moved
  xy-sim --size 8 --field 0.05 --sweeps 1e5 | xy-obs >obs
  agrees obs phi1 "$(cell moved 0.05 phi1)" 0.0003 "$(cell moved 0.05 phi1_err)"
  xy-sim --size 8 --sweeps 500 --all-clusters -o all.zst
  warns "effective sample size" xy-reweight --field 2 all.zst
  refuses 1 --all-clusters xy-reweight --field 2 zero.zst
}

test_the_three_folds_agree_on_the_same_configurations() {
  local method
  xy-sim --size 8 --slices 48 --field 0.03 --sweeps 3000 --all-clusters -o run.zst
  xy-hist run.zst | xy-abel --moments >fast
  for method in "--method exact" "--divisor 4"; do
    # shellcheck disable=SC2086
    xy-hist $method run.zst | xy-abel --moments >slow
    near "$(cell slow 8 mean)" "$(cell fast 8 mean)" "0.2 * $(cell fast 8 mean_err)"
    near "$(cell slow 8 variance)" "$(cell fast 8 variance)" "0.2 * $(cell fast 8 variance_err)"
  done
  xy-sim --size 8 --sweeps 3000 --all-clusters -o continuous.zst
  xy-hist continuous.zst | xy-abel --moments >fast
  xy-hist --divisor 16 continuous.zst | xy-abel --moments >slow
  near "$(cell slow 8 mean)" "$(cell fast 8 mean)" "0.2 * $(cell fast 8 mean_err)"
  refuses 1 "--slices.*--divisor" xy-hist --method exact continuous.zst
  refuses 1 --all-clusters xy-hist --method exact <(xy-sim --size 4 --slices 4 --sweeps 9)
}

test_one_configuration_has_the_second_moment_of_its_line() {
  xy-sim --size 16 --sweeps 5 --plain >run
  near "$(xy-hist --configuration 3 run | rows | awk '{ sum += $1 ^ 2 * $2; norm += $2 } END { print sum / norm }')" \
    "$(awk '$2 == "ticks:" { unit = 512 * $3 } $2 == "cut:" { cut = $3 }
      !/^#/ && ++n == 3 { sum = $6 / 1e4 * cut ^ 2; for (k = 10; k <= NF; k++) sum += $k ^ 2; print sum / unit ^ 2 }' run)" 2e-6
  refuses 1 "only 5" xy-hist --configuration 6 run
}

# Free spins; the ground state of the doubled plaquette, -2 sqrt 2 a plaquette; full polarization.
test_extreme_runs_reach_their_limits() { # slow
  xy-sim --size 8 --beta 1e-6 --sweeps 100 | xy-obs >hot
  near "$(cell hot chi1 value)" 2.5e-7 1e-11
  near "$(cell hot chi3 value)" 2.5e-7 1e-11
  xy-sim --size 4 --beta 1e-3 --field 1000 --sweeps 1000 | xy-obs >hot
  near "$(cell hot phi1 value)" 0.2310586 0.001
  xy-sim --size 2 --beta 2e4 --sweeps 1000 | xy-obs >cold
  agrees cold energy -0.7071068 0.001
  xy-sim --size 4 --beta 4 --field 200 --sweeps 2000 -o strong.zst
  xy-obs strong.zst >strong
  near "$(cell strong phi1 value)" 0.5 1e-5
  agrees strong energy -0.5 0.02
  xy-hist strong.zst >hist
  near "$(rows hist | awk '{ sum += $1 * $2; norm += $2 } END { print sum / norm }')" 0.5 1e-5
  refuses 1 "weaker field" xy-abel --moments <(xy-sim --size 16 --field 0.2 --sweeps 1000 | xy-hist)
}

test_a_hot_lattice_never_rings() {
  local size
  for size in 2 5 8 9 11 14 15 16 24; do
    xy-sim --size $size --beta 1e-3 --sweeps 300 | xy-hist | rows >hist
    awk '$2 < -1e-3 { exit 1 }' hist
  done
  remarks spikes xy-hist <(xy-sim --size 8 --beta 1e-3 --sweeps 300)
  lacks spikes <(xy-sim --size 8 --field 0.04 --sweeps 300 | xy-hist) # noise is no spike
}

test_the_theory_agrees_with_its_reference() {
  local quantity argument value size
  while read -r quantity argument value; do
    case $quantity in
    beta*) xy-eft shape --aspect "${argument#l=}" >out; cell out "${quantity#beta}" beta ;;
    u[01]) xy-eft potential --psi "${argument#psi=}" --k0 -0.0027 >out; cell out "${argument#psi=}" "$quantity" ;;
    phi1)
      size=${argument%,*}
      xy-eft field --size "${size#L=}" --field "${argument#*B=}" --k0 -0.0027 >out
      cell out "${size#L=}" phi1
      ;;
    esac >ours
    near "$(<ours)" "$value" 2e-8
  done < <(rows "$ROOT/tests/reference/eft.tsv")
  xy-eft potential --psi 0.2 --k0 -0.0027 --printed-u1 >out
  near "$(cell out 0.2 u1)" 0.28224098 2e-8
  # The paper's eq. (2.29).
  xy-eft moments --size 16 >ring
  xy-eft susceptibility --size 16 >chi
  near "2 * $(cell chi 16 chi1) / (256 * $(cell chi 16 beta))" "$(cell ring 16 mean) ^ 2 + $(cell ring 16 variance)" 6e-6
  near "$(cell chi 16 chi3)" "0.26974 / 1.1347 ^ 2" 1e-9
  warns "outside the formula's regime" xy-eft field --size 16 --field 0.0003 --k0 0
}
