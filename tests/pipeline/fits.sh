# shellcheck shell=bash
# Fits of the tools' own tables, and of the paper's.

test_the_defaults_compose_to_a_sound_k0() { # slow
  local size
  for size in 8 12 16; do xy-sim --size $size --sweeps 1e4 --redraws auto | xy-hist >"hist$size"; done
  for size in 8 12 16; do xy-abel --potential "hist$size"; done | xy-fit potential >fit
  near "$(cell fit k0_potential value)" -0.0027 "2 * $(cell fit k0_potential error)"
  holds "$(cell fit k0_potential error) < 8e-4"
  lacks warning fit
  remarks "not broadened" xy-fit potential <(for size in 8 12 16; do xy-abel --potential --broaden 0 "hist$size"; done)
  near "$(cell remarked.out k0_potential value)" -0.0027 "3 * $(cell remarked.out k0_potential error)"
}

test_rows_from_one_run_are_not_taken_for_independent() {
  xy-sim --size 16 --field 0.05 --sweeps 5000 -o run.zst
  xy-reweight --field 0.045:0.055:0.0005 run.zst >many
  xy-reweight --field 0.045,0.055 run.zst | xy-fit field >two
  remarks "too alike" xy-fit field many
  near "$(cell remarked.out k0_field error) / $(cell two k0_field error)" 1 0.3
  remarks "without their samples" xy-fit field <(cut -f 1-3 many)
  holds "$(cell remarked.out k0_field error) > $(cell two k0_field error)"
  remarks "without their samples" xy-fit field <(grep -v '^#' many | cut -f 1-4 | sed '1s/^/size\t/; 2,$s/^/16\t/')
  remarks "without their samples" xy-fit constants <(for beta in 6 7 8; do xy-sim --size 8 --beta $beta --sweeps 3000 | xy-obs --no-samples; done)
}

test_the_papers_table_leads_to_its_alpha2() {
  awk '$1 == "mean" { mean[$2] = $5 " " $6 } $1 == "variance" { print $2, mean[$2], $5, $6 }
    BEGIN { print "size mean mean_err variance variance_err" }' "$ROOT/data/published.tsv" >table
  remarks "xy-fit variance --terms 1, .* gives alpha2 = -0.0006" xy-fit moments table
  near "$(cell <(xy-fit moments --terms 1 table) alpha2 value)" -0.00061 1e-5
  cmp <(printf 'size mean\n8 0.46205(3)\n16 4.4875(3)e-1\n' | xy-fit mean | rows) \
    <(printf 'size mean mean_err\n8 0.46205 3e-5\n16 0.44875 3e-5\n' | xy-fit mean | rows)
}

test_outside_its_regime_the_theory_has_an_error_that_covers_it_or_no_value() {
  warns "no value at size 16, beta 2.5" xy-eft susceptibility --size 16 --beta 2.5
  [[ $(cell warned.out 16 chi1) == NaN ]]
  warns "no value.*field 0.001.*and 1 more like it" xy-eft field --size 12 --field 0.001:0.03:0.001 --k0 0
  remarks "too hot" xy-eft susceptibility --size 16 --beta 4
  near "$(cell remarked.out 16 chi1)" "$(cell <(xy-sim --size 16 --beta 4 --sweeps 1e4 | xy-obs) chi1 value)" "$(cell remarked.out 16 chi1_err)"
  remarks "too weak" xy-eft field --size 12 --field 0.004 --k0 0
  near "$(cell remarked.out 12 phi1)" "$(cell <(xy-sim --size 12 --field 0.004 --sweeps 1e4 | xy-obs) phi1 value)" "$(cell remarked.out 12 phi1_err)"
  remarks "too small" xy-eft moments --size 4
  remarks "far from cubic" xy-eft moments --size 16 --beta 120
  remarks "too strong" xy-eft field --size 32 --field 0.2 --k0 0
  lacks 'warning|remark' <(xy-eft field --size 64 --field 0.00306 --k0 0; xy-eft moments --size 8:64:8)
}

