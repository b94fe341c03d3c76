# shellcheck shell=bash
# xy-fit gap, on simulations and on planted spectra, and the role gaps.

gap_of() { xy-sim "$@" | xy-corr --time | xy-fit gap; }

# planted NAME=VALUE...: planted.awk has them.
planted() {
  local setting settings=()
  for setting in seed=1 beta=40 steps=80 count=1 blocks=64 noise=3e-4 second=3 share=0.3 continuum=0 "$@"; do settings+=(-v "$setting"); done
  awk "${settings[@]}" -f "$ROOT/tests/pipeline/planted.awk"
}

# pulls_of_gaps ERROR: with the error in that column.
pulls_of_gaps() {
  xy-fit gap 2>/dev/null | xy-table --where 'parameter == "gap" && !missing(value)' --format "[pull(value, $1, 0.5, 0)]" 2>/dev/null
}

# Golinelli, Jolicoeur and Lacaze have 0.41049(2).
test_haldanes_gap() { # slow
  silent gap_of --lattice chain --spin 1 --size 64 --delta 1 --beta 64 --times 64 --sweeps 4e4
  agrees silent.out gap 0.41049 0.004
  holds "$(cell silent.out gap p_value) > 0.001"
}

# An open chain of L sites has the levels -cos(pi n/(L + 1)), and S^1 adds or removes one fermion.
test_the_xy_chains_lowest_excitation_is_a_free_fermion() { # slow
  local sampler
  for sampler in loops directed; do
    gap_of --lattice chain --open x --size 12 --beta 100 --times 100 --sweeps 3e4 --sampler $sampler >fit
    agrees fit gap "sin(atan2(0, -1) / 26)" 0.01
  done
  # On a ring, S^3 at the least k lifts the last fermion by one level.
  xy-sim --lattice chain --size 14 --beta 30 --times 30 --at pi/7 --sweeps 1e5 | xy-corr --time | xy-fit gap --of s3 >fit
  agrees fit gap "2 * sin(atan2(0, -1) / 14)" 0.01
}

# A field splits the triplet, and S^1 then sees gap - h and gap + h. The gap is that of diagonalization.
test_a_gap_falls_by_the_field_however_weak() { # slow
  local field3
  for field3 in 0.03 -0.15 0.5; do
    silent gap_of --lattice ladder --size 4 --coupling 2 --delta 1 --field3 $field3 --beta 16 --times 64 --sweeps 4e4
    agrees silent.out gap "1.372780 - abs($field3)" 0.04
  done
}

# S^3 at k moves a fermion by k. The least of those energies has others close above it.
test_the_error_reaches_the_edge_of_a_band() { # slow
  local seed
  for seed in 1 2 3; do
    xy-sim --lattice chain --size 40 --beta 20 --sweeps 1e4 --times 80 --at pi/2 --seed $seed | xy-corr --time | xy-fit gap --of s3 >fit
    near "$(cell fit gap value)" "cos(19 * 0.0785398) - cos(39 * 0.0785398)" "3 * $(cell fit gap error)"
  done
}

# The ferromagnet has no gap at k = 0, so magnons are always there. That at pi has the energy 4S.
test_a_lower_gap_elsewhere_warms_the_system() { # slow
  refuses 1 "thermal states" gap_of --lattice chain --size 16 --spin 3/2 --delta -1 --beta 3 --times 48 --at pi --sweeps 2e4
  gap_of --lattice chain --size 16 --spin 1 --delta -1 --field3 0.3 --beta 6 --times 96 --at pi --sweeps 2e4 >fit
  agrees fit gap 4.3 0.1
  holds "$(cell fit gap systematic) > 0.02"
}

# The error has room for states that are not there, so the pulls are somewhat narrow.
test_planted_gaps_with_distant_states_have_pulls_near_width_1() { # slow
  local options
  for options in "share=0" "share=0.3" "share=0.5 continuum=1" "blocks=24 noise=1e-4" "blocks=0 steps=40"; do
    read -r -a options <<<"$options"
    planted count=100 "${options[@]}" | pulls_of_gaps error_if_alone |
      awk '{ squares += $1 ^ 2 } END { exit !(NR >= 90 && squares / NR > 0.55 ^ 2 && squares / NR < 1.15 ^ 2) }' || fail "${options[*]}"
  done
}

test_states_close_above_are_covered_by_the_error() { # slow
  local options
  for options in "second=2 share=0.5" "second=1.5 share=0.5" "second=1.5 share=0.1" "second=1.25 share=0.5" "second=1.1 share=0.5 noise=1e-4" \
    "second=1.3 continuum=1" "second=1.1 share=0.5 continuum=1" "second=1.5 share=0.5 noise=1e-2"; do
    read -r -a options <<<"$options"
    planted count=30 "${options[@]}" >table
    pulls_of_gaps error <table | awk '{ squares += $1 ^ 2 } END { exit NR < 25 || squares > 2 ^ 2 * NR }' || fail "${options[*]}"
    xy-fit gap table 2>/dev/null | xy-table --where 'parameter == "lower_bound"' --summary --check 'sum(value > 0.5) < 3' --format '[count()]' >/dev/null 2>&1
  done
  planted second=1 share=1 continuum=1 | xy-fit gap >fit
  agrees fit gap 0.5 0.1
}

