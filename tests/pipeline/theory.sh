# shellcheck shell=bash
# The fits that measure what the theory predicts, and the ground state's energy.

# planted ONE_LOOP TWO_LOOPS VARIANCE: the paper's theory, with so much added to its coefficients.
planted() {
  xy-eft moments --size 24:96:8 --k0 -0.003 | xy-table --set "m = 0.43561, phi = mean + m * epsilon * ($1 + $2 * epsilon),
    spread = variance + $3 * (m * epsilon)^2" | xy-table --columns 'size, beta = size / 1.1347, mean = phi, mean_err = 1e-7,
    variance = spread, variance_err = 1e-4 * spread, chi1 = size^2 * beta / 2 * (phi^2 + spread), chi1_err = 1e-6 * chi1,
    chi3 = 0.26974 / 1.1347^2, chi3_err = 1e-5, stiffness = 0.26974, stiffness_err = 1e-5'
}

test_a_planted_departure_from_the_theory_comes_back() {
  local name added
  while read -r name added; do
    # shellcheck disable=SC2086
    planted $added | xy-fit theory >fit
    near "$(cell fit "$name" value) - $(cell fit "$name" predicted)" "${added// /+}" "0.05 * $(cell fit "$name" error)"
    holds "${added// /+} > 5 * $(cell fit "$name" error) && $(cell fit "$name" chi2) < 0.01"
    grep -q "remark: no row identity" fit
  done <<END
one_loop 0.002 0 0
two_loops 0 0.004 0
leading_variance 0 0 0.0003
END
  near "$(cell fit one_loop predicted)" "0.225785 / 2" 1e-6
  near "$(cell fit two_loops predicted)" "0.225785 ^ 2 / 8" 1e-6
  near "$(cell fit leading_variance predicted)" "0.010608 / 2" 1e-6
}

test_the_identity_tests_a_runs_own_errors() { # slow
  local size
  for size in 8 10 14; do
    xy-sim --size $size --sweeps 1e4 --redraws auto -o run.zst --force
    xy-obs --samples --blocks 100 run.zst >"obs$size"
    xy-hist --blocks 100 run.zst | xy-abel --moments >"moments$size"
  done
  xy-fit theory obs* moments* >fit
  agrees fit identity 1 0.001
  holds "$(cell fit identity dof) == 3 && $(cell fit identity chi2) < $(cell <(xy-fit global obs* moments*) k0 chi2)"
  awk -F '\t' -v OFS='\t' '$1 == "chi1" { $2 *= 1.01 } 1' obs10 >wrong
  warns "identity fit is poor" xy-fit theory obs8 wrong obs14 moments*
}

test_the_first_term_of_u1_is_measured() {
  local size first
  for first in 0 0.5; do
    for size in 32 48 64 96 128; do
      xy-eft potential --psi -0.05:0.25:0.05 --k0 -0.003 | xy-table --set "epsilon = 1.1347 / 0.26974 / $size" |
        xy-table --columns "size = $size, psi, potential = u0 + epsilon * (u1 + $first * psi), potential_err = 1e-5"
    done | xy-fit u1 --terms 2 --next-terms 0.001 >fit 2>/dev/null
    near "$(cell fit b value)" "0.5 + $first" 1e-3
    holds "$(cell fit b predicted) == 0.5 && $(cell fit b error) < 0.05"
    [[ $first != 0 ]] || near "$(cell fit k0_smooth value)" -0.003 1e-7
  done
}

# The magnon's term is 5 errors of the result.
test_small_boxes_give_the_published_ground_energy() { # long
  local size
  for size in 6 8; do xy-sim --size $size --sweeps 1.2e6 | xy-obs; done | xy-fit energy >fit
  agrees fit ground_energy -0.548824 3e-4
  holds "$(cell fit ground_energy systematic) > 0"
  refuses 1 "needs no field" xy-fit energy <(xy-sim --size 8 --field 0.1 --sweeps 500 | xy-obs)
}

# The sums over a grid of momenta, and the slope of their energy, share no formula with the tool's integrals.
test_spin_waves_are_the_sum_over_the_magnons() {
  local energy m3 chi3
  read -r energy m3 chi3 < <(awk 'function at(h, u, x, y, g, sum) {
      u = h / 2
      for (x = 0.5; x < 200; x++) for (y = 0.5; y < 200; y++) { g = (cos(x * step) + cos(y * step)) / 2; sum += sqrt((1 - g) * (1 - u * u * g)) - 1 }
      return -(1 + u * u) / 2 + sum / 40000 }
    BEGIN { step = atan2(0, -1) / 200; low = at(1.19); middle = at(1.2); high = at(1.21)
      printf "%.8f %.8f %.8f\n", middle, (low - high) / 0.02, (2 * middle - low - high) / 1e-4 }')
  xy-eft spin-waves --field3 0,1.2 >waves
  near "$(cell waves 1.2 total_energy)" "$energy" 2e-6
  near "$(cell waves 1.2 m3)" "$m3" 5e-6
  near "$(cell waves 1.2 chi3)" "$chi3" 2e-5
  near "$(cell waves 0 magnetization)" 0.4390 1e-4 # 1/2 less the known depletion of 0.061
  refuses 2 "takes nothing else" xy-eft spin-waves --field3 1 --size 8
}

# The theory's own observables, with an error, give back its constants.
test_the_global_fit_does_without_the_moments() {
  local constants=(--magnetization 0.3 --stiffness 0.12 --velocity 0.66)
  xy-eft susceptibility --size 12,16,24,32 "${constants[@]}" |
    xy-table --columns 'size, beta, chi1, chi1_err = 1e-4 * chi1, chi3, chi3_err = 1e-5, stiffness = 0.12, stiffness_err = 1e-5,
      m3 = 0.3 - 2 / size^3, m3_err = 1e-5' | xy-fit global >fit
  agrees fit magnetization 0.3 1e-3
  agrees fit velocity 0.66 1e-3
  agrees fit chi3 "0.12 / 0.66 ^ 2" 1e-3
  agrees fit m3 0.3 1e-4
  lacks '^(k0|variance)' fit
}