# Exact values of a theory with other constants, in boxes that are not cubic.
test_the_global_fit_finds_the_constants_of_any_theory() {
  local size theory=(--magnetization 0.4 --stiffness 0.2 --velocity 0.8)
  for size in 32 48 64 96; do
    xy-eft moments --size $size --beta $((2 * size)) --k0 0.004 "${theory[@]}" | xy-table --columns 'size, beta, mean,
      mean_err = 1e-7, variance, variance_err = 1e-4 * variance, chi1 = size^2 * beta / 2 * (mean^2 + variance),
      chi1_err = 1e-6 * chi1, chi3 = 0.2 / 0.8^2, chi3_err = 1e-5, stiffness = 0.2, stiffness_err = 1e-5' >"zero$size"
    xy-eft field --size $size --beta $((2 * size)) --field 0.004 --k0 0.004 "${theory[@]}" |
      xy-table --set 'phi1_err = 1e-7' >"field$size"
  done
  # A wrong chi3 on the largest lattice starts the fit at a wrong c, and has no weight.
  xy-table zero96 --columns 'size = 128, beta = 256, chi3 = 0.25, chi3_err = 1e3' >start
  xy-fit global zero* field* start >fit
  lacks 'warning|constants:' fit
  near "$(cell fit magnetization value)" 0.4 1e-8
  near "$(cell fit stiffness value)" 0.2 1e-7
  near "$(cell fit velocity value)" 0.8 1e-6
  near "$(cell fit k0 value)" 0.004 1e-6
  holds "$(cell fit k0 chi2) < 1e-3 && $(cell fit k0 dof) == 16 && $(cell fit k0 systematic) > 0"
  warns "global fit is poor" xy-fit global zero* <(xy-table field* --set 'phi1 = phi1 + 3e-5 * (size == 48)')
  refuses 1 "needs mean at 3 sizes, not 2" xy-fit global --min-size 64 zero*
  refuses 2 "takes no value" xy-fit global --velocity 0.8 zero*
}

test_the_global_fit_correlates_a_runs_tables() { # long
  local size
  for size in 8 10 14; do
    xy-sim --size $size --sweeps 2e4 --redraws auto -o "run$size.zst"
    xy-obs --samples --blocks 100 "run$size.zst" >"obs$size"
    xy-hist --blocks 100 "run$size.zst" | xy-abel --moments >"moments$size"
  done
  xy-fit global obs* moments* >fit
  agrees fit magnetization 0.43561 3e-4
  agrees fit stiffness 0.26974 0.005
  agrees fit velocity 1.1347 0.005
  agrees fit k0 -0.0027 0.4
  holds "$(cell fit k0 p_value) > 0.01"
  # chi1 and the mean move together, so taken as independent they would give too small an error.
  xy-fit global obs* <(cat moments* | grep -v '^# stream') >apart
  holds "$(cell apart magnetization error) < 0.97 * $(cell fit magnetization error)"
  refuses 1 "not in the same jackknife blocks" xy-fit global <(xy-obs --samples --blocks 50 run8.zst) obs1* moments*
  refuses 1 "not in the same jackknife blocks" xy-fit global <(xy-obs --samples --blocks 100 --skip 9 run8.zst) obs1* moments*
  refuses 1 "count twice" xy-fit global obs* moments* <(xy-hist --blocks 100 run8.zst | xy-abel --moments --window 9,5)
}

# Exact moments with a term in epsilon^5 of its natural size.
test_an_omitted_term_is_within_the_systematic_error() {
  xy-eft moments --size 8:64:8 --k0 -0.003 | xy-table --columns 'size, mean, mean_err = 1e-5,
    variance = variance + 0.0015 * 0.43561^2 * epsilon^5, variance_err = 0.005 * variance' >exact
  xy-fit variance exact >fit
  near "$(cell fit k0_variance value)" -0.003 "1.5 * $(cell fit k0_variance systematic)"
  holds "abs($(cell <(xy-fit variance --terms 2 exact) k0_variance value) + 0.003) > 1e-4"
  cmp <(rows fit) <(xy-fit variance --terms 2 --next-terms 0.00028463410815 exact | rows)
  refuses 2 "--next-terms needs --terms" xy-fit variance --next-terms 1 exact

  # A stray of the large lattices, which have no say in alpha1, must not set its error.
  xy-table exact --set 'mean = mean + 2e-5 * (size > 32)' | xy-fit mean >fit
  holds "$(cell fit alpha1 error) < 2e-4"

  xy-eft field --size 32 --field 0.02:0.08:0.01 --k0 -0.003 | xy-table --set 'u = mcl * 1.1347 / 0.26974 / 32,
    phi1 = phi1 - 2e-4 * u^3 + 5e-5 * u^4, phi1_err = 1e-7' >strong
  near "$(cell <(xy-fit field --terms 3 strong) k0_field value)" -0.003 1e-6
}

