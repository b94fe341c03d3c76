# shellcheck shell=bash
# What all readers decide alike for a stream: its blocks, and a start that is out of equilibrium.

blocks_of() { comment <("$@" 2>/dev/null) blocks:; }

# repeated N: a stream in which every sweep comes N times, so that tau is about N/2. It has no end line.
repeated() { awk -v n="$1" '/^# end/ { next } /^#/ { print; next } { for (k = 0; k < n; k++) print }'; }

test_every_reader_takes_the_same_blocks_and_they_follow_tau() {
  local blocks
  xy-sim --size 4 --sweeps 400 --plain | repeated 40 >slow
  blocks=$(blocks_of xy-obs --partial --blocks 200 slow)
  holds "$blocks >= 8 && 16000 / $blocks > 10 * 20"
  [[ $(blocks_of xy-hist --partial --blocks 200 slow) == "$blocks" ]]
  xy-reweight --field 0.001 --partial --blocks 200 slow 2>/dev/null | grep "_jk$blocks\$" >/dev/null
  [[ $(xy-sim --size 4 --sweeps 16000 | blocks_of xy-obs --blocks 200) == 200 ]]
}

test_a_slow_chain_has_pulls_of_width_1_whatever_blocks_are_asked_for() { # slow
  local seed exact
  exact=$(xy-table "$ROOT/tests/reference/exact.tsv" --where 'size == 4 && beta == 1' --format '[chi1]')
  for seed in {1..100}; do
    xy-sim --size 4 --beta 1 --sweeps 300 --seed "$seed" --plain | repeated 20 | xy-obs --partial --blocks 600 2>/dev/null |
      xy-table --where 'observable == "chi1"' --format "[pull(value, error, $exact, 0)]"
  done | have_width_1
}

test_a_run_of_a_few_autocorrelation_times_has_no_error() {
  xy-sim --size 4 --sweeps 4 --plain | repeated 200 >short
  warns "too short" xy-obs --partial short
  [[ $(cell warned.out energy error) == NaN ]]
}

test_a_study_s_errors_match_the_scatter_of_its_seeds() { # slow
  printf '%s\n' 'role delta size temperature sweeps seed' 'observables 2 10 1.09 600 101:140:1' >list.tsv
  xy-study list.tsv OUT=out >log 2>&1 || fail "$(<log)"
  xy-table out/results/observables.tsv --where '!missing(binder3_err)' --summary \
    --columns 'n = count(), ratio = fixed(std(binder3) / sqrt(mean(binder3_err^2)), 2)' --check 'n > 30 && ratio > 0.6 && ratio < 1.35' >/dev/null
}

# The first 300 sweeps are those of a far hotter system.
hot_start() {
  xy-sim --size 8 --beta 4 --sweeps 4000 --plain | grep -v '^# end' >cold
  grep '^#' cold
  xy-sim --size 8 --beta 2 --sweeps 300 --plain | grep -v '^#'
  grep -v '^#' cold
}

test_a_start_out_of_equilibrium_is_dropped_alike_from_a_file_and_a_pipe() {
  local kept
  hot_start >stream
  xy-obs --partial stream >from-file 2>/dev/null
  kept=$(comment from-file configurations:)
  holds "$kept <= 4000 && $kept > 3000"
  xy-obs --partial cold >right
  same_values from-file right energy chi1
  diff <(rows from-file) <(xy-obs --partial < <(cat stream) 2>/dev/null | rows)
  [[ $(comment <(xy-hist --partial stream 2>/dev/null) configurations:) == "$kept" ]]
}