test_the_weight_is_that_of_the_slowest_decay() {
  planted >table
  silent xy-fit gap table
  agrees silent.out weight 0.7 0.01
  holds "$(cell silent.out lower_bound value) < 0.5 && $(cell silent.out lower_bound value) > 0.4"
  xy-fit gap --residuals table | xy-table --summary --check 'max(abs(pull)) < 4 && count() == 12 && min(time) == 0' >/dev/null
}

test_the_limits_of_the_fit_are_named() {
  local options
  refuses 1 "beta is too small" xy-fit gap <(planted beta=3 steps=12)
  refuses 1 "steps are too coarse" xy-fit gap <(planted steps=4 noise=1e-2)
  refuses 1 "lost in noise" xy-fit gap <(planted noise=0.2)
  refuses 1 "has 0.0[0-9]* of the weight" xy-fit gap <(planted share=0.99 second=6 noise=1e-5)
  for options in "beta=6 steps=24" "steps=12 share=0 noise=1e-5" "noise=2e-2 share=0"; do
    read -r -a options <<<"$options"
    silent xy-fit gap <(planted "${options[@]}")
    agrees silent.out gap 0.5 0.5
  done
  refuses 1 "4 jackknife blocks are too few" xy-fit gap <(planted blocks=4)
  refuses 1 "needs the columns time, s3 and s3_err" xy-fit gap --of s3 <(planted)
  refuses 1 "comes more than twice" xy-fit gap <(planted count=3 | cut -f 2-)
}

test_what_is_conserved_has_no_gap_and_the_other_wave_vectors_keep_theirs() {
  local options
  for options in "" "--field3 0.5"; do
    read -r -a options <<<"$options"
    xy-sim --size 4 --beta 6 --times 48 --at pi,0:0,0 --sweeps 2e4 "${options[@]}" | xy-corr --time >decay
    warns "kx 0: s3 has no decay" xy-fit gap --of s3 decay
    [[ $(xy-table warned.out --wide --format '[fixed(kx, 1)]:[missing(gap)]' | xargs) == "3.1:0 1.6:0 0.0:1" ]]
    refuses 1 "no decay" xy-fit gap --of s3 <(xy-table decay --samples --where 'kx == 0')
  done
  refuses 1 "samples" xy-fit gap --of s3 <(xy-table --no-samples decay)
}

test_several_runs_are_fitted_apart_and_go_on_to_a_formula() { # slow
  local size
  for size in 6 8 10 12; do
    xy-sim --lattice chain --open x --size $size --beta $((8 * size)) --times 48 --sweeps 2e4 | xy-corr --time
  done | xy-fit gap 2>/dev/null | xy-fit formula 'gap = v * sin(pi / 2 / (size + 1))' >fit 2>/dev/null
  agrees fit v 1 0.01
  [[ $(cell fit v dof) == 3 ]]
}

test_a_run_list_gives_a_gap_and_a_dispersion() { # slow
  printf '%s\n' 'role lattice spin delta size beta sweeps at' 'gaps chain 1 1 32 32 6e4 -' 'gaps square - - 8 12 1e4 0,0:pi,0+pi,pi' >list.tsv
  xy-study list.tsv OUT=out >log 2>&1 || fail "$(<log)"
  xy-table out/results/gaps.tsv --where 'spin == 1' --columns 'of, value = gap, error = gap_err' >haldane
  agrees haldane s1 0.4126 0.01
  [[ $(xy-table out/results/gaps.tsv --where 'size == 8' --summary --format '[count()] [count(s3_gap)]') == "6 5" ]]
  [[ -s out/figures/decays.png && -s out/figures/gaps.pdf && -s out/figures/dispersion.png ]]
  refuses 1 "line 2: at has wave vectors" xy-study --plan runs <(printf '%s\n' 'role size sweeps at' 'gaps 4 100 0,0;ls')
  refuses 1 "line 2: at needs a number of times" xy-study --plan runs <(printf '%s\n' 'role size sweeps at' 'observables 4 100 0,0')
}

test_a_study_names_why_a_run_gives_no_gap() {
  printf '%s\n' 'role lattice size beta times sweeps at' 'gaps ladder 4 2 16 4000 -' 'gaps ladder 6 2 16 4000 0' >list.tsv
  xy-study list.tsv >log 2>&1 || fail "$(<log)"
  grep -q '^Warning: .*beta is too small' log
  [[ -s list/figures/gaps.png && -s list/figures/dispersion.png ]]
}
