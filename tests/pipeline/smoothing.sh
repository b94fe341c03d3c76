# shellcheck shell=bash
# Whatever the fold smooths or cuts is undone, or in the error, or refused. The truth is the same
# graphs at a higher resolution, so that nearly all of a difference is bias.

# analyse NAME VELOCITY: NAME.hist into NAME.moments, and NAME.potential unless that is refused.
analyse() {
  xy-abel --moments --skewness "$1.hist" >"$1.moments"
  xy-abel --potential --broaden 0 --psi -0.1:0.45:0.01 --magnetization "$3" --stiffness 0.25 --velocity "$2" \
    "$1.hist" >"$1.potential" 2>"$1.err" || grep -q "too narrow.*--resolution" "$1.err"
}

# unbiased KIND COLUMN,... OPTION...: `coarse` beside `fine`. Their moments have other windows, and so other noise.
unbiased() {
  xy-table "coarse.$1" --long "$2" --join <(xy-table "fine.$1" --long "$2") --as fine_% "${@:3}" |
    xy-table --fill --check '!(abs(pull(value, error, fine_value, fine_error)) > if(missing(psi), 4, 2.5))' >compared
  [[ $(rows compared) ]]
}

# both DELTA VELOCITY M XY-SIM-OPTION...
both() {
  local resolution
  for resolution in coarse=1 fine=6; do
    xy-sim --delta "$1" --velocity "$2" --redraws auto --graphs 8 --resolution "${resolution#*=}" "${@:4}" |
      xy-hist --blocks 32 >"${resolution%=*}.hist"
    analyse "${resolution%=*}" "$2" "$3"
  done
  unbiased moments mean,variance,skewness --on quantity
  [[ ! -s coarse.potential || ! -s fine.potential ]] || unbiased potential p,potential --on quantity,psi
}

test_a_narrow_peak_keeps_its_height() { # slow
  both -0.8 0.47 0.484 --size 16 --sweeps 4000
  grep -q '^# remark: .*peak narrower than its stream resolves' coarse.hist
  lacks remark fine.hist
  xy-abel coarse.hist | xy-table --where 'phi > 0.48 && phi < 0.5' | xy-table --where 'p == max(p)' >peak
  near "$(xy-table peak --format '[p]')" 49.5 3
  holds "$(xy-table peak --format '[p_err]') < 1.5"
  refuses 1 "only with all of its rows" xy-abel <(xy-table --samples coarse.hist --where 'phi1 > 0.3' | grep -v '^# rows')
  # The release wrote fewer digits, and no last mode.
  awk -F '\t' -v OFS='\t' '/^# (last-mode|blocks)/ { next } /^[-0-9]/ { for (k = 2; k <= NF; k++) $k = sprintf("%.9g", $k) } 1' \
    coarse.hist >old
    mv old coarse.hist
  analyse coarse 0.47 0.484
  [[ ! -s coarse.potential ]] || unbiased potential p,potential --on quantity,psi
}

test_a_peak_beyond_the_modes_is_refused_but_keeps_its_moments() { # slow
  both -0.9 0.32 0.492 --size 16 --sweeps 500
  [[ ! -s coarse.potential && -s fine.potential ]]
  refuses 1 "too narrow" xy-abel coarse.hist
}

test_the_resolution_changes_no_graph() {
  cmp <(xy-sim --size 8 --sweeps 50 --plain | grep -v '^#' | cut -d ' ' -f 1-5) \
    <(xy-sim --size 8 --sweeps 50 --plain --resolution 3 | grep -v '^#' | cut -d ' ' -f 1-5)
  refuses 1 "cut is" xy-hist <(xy-sim --size 8 --sweeps 50) <(xy-sim --size 8 --sweeps 50 --chain 1 --resolution 3)
}

test_no_coupling_size_or_length_of_a_run_is_biased() { # heavy
  local coupling run answered=0
  for coupling in "-0.95 0.22 0.496" "-0.8 0.47 0.484" "-0.6 0.69 0.473" "0 1.135 0.4356" "1 1.658 0.307"; do
    for run in "6 2000" "8 300" "8 8000" "12 300" "12 4000" "32 300"; do
      # shellcheck disable=SC2086
      both $coupling --size "${run% *}" --sweeps "${run#* }"
      [[ ! -s coarse.potential ]] || answered=$((answered + 1))
    done
  done
  ((answered >= 17))
  both -0.7 0.6 0.479 --size 12 --field 0.02 --sweeps 8000
  grep -q smoothed coarse.hist
}
