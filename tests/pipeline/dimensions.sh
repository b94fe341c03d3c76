# shellcheck shell=bash
# The theory and the fits in four Euclidean dimensions and in two.

COLD=(--lattice cubic --magnetization 0.4757 --stiffness 0.262 --velocity 1.32)

# reference DIMENSIONS DELTA ASPECT QUANTITY [COLUMN]
reference() {
  awk -v key="$1 $2 $3 $4" -v column="${5:-5}" '$1 " " $2 " " $3 " " $4 == key { print $column }' "$ROOT/tests/reference/eft-dimensions.tsv"
}

test_four_dimensions_have_the_references_coefficients() {
  local epsilon="1.32 / 0.262 / 144" variance="log(12 / 2.55) / 157.91367042" n
  xy-eft shape --sides 1x1x1x1 >cube
  near "$(cell cube 1 beta)" "$(reference 4 NaN 1 beta1)" 1e-9
  near "$(cell cube 3 beta) / 2" "$(reference 4 NaN 1 third_cumulant)" 1e-12
  near "$(cell cube 4 beta) / 2" "$(reference 4 NaN 1 fourth_cumulant)" 1e-13
  near "$(cell <(xy-eft shape --sides 4x4x4x5) 1 beta)" "$(reference 4 NaN 1.25 beta1)" 1e-9
  for n in 1 2; do
    xy-eft moments "${COLD[@]}" --delta $((n - 1)) --size 12 --l0 2.55 >moments.tsv
    near "$(cell moments.tsv 12 mean)" "0.4757 * (1 + $n * $(reference 4 NaN 1 beta1) / 2 * $epsilon)" 1e-9
    near "$(cell moments.tsv 12 variance)" "(0.4757 * $epsilon) ^ 2 * $n * $variance" 1e-14
    near "$(cell moments.tsv 12 skewness)" "$n * $(reference 4 NaN 1 third_cumulant) / ($n * $variance) ^ 1.5" 1e-7
  done
  xy-eft susceptibility "${COLD[@]}" --size 12 >susceptibility.tsv
  near "$(cell susceptibility.tsv 12 chi3)" "0.262 / 1.32 ^ 2" 1e-9
}

test_the_chain_has_the_references_constants() { # slow
  local delta name
  for delta in -0.5 0 0.5; do
    xy-eft susceptibility --lattice chain --delta $delta --size 64 >constants
    xy-eft moments --lattice chain --delta $delta --size 64 --draws 16384 >moments.tsv
    for name in amplitude integral; do near "$(cell constants 64 $name)" "$(reference 2 $delta 1 $name)" 6e-7; done
    for name in relative_variance skewness binder; do
      near "$(cell moments.tsv 64 $name)" "$(reference 2 $delta 1 $name)" \
        "3.5 * sqrt($(cell moments.tsv 64 ${name}_err) ^ 2 + $(reference 2 $delta 1 $name 6) ^ 2)"
    done
    holds "$(cell moments.tsv 64 relative_variance_err) < 0.01 * $(cell moments.tsv 64 relative_variance)"
  done
}

test_a_box_between_two_theories_is_refused() {
  refuses 1 "between three dimensions and four" xy-eft moments "${COLD[@]}" --size 12 --beta 4 --l0 2.55
  refuses 2 "needs --l0" xy-eft moments "${COLD[@]}" --size 12
  refuses 1 "well above L_0" xy-eft moments "${COLD[@]}" --size 2 --l0 2.55
  refuses 2 "takes no --l0" xy-eft moments --size 12 --l0 2.55
  refuses 2 "takes no --k0" xy-eft moments "${COLD[@]}" --size 12 --l0 2.55 --k0 0.001
  refuses 2 "neither the chain nor a cold solid" xy-eft field "${COLD[@]}" --size 12 --field 0.1 --l0 2.55
  refuses 1 "odd length 33" xy-eft moments --lattice chain --size 33
  refuses 1 "between one dimension and two" xy-eft susceptibility --lattice chain --size 64 --beta 20
  refuses 1 "logarithms" xy-eft susceptibility --lattice chain --size 64 --delta 0.8
  refuses 1 "only the periodic XXZ chain" xy-eft susceptibility --lattice chain --size 64 --spin 1
  refuses 1 "only the periodic XXZ chain" xy-eft susceptibility --lattice chain --size 64 --open x
  refuses 1 "only the periodic XXZ chain" xy-eft susceptibility --lattice ladder --size 64
  # A thermal box stays one, with or without a c.
  diff <(xy-eft moments "${COLD[@]}" --size 16 --beta 2 | rows) <(xy-eft moments "${COLD[@]:0:6}" --size 16 --beta 2 | rows)
}

test_the_rotors_inertia_has_the_series() {
  xy-eft rotor --delta 1 --stiffness 0.18 --velocity 1.66 --size 8 >rotor.tsv
  near "$(cell rotor.tsv 8 gap)" "1.66 ^ 2 / (0.18 * 64) / (1 + 0.310373 * 1.66 / (0.18 * 8))" 1e-7
  near "$(cell <(xy-eft rotor --size 8) 8 gap)" "1.1347 ^ 2 / (2 * 0.26974 * 64)" 1e-9
  refuses 2 "order at T = 0" xy-eft rotor --lattice chain --size 16
}

