# shellcheck shell=bash
# Other couplings: the sampler against exact and independent values, and the tools after it.

REDRAWS=(--redraws 8 --marks 10 --graphs 1)
HEISENBERG=(--magnetization 0.30745 --stiffness 0.18075 --velocity 1.6588)

# against_diagonalization OPTION...
against_diagonalization() {
  local delta size beta energy specific_heat chi1 chi3 stiffness quantity field value
  while read -r delta size beta energy specific_heat chi1 chi3 stiffness; do
    xy-sim --size "$size" --beta "$beta" --delta "$delta" --sweeps 3e5 "$@" | xy-obs >obs
    agrees obs energy "$energy" 0.01
    agrees obs specific_heat "$specific_heat" 0.04
    agrees obs chi1 "$chi1" 0.002
    agrees obs chi3 "$chi3" 0.007
    agrees obs stiffness "$stiffness" 0.016
  done < <(rows "$ROOT/tests/reference/exact-xxz.tsv" | awk '$1 != 0')
  while read -r quantity delta size beta field value; do
    xy-sim --size "$size" --beta "$beta" --delta "$delta" --field "$field" --sweeps 3e5 "$@" | xy-obs >obs
    agrees obs "$quantity" "$value" 0.001 "$([[ $quantity != binder ]] || echo 1e-4)"
  done < <(rows "$ROOT/tests/reference/exact-xxz-more.tsv" | awk '$2 != 0')
}

test_every_delta_agrees_with_diagonalization() { against_diagonalization; }                         # long
test_every_delta_agrees_with_diagonalization_in_redraws() { against_diagonalization "${REDRAWS[@]}"; } # long

test_every_delta_agrees_with_alps() { # long
  local size beta delta energy energy_err chi1 chi1_err chi3 chi3_err stiffness stiffness_err options
  while read -r size beta delta energy energy_err chi1 chi1_err chi3 chi3_err stiffness stiffness_err; do
    for options in "--sweeps 3e5" "--sweeps 5e4 --redraws auto --graphs 1"; do
      # shellcheck disable=SC2086
      xy-sim --size "$size" --beta "$beta" --delta "$delta" $options | xy-obs >obs
      agrees obs energy "$energy" 0.0015 "$energy_err"
      agrees obs chi1 "$chi1" 0.0013 "$chi1_err"
      agrees obs chi3 "$chi3" 0.005 "$chi3_err"
      agrees obs stiffness "$stiffness" 0.005 "$stiffness_err"
    done
  done < <(rows "$ROOT/tests/reference/alps.tsv")
}

# At L = 2, H = -2 S_A.S_B for the two sublattices' spins. Its levels are -2, 2 and 4 with spin 2, 1
# and 0, and at 0 two triplets and a singlet.
test_the_ferromagnet_has_its_levels() { # slow
  local z="(5 * exp(2) + 3 * exp(-2) + exp(-4) + 7)" options
  for options in "" "${REDRAWS[*]}"; do
    # shellcheck disable=SC2086
    xy-sim --size 2 --beta 1 --delta -1 --sweeps 3e5 $options | xy-obs >obs
    agrees obs energy "(-10 * exp(2) + 6 * exp(-2) + 4 * exp(-4)) / $z / 4" 0.006
    agrees obs chi1 "(10 * exp(2) + 2 * exp(-2) + 4) / $z / 4" 0.002
    agrees obs chi3 "(10 * exp(2) + 2 * exp(-2) + 4) / $z / 4" 0.002
  done
}