test_a_fit_can_share_the_errors_of_the_global_one() { # slow
  local size name values=() errors=()
  for size in 8 12 16; do
    xy-sim --size $size --sweeps 1e4 --redraws auto -o "run$size.zst"
    xy-obs --samples --blocks 100 "run$size.zst" >"obs$size"
    xy-hist --blocks 100 "run$size.zst" >"hist$size"
    xy-abel --moments "hist$size" >"moments$size"
  done
  xy-fit global obs* moments* >inputs
  for name in magnetization stiffness velocity; do
    values+=("--$name" "$(cell inputs $name value)") errors+=("--$name-err" "$(cell inputs $name error)")
  done
  for size in 8 12 16; do xy-abel --potential --psi 0:0.2:0.05 "${values[@]}" "hist$size" >"potential$size"; done
  xy-fit potential --global-inputs obs* moments* potential* "${values[@]}" >shared
  xy-fit potential potential* "${values[@]}" "${errors[@]}" >apart
  # Where the peak lies is measured only once, so its error cancels on the flanks.
  holds "$(cell shared 'u0(0.2)' error) < 0.8 * $(cell apart 'u0(0.2)' error)"
  holds "$(cell shared universality dof) == 5 && $(cell shared universality p_value) > 1e-3"
  refuses 1 "--magnetization is not the global fit's" xy-fit moments --global-inputs obs* moments* --magnetization 0.44
  refuses 2 "brings their errors" xy-fit moments --global-inputs obs* moments* "${errors[@]}"
}

test_a_stack_fits_like_its_tables_or_says_why_not() {
  local size
  for size in 8 10 12; do
    xy-sim --size $size --sweeps 3200 --redraws 2 -o "run$size.zst"
    xy-obs --samples --blocks $((2 * size)) "run$size.zst" >"obs$size"
    xy-hist --blocks $((2 * size)) "run$size.zst" | tee "hist$size" | xy-abel --moments >"moments$size"
  done
  xy-fit global --no-samples obs* moments* | rows >expected
  xy-table obs* moments* --sort size | xy-fit global --no-samples | rows | cmp - expected
  xy-fit global --no-samples <(xy-table --wide obs*) moments* | rows | cmp - expected
  remarks "without their samples" xy-fit global <(xy-table --no-samples obs*) <(xy-table --no-samples moments*)
  xy-abel --moments --window 9,5 hist8 >again
  refuses 1 "count twice" xy-fit mean <(xy-table moments*) again
  refuses 1 "count twice" xy-fit mean <(xy-table moments* again --columns size,mean,mean_err)
  refuses 1 "count twice" xy-fit mean <(xy-table --samples moments* again)
  refuses 1 "count twice" xy-fit mean moments* <(xy-table moments8 --columns size,beta,mean,mean_err | grep -v '^#')
  xy-sim --size 8 --sweeps 3200 --redraws 2 --chain 1 | xy-hist | xy-abel --moments >other
  [[ $(cell <(xy-table moments* other | xy-fit mean) alpha1 dof) == 3 ]]
  refuses 1 "differ in their broadening" xy-fit potential \
    <(xy-table --samples <(xy-abel --potential --broaden 0 hist8) <(xy-abel --potential --broaden 0.003 hist10))
}