# planted_solid SEED SLOPE_FACTOR ASPECT: runs of three components, written out from the formulas, with noise.
planted_solid() {
  awk -v seed="$1" -v factor="$2" -v aspect="$3" 'function noisy(value, share) {
      return sprintf("%.10g %.4g", value * (1 + share * sqrt(-2 * log(1 - rand())) * cos(6.2831853 * rand())), value * share) }
    BEGIN { srand(seed); m = 0.42; rho = 0.23; c = 1.9; split("6 8 12 16 24", sizes)
      print "lattice delta size beta mean mean_err variance variance_err chi1 chi1_err chi3 chi3_err stiffness stiffness_err"
      for (k = 1; k <= 5; k++) { l = sizes[k]; e = c / rho / l ^ 2; width = factor * 2 * log(l / 2.5) / 157.91367
        mean = m * (1 + 0.140461 * e + e ^ 2 * (width - 0.03)); variance = (m * e) ^ 2 * (width + 0.003 * e); twist = 2 / 3 * rho * (1 + 0.0702305 * e)
        print "cubic 1", l, sprintf("%.10g", aspect * l / c), noisy(mean, 5e-5), noisy(variance, 0.004), noisy(l ^ 4 / c / 3 * (mean ^ 2 + variance), 3e-4),
          noisy(twist / c ^ 2, 5e-4), noisy(twist, 5e-4) } }'
}

test_a_planted_cold_solid_comes_back() {
  planted_solid 1 1 1 >runs
  silent xy-fit global runs
  agrees silent.out magnetization 0.42 1e-4
  agrees silent.out stiffness 0.23 1e-3
  agrees silent.out velocity 1.9 1e-3
  agrees silent.out l0 2.5 0.03
  xy-fit theory runs >theory.tsv
  agrees theory.tsv slope 0.01266515 0.03
  near "$(cell theory.tsv slope predicted)" 0.01266515 1e-8
  near "$(cell theory.tsv one_loop predicted)" 0.140461 1e-6
  xy-fit theory <(planted_solid 2 1.25 1) >steeper
  agrees steeper slope 0.01583144 0.03
  # Its constants serve the other tools, and no thermal box.
  xy-eft moments --constants silent.out --size 12 >moments.tsv
  near "$(cell moments.tsv 12 variance)" "(0.42 * 1.9 / 0.23 / 144) ^ 2 * 2 * log(12 / 2.5) / 157.91367" "3 * $(cell moments.tsv 12 variance_err)"
  refuses 1 "between three dimensions and four" xy-eft moments --constants silent.out --size 16 --beta 2
  refuses 1 "between three dimensions and four" xy-fit global <(planted_solid 3 1 0.5)
  refuses 1 "for cold boxes take global" xy-fit variance --constants silent.out runs
  refuses 1 "belongs to the lattice chain" xy-fit chain runs
}

test_the_slopes_pulls_have_unit_width() { # long
  local seed
  for seed in {1..60}; do
    planted_solid "$seed" 1 1 | xy-fit theory | xy-table --where 'parameter == "slope"' \
      --format '[(value - predicted) / sqrt(error^2 - systematic^2)]'
  done | have_width_1
}

# The windings put 3% of this variance near Phi = 0, where a window would drop it unseen.
test_a_chain_gets_no_window() { # slow
  xy-sim --lattice chain --size 64 --delta -0.5 --velocity 0.649519 --sweeps 5000 --redraws 40 --marks 250 --graphs 40 | xy-hist >histogram
  xy-abel --moments histogram >moments.tsv
  [[ $(comment moments.tsv window:) == none ]]
  silent xy-abel --potential histogram
  xy-eft potential --like histogram --psi -0.1:0.1:0.1 --draws 16384 >theory.tsv
  near "$(cell silent.out 0 potential)" "$(cell theory.tsv 0 u0)" 0.08
  near "$(cell silent.out -0.1 potential)" "$(cell theory.tsv -0.1 u0)" 0.08
  refuses 1 "one dimension has no order; take xy-fit chain" xy-fit global moments.tsv
}

test_an_oblong_chain_has_the_bosons_susceptibilities() { # slow
  local name
  xy-sim --lattice chain --size 48 --delta 0.3 --beta 20 --sweeps 6e4 | xy-obs >observables
  xy-eft susceptibility --like observables >theory.tsv
  for name in chi1 chi3; do agrees observables $name "$(cell theory.tsv 48 $name)" 0.01; done
}

test_a_study_takes_each_theory_from_its_boxes() { # long
  printf '%s\n' "role lattice delta size velocity temperature sweeps redraws" "universal cubic 0 6+8+10 1.32 - 4000 auto" \
    "universal cubic 0 6+8+10 - 0.5 2000 auto" "universal chain 0 16+24+32 1 - 6e4 -" >list.tsv
  xy-study list.tsv >log 2>&1 || fail "$(<log)"
  xy-table list/results/cold-constants.tsv --columns parameter,value,error >cold
  agrees cold magnetization 0.4757 5e-4 1e-5
  agrees cold velocity 1.3203 0.01 6e-4
  agrees cold l0 2.58 0.3 0.03
  [[ $(xy-table list/results/constants.tsv --by model --format '[model]') == cubic-delta0-beta2 ]]
  xy-table list/results/chain.tsv --where 'size == Inf' --summary \
    --check 'abs(chi1_ratio - 1) < 4 * chi1_ratio_err && abs(relative_variance - 0.02379) < 4 * relative_variance_err' >/dev/null
  [[ -s list/figures/logarithm.png && -s list/figures/cold-distribution.png && -s list/figures/chain-distribution.png ]]
  lacks '[Ww]arning' log
}