test_a_run_with_delta_goes_on_from_its_checkpoint_on_any_path() {
  local delta run
  for delta in -1 -0.3 0.6 1; do
    run=(xy-sim --size 7 --beta 30 --delta "$delta" --field 0.02 --redraws auto)
    "${run[@]}" --sweeps 40 --checkpoint "$delta.ck" -o "$delta.zst"
    "${run[@]}" --sweeps 90 --checkpoint "$delta.ck" -o "$delta.zst" --vector portable
    same_text "./$delta.zst" <("${run[@]}" --sweeps 90)
  done
  refuses 1 "parameters changed.*delta" "${run[@]}" --delta 0.9 --sweeps 99 --checkpoint 1.ck -o 1.zst

  cp "$ROOT"/tests/formats/*-delta* .
  run=(xy-sim --size 5 --beta 3 --delta 0.5 --field 0.1 --sweeps 200)
  "${run[@]}" --checkpoint checkpoint-v1-delta -o stream-v2-delta.zst
  same_sweeps stream-v2-delta.zst <("${run[@]}")
}

test_delta_travels_and_is_never_mixed_or_taken_for_the_xy_model() {
  local tool
  refuses 2 "delta 1.5 is outside -1 to 1.*negative weight" xy-sim --size 4 --sweeps 9 --sampler loops --delta 1.5
  refuses 2 "--slices .* only with delta 0" xy-sim --size 4 --beta 1 --sweeps 9 --delta 0.5 --slices 4
  refuses 2 "--delta needs --beta or --velocity" xy-sim --size 4 --sweeps 9 --delta 0.5
  same_text <(xy-sim --size 4 --sweeps 9 --delta -0) <(xy-sim --size 4 --sweeps 9)
  xy-sim --size 8 --velocity 1.4 --delta 0.5 --sweeps 2000 --redraws auto -o half.zst
  xy-sim --size 8 --velocity 1.4 --sweeps 2000 --redraws auto --seed 2 -o zero.zst
  for tool in xy-obs xy-hist "xy-reweight --field 0.001"; do
    grep -qx '# delta: 0.5' <($tool half.zst)
    # shellcheck disable=SC2086
    refuses 1 "cannot mix different runs: delta" $tool half.zst zero.zst
  done
  [[ $(xy-obs --each half.zst zero.zst | xy-table --format '[delta]' | xargs) == "0.5 0" ]]
  xy-hist half.zst >hist
  xy-abel --moments hist >moments
  [[ $(xy-table moments --format '[delta]') == 0.5 ]]
  refuses 2 "with delta 0.5, give --magnetization" xy-abel --potential --velocity 1.4 hist
  refuses 2 "with delta 0.5, give --magnetization" xy-abel --moments --tail 30 hist
  refuses 2 "with delta 0.5, give --magnetization" xy-fit moments moments
  refuses 2 "with delta 0.5, give --magnetization" xy-eft moments --size 8 --delta 0.5
  refuses 2 "with three components, give" xy-eft susceptibility --size 8 --components 3
  refuses 2 "--components 3 contradicts delta 0.5" xy-abel --components 3 hist
  refuses 1 "cannot mix models" xy-fit moments moments <(xy-hist zero.zst | xy-abel --moments)
  [[ $(cell <(xy-eft moments --size 16 --delta 1 "${HEISENBERG[@]}") 16 mean_err) == 0 ]]
}

test_the_tools_say_where_no_theory_applies() {
  refuses 1 "no theory applies at delta -1" xy-eft potential --psi 0 --delta -1
  refuses 1 "no theory applies at delta 1 and the odd size 17" xy-eft moments --size 17 --delta 1 "${HEISENBERG[@]}"
  refuses 1 "delta 0.99 is in the crossover to O.3.* 40" xy-eft moments --size 24 --delta 0.99 "${HEISENBERG[@]}"
  lacks warning <(xy-eft moments --size 48 --delta 0.99 "${HEISENBERG[@]}")
  printf '%s\n' "size delta mean mean_err" "17 1 0.35 1e-4" "33 1 0.33 1e-4" >odd
  refuses 1 "no theory applies .* odd size 17" xy-fit mean "${HEISENBERG[@]}" odd
  refuses 1 "no theory applies at delta -1" xy-fit mean <(xy-table odd --set delta=-1)
  refuses 1 "crossover" xy-fit mean "${HEISENBERG[@]}" <(xy-table odd --set delta=0.99)
  xy-sim --size 7 --beta 4 --delta 1 --sweeps 2000 | xy-hist >hist
  [[ $(comment <(xy-abel --moments hist) components:) == 2 ]]
  refuses 1 "no theory applies" xy-abel --potential "${HEISENBERG[@]}" hist
}

test_the_theory_of_three_components_has_its_reference_values() {
  local psi u0 u1
  xy-eft potential --components 3 --kappa -0.004 --psi 0:0.4:0.1 >theory
  while read -r psi u0 u1; do
    near "$(cell theory "$psi" u0)" "$u0" 1e-7
    near "$(cell theory "$psi" u1)" "$u1" 1e-7
  done < <(rows "$ROOT/tests/reference/eft-o3.tsv")
  near "$(cell <(xy-eft moments --size 16 --delta 1 "${HEISENBERG[@]}") 16 skewness)" -0.2500 5e-5
  near "$(cell <(xy-eft moments --size 16) 16 skewness)" -0.3535 5e-5
  near "$(cell <(xy-eft potential --psi 0.1 --kappa -0.004583144) 0.1 u1)" "$(cell <(xy-eft potential --psi 0.1 --k0 -0.003) 0.1 u1)" 1e-6
  refuses 2 "--k0 belongs to two components" xy-eft potential --psi 0 --delta 1 --k0 0
}

# The inversion with two components would give a mean 20% too low.
test_the_antiferromagnet_has_three_components() { # slow
  xy-sim --size 16 --velocity 1.6588 --delta 1 --sweeps 1e4 --redraws auto -o run.zst
  xy-hist run.zst | xy-abel --moments >moments
  xy-obs run.zst >obs
  grep -qx '# components: 3' moments
  agrees obs chi1 "16 ^ 3 / 1.6588 / 3 * ($(cell moments 16 mean) ^ 2 + $(cell moments 16 variance))" 0.003
  near "$(cell moments 16 mean)" "$(cell <(xy-eft moments --size 16 --delta 1 "${HEISENBERG[@]}") 16 mean)" 1e-3
  xy-hist run.zst >hist
  xy-abel hist | xy-abel --forward >back
  near "$(cell back 0 density)" "$(cell hist 0 density)" 1e-4
}

# The flow to next order, by small steps, with T_KT = 0.4 and so large a term in x^4.
next_order_flow() {
  awk -v fourth="$1" 'function slope(x) { return -2 * (x ^ 2 * (1 + x + fourth * x ^ 2) - 1.3 * t * (1 + 3 * x)) }
    BEGIN {
      print "size beta stiffness stiffness_err"
      step = log(2) / 200
      for (t = -0.02; t < 0.03; t += 0.01333) {
        x = 0.11 + 1.5 * t; temperature = 0.4 * (1 - t)
        for (size = 16; size <= 512; size *= 2) {
          k = 2 / 3.141592653589793 * (1 + x)
          printf "%d %.15g %.15g 2e-4\n", size, 1 / temperature, temperature * k * (1 - 78.9568352 * k * exp(-19.7392088 * k))
          for (n = 0; n < 200; n++) x += step * slope(x + step / 2 * slope(x))
        }
      }
    }'
}

test_the_kt_fit_has_the_next_order_and_covers_the_one_after() {
  next_order_flow 0 | xy-fit kt >fit
  near "$(cell fit t_kt value)" 0.4 1e-8
  next_order_flow 1 | xy-fit kt >fit
  holds "abs($(cell fit t_kt value) - 0.4) > 1e-6"
  near "$(cell fit t_kt value)" 0.4 "$(cell fit t_kt systematic)"
}

# A flow of the leading order, in closed form, with T_KT = 0.4.
test_the_kt_fit_finds_a_planted_transition() {
  awk 'BEGIN {
    print "size beta stiffness stiffness_err"
    for (size = 16; size <= 512; size *= 2) for (t = -0.02; t < 0.03; t += 0.01333) {
      root = sqrt(1.3 * (t > 0 ? t : -t)); start = 0.11 + 1.5 * t; angle = 2 * root * log(size / 16)
      if (t > 0) { ratio = 1 - 2 / (exp(2 * angle) + 1); x = (start + root * ratio) / (1 + start * ratio / root) }
      else { ratio = sin(angle) / cos(angle); x = (start - root * ratio) / (1 + start * ratio / root) }
      k = 2 / 3.141592653589793 * (1 + x); temperature = 0.4 * (1 - t)
      printf "%d %.15g %.15g 1e-5\n", size, 1 / temperature, temperature * k * (1 - 78.9568352 * k * exp(-19.7392088 * k))
    }
  }' >planted
  xy-fit kt planted >fit
  near "$(cell fit t_kt_one_logarithm value)" 0.4 1e-8
  holds "$(cell fit t_kt_one_logarithm chi2) < 1e-6"
  holds "abs($(cell fit t_kt value) - 0.4) > 1e-4 && $(cell fit t_kt chi2) > 100"
  remarks "leaves out 2 of its points" xy-fit kt planted <(printf '%s\n' "size beta stiffness stiffness_err" "16 1 0.01 1e-3")
  remarks "outside the temperatures" xy-fit kt <(xy-table planted --where 'beta > 2.5')
  agrees remarked.out t_kt 0.4 0.05
  refuses 1 "needs 3 sizes and 2 temperatures" xy-fit kt --min-size 256 planted
  refuses 1 "no transition" xy-fit kt <(xy-table planted --set delta=1)
}

test_a_study_keeps_its_couplings_apart() { # long
  local size
  {
    echo role delta size velocity temperature sweeps seed redraws
    for size in 16 20 24; do
      echo universal 1 $size 1.66 - 3000 1 auto
      echo universal -0.5 $size 0.775 - 3000 1 auto
      echo kt 0 $((3 * size - 40)) - 0.33+0.36 3000 1 auto
    done
    echo universal 0.5 8 - 0.2 1500 1 auto
  } >mine.tsv
  xy-study mine.tsv >log
  grep -q "^Skipped the fits at delta 0.5" log
  [[ $(xy-table mine/results/u0.tsv --by delta --format '[delta]' | xargs) == "-0.5 1" ]]
  xy-table mine/results/constants.tsv --where 'delta == 1 && parameter == "magnetization"' \
    --check 'abs(value - 0.30745) < 4 * error && error < 1e-3' --format '[delta]' | grep -qx 1
  grep -q t_kt mine/results/constants.tsv
  [[ -s mine/figures/universality.png && -s mine/figures/flow.pdf ]]
  printf '%s\n' "role delta size beta sweeps seed" "moments 0.5 8 5 99 1" >bad.tsv
  refuses 2 "line 2: the role moments is for the XY model" xy-study bad.tsv
  printf '%s\n' "role delta size sweeps seed" "observables 0.5 8 99 1" >bad.tsv
  refuses 1 "line 2: with delta, give beta, temperature or velocity" xy-study bad.tsv
}
