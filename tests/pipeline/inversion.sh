# shellcheck shell=bash
# Users' profiles, and the window on real runs.

# profile FIRST LAST STEP EXPRESSION [ERROR]: rows of x and the expression in x.
profile() { awk "BEGIN { for (k = 0; (x = $1 + k * $3) <= $2 + 1e-9; k++) printf \"%.9g %.12g ${5:-}\\n\", x, $4 }"; }
# Its inverse is exp(-r^2), on the scale of the input.
GAUSSIAN='1.7724538509 * exp(-x * x)'

# inverts_to TABLE EXPRESSION TOLERANCE OPTION...: in every row, and without a warning.
inverts_to() {
  xy-abel --no-normalize "${@:4}" "$1" >inverse
  lacks warning inverse
  rows inverse | awk "{ x = \$1; if ((\$2 - ($2)) ^ 2 > $3 ^ 2) { print; exit 1 } } END { if (NR < 20) exit 1 }"
}

test_columns_take_their_roles_rightly_or_are_named() {
  local form
  profile 0 5 0.05 "$GAUSSIAN" 0.01 >bare
  xy-abel bare | rows >expected
  { echo ,r,density,error; awk -v OFS=, '{ print NR - 1, $1, $2, $3 }' bare; } >form-pandas
  { echo 'Unnamed: 0,pos,signal,noise'; tail -n +2 form-pandas; } >form-pandas-twice
  { echo '"pos" "signal" "noise"'; awk '{ print "\"" NR "\"", $0 }' bare; } >form-r
  { echo R Sigma dSigma; cat bare; } >form-sigma
  { echo I_err I r; awk '{ print $3, $2, $1 }' bare; } >form-pair
  { echo error x counts; awk '{ print $3, $1, $2 }' bare; } >form-one-left
  { printf '# size: 1024\n# field: 2\n# window: quartz\n# smoothing: 9\n# rows: 480\n'; cat bare; } >form-comments
  for form in form-*; do xy-abel "$form" | rows | cmp - expected; done
  xy-abel <(awk '{ printf "%s %.3f(10)\n", $1, $2 }' bare) >brackets
  near "$(cell brackets 1 p_err)" "$(cell <(xy-abel bare) 1 p_err)" 1e-5
  refuses 1 "columns are ambiguous" xy-abel <(echo weight pos density; cat bare)
  refuses 1 "may be an index" xy-abel <(echo pos signal; awk '{ print NR, $1, $2 }' bare)
  warns "comments are taken to give size 8" xy-abel --potential <(echo '# size: 8'; cat bare)
}

test_both_sides_count_wherever_the_axis_falls() {
  local first
  for first in -5 -4.999 -4.985 -4.975 -4.953; do
    profile $first 5 0.05 "$GAUSSIAN * (1 + 0.01 * x)" >tilted
    inverts_to tilted "exp(-x * x)" 1e-4
    refuses 1 "two sides differ by 3[23]%" xy-abel <(profile $first 5 0.05 "$GAUSSIAN * (x < 0 ? 0.5 : 1)")
  done
  inverts_to <(profile -5 0 0.05 "$GAUSSIAN") "exp(-x * x)" 1e-4
  inverts_to <(profile -5.01 1 0.05 "$GAUSSIAN") "exp(-x * x)" 1e-4
  # Two sides halve the variance.
  xy-abel --moments <(profile -4.985 5 0.05 "$GAUSSIAN * (1 + 1e-6 * x)" 0.01) >both
  xy-abel --moments <(profile 0.015 5 0.05 "$GAUSSIAN" 0.01) >one
  near "$(cell both NaN mean_err) / $(cell one NaN mean_err)" 0.707 0.02
}

test_one_side_of_a_ring_is_not_taken_for_a_hill() {
  local width
  for width in 0.01 0.04 0.1 0.3; do
    profile 0 3 0.004 "exp(-((x - 1.5) / $width) ^ 2 / 2)" | xy-abel --forward | xy-abel --moments >moments
    lacks warning moments
  done
}

test_an_axis_away_from_zero_is_named_and_can_be_given() {
  profile 0 12 0.05 "1.7724538509 * exp(-(x - 5.32) ^ 2)" >pixels
  refuses 1 "symmetric about 5.32; give --axis 5.32" xy-abel --moments pixels
  inverts_to pixels "exp(-x * x)" 1e-4 --axis 5.32
  refuses 1 "symmetric about -1.5" xy-abel <(profile -8 8 0.05 "exp(-(x + 1.5) ^ 2)")
  warns "symmetric about 0.1" xy-abel <(profile -8 8 0.05 "exp(-(x - 0.1) ^ 2)")
  refuses 1 "symmetric about 30" xy-abel <(profile 20 40 0.05 "exp(-(x - 27) ^ 2) + exp(-(x - 33) ^ 2)")
}