test_trotters_error_joins_that_of_a_fit() {
  printf '%s\n' 'size slices mean mean_err' '16 64 0.44875 3e-5' '32 128 0.44210 3e-5' '64 256 0.43884 3e-5' >table
  remarks "discrete time" xy-fit mean table
  holds "$(cell remarked.out alpha1 error) > 10 * $(cell <(xy-table table --set 'slices = 0' | xy-fit mean) alpha1 error)"
}

# The values are held against their mean over the seeds, in units of their statistical errors.
test_the_global_fit_has_true_errors_with_few_blocks() { # long
  local seed size
  for seed in {1..40}; do
    for size in 8 10 12; do
      xy-sim --size $size --sweeps 1200 --redraws 2 --seed "$seed" --force -o run.zst
      xy-obs --samples --blocks 8 run.zst
      xy-hist --blocks 8 run.zst | xy-abel --moments
    done | xy-fit global | xy-table --where 'row <= 4' --columns 'parameter, value, error, systematic' | grep -v '^#'
  done >fits
  xy-table fits --by parameter --columns 'square = mean((value - mean(value))^2 / (error^2 - systematic^2))' >squares
  near "$(xy-table squares --summary --format '[sqrt(mean(square))]')" 1 0.15
}

# Exact moments at two couplings, and too few at a third.
test_groups_are_fitted_apart_with_their_own_constants() {
  local delta status=0
  printf '%s\n' 'delta parameter value error' '0.5 magnetization 0.4 1e-6' '0.5 stiffness 0.25 1e-6' '0.5 velocity 1.4 1e-6' \
    '0.5 k0 -0.004 1e-4' '-0.5 magnetization 0.47 1e-6' '-0.5 stiffness 0.27 1e-6' '-0.5 velocity 0.8 1e-6' '-0.5 k0 -0.002 1e-4' \
    '0.1 magnetization 0.4 0' '0.1 stiffness 0.25 0' '0.1 velocity 1.2 0' >constants
  for delta in 0.5 -0.5 0.1; do
    xy-eft moments --size "$(if [[ $delta == 0.1 ]]; then echo 16; else echo 16:64:16; fi)" --delta $delta --constants constants |
      xy-table --columns "size, beta, variance, variance_err = 1e-3 * variance, delta = $delta" >"exact$delta"
  done
  cmp <(xy-eft moments --size 16 --delta 0.5 --constants constants | rows | cut -f 1,2,4) \
    <(xy-eft moments --size 16 --delta 0.5 --magnetization 0.4 --stiffness 0.25 --velocity 1.4 --k0 -0.004 | rows | cut -f 1,2,4)
  xy-fit variance --by delta --constants constants exact* >fits 2>said || status=$?
  [[ $status == 1 && $(grep -v '^#' fits | head -n 1 | cut -f 7- | xargs) == "systematic field3 "*" components model delta "* ]]
  grep -q "^xy-fit: delta 0.1: .*too few points" said
  grep -q "^# failed: delta 0.1" fits
  [[ $(xy-table fits --where 'parameter ~ "k0*"' --format '[delta] [fixed(value, 6)]' | xargs) == "-0.5 -0.002000 0.5 -0.004000" ]]
  cmp <(xy-table fits --where 'delta == 0.5' | rows | cut -f 1-7) <(xy-fit variance --constants constants exact0.5 | rows | cut -f 1-7)
  refuses 1 "no column 'detla'" xy-fit variance --by detla exact*
  refuses 1 "no constants for delta 0.3" xy-eft moments --size 16 --delta 0.3 --constants constants
  refuses 1 "line 13: another velocity than on line 4" xy-eft moments --size 16 --delta 0.5 --constants <(cat constants; echo 0.5 velocity 1.5 0)
  refuses 1 "needs the columns parameter and value" xy-eft moments --size 16 --constants exact0.5
  xy-sim --size 12 --delta 0.5 --velocity 1.4 --sweeps 500 --redraws auto | xy-hist >hist
  cmp <(xy-abel --potential --psi 0.1 --constants constants --broaden auto hist | rows) \
    <(xy-abel --potential --psi 0.1 --magnetization 0.4 --stiffness 0.25 --velocity 1.4 --broaden 0.004 hist | rows)
}