test_odd_grids_and_signed_profiles_are_inverted() {
  awk "BEGIN { for (k = 0; k <= 100; k++) { x = 0.01 * 500 ^ (k / 100); printf \"%.12g %.12g\\n\", x, $GAUSSIAN } }" >logarithmic
  inverts_to logarithmic "exp(-x * x)" 1e-4
  near "$(cell <(xy-abel --moments logarithmic) NaN mean)" 0.8862269 1e-4
  inverts_to <(profile 0.8 5 0.05 "$GAUSSIAN") "exp(-x * x)" 1e-4
  warns "starts at 0.8" xy-abel <(profile 0.8 5 0.05 "$GAUSSIAN")
  profile 0 7 0.05 "$GAUSSIAN - 1.3293403882 * exp(-x * x / 2.25)" >signed
  inverts_to signed "exp(-x * x) - 0.5 * exp(-x * x / 2.25)" 1e-4
  refuses 1 "signed.*--no-normalize" xy-abel signed
  inverts_to <(profile 0 5 0.05 "-$GAUSSIAN") "-exp(-x * x)" 1e-4
}

test_every_row_of_a_long_table_is_inverted() {
  inverts_to <(profile 0 4 0.0008 "$GAUSSIAN") "exp(-x * x)" 1e-4
  grep -qx '# rows: 5001' inverse
}

test_an_unknown_error_is_nan() {
  xy-abel <(profile 0 5 0.05 "$GAUSSIAN") >inverse
  [[ $(rows inverse | cut -f 3 | sort -u) == NaN ]]
  [[ $(xy-abel --forward inverse | xy-abel --moments | rows | cut -f 3,5 | xargs) == "NaN NaN" ]]
  xy-abel <(profile 0 5 0.05 "$GAUSSIAN" 0.01) >inverse
  [[ $(rows inverse | awk '$3 == "NaN" { print $1 }') == 5 ]]
  holds "$(cell <(xy-abel --forward inverse) 1 density_err) > 0"
  [[ $(xy-sim --size 8 --sweeps 2 | xy-hist --configuration 1 | rows | cut -f 3 | sort -u) == NaN ]]
  [[ $(cell <(xy-sim --size 2 --beta 1e-9 --sweeps 300 | xy-obs) energy error) == NaN ]]
}

test_a_baseline_of_either_sign_is_noticed() {
  local sign
  for sign in + -; do
    warns baseline xy-abel <(profile 0 5 0.05 "$GAUSSIAN $sign 0.01")
    warns baseline xy-abel <(profile 0 5 0.005 "$GAUSSIAN $sign 0.01 + 0.014 * sin(k * k)" 0.01)
  done
  lacks warning <(profile 0 5 0.005 "$GAUSSIAN + 0.014 * sin(k * k)" | xy-abel)
}

test_a_cut_histogram_is_noticed() {
  xy-sim --size 8 --sweeps 5000 | xy-hist >hist
  refuses 1 "cut off, with" xy-abel <(head -n -9 hist)
  remarks "only 20 of the jackknife columns" xy-abel --moments <(cut -f 1-23 hist)
  near "$(cell remarked.out 8 mean_err) / $(cell <(xy-abel --moments hist) 8 mean_err)" 1 0.4
}

test_a_weak_inner_ring_counts() {
  profile 0 2 0.005 "exp(-((x - 1.5) / 0.04) ^ 2 / 2) + 0.04 * exp(-((x - 0.5) / 0.04) ^ 2 / 2)" | xy-abel --forward >rings
  near "$(cell <(xy-abel --moments rings) NaN variance)" 0.01453 2e-5
  warns "cuts off real weight, up to 0.013" xy-abel --moments --window 7,4 rings
  near "$(cell <(rows rings | awk '{ print $1, $2, 1e-4 }' | xy-abel --moments) NaN variance)" 0.01453 2e-5
}

test_smoothing_in_a_field_leaves_the_moments_alone() { # slow
  local field
  for field in 0.2 0.25; do
    remarks smoothed xy-hist <(xy-sim --size 8 --field $field --sweeps 1e5)
    xy-abel --moments remarked.out >moments
    holds "$(cell moments 8 mean_err) < 3e-4 && $(cell moments 8 variance_err) < 1.5e-5"
    same_moments moments "$ROOT/tests/reference/lattice.tsv" 8
  done
}

# The truth is a longer run without a window, where <Phi^2> = 2 <Phi_1^2> holds.
test_the_window_is_honest_in_boxes_of_any_shape() { # long
  local beta seed
  for beta in 1 2.6 4 7 14 24 40; do
    xy-sim --size 8 --beta $beta --sweeps 2e4 --redraws auto | xy-hist | xy-abel --moments --no-window | rows >truth
    for seed in {2..5}; do
      xy-sim --size 8 --beta $beta --sweeps $((seed ** 2 * 600)) --seed "$seed" | xy-hist | xy-abel --moments | rows |
        cat - truth | awk 'NR == 1 { split($0, v) } END { for (k = 2; k <= 4; k += 2) print (v[k] - $k) / sqrt(v[k + 1] ^ 2 + $(k + 1) ^ 2) }'
    done
  done >pulls
  awk '$1 ^ 2 > 16 { exit 1 } { squares += $1 ^ 2 } END { if (NR != 56 || squares / NR > 1.6) exit 1 }' pulls
  xy-sim --size 8 --beta 30 --sweeps 3e4 --redraws auto | xy-hist >hist
  remarks "cuts off real weight" xy-abel --moments --window 7.5,4 hist
  same_moments remarked.out <(xy-abel --moments hist) 8
}
