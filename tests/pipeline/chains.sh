# shellcheck shell=bash
# xy-sim --chains and --temperature.

# singly FIRST LAST OPTION...: the same chains, one after the other.
singly() { for ((chain = $1; chain <= $2; chain++)); do xy-sim --chain "$chain" "${@:3}"; done; }

test_chains_are_the_cat_of_their_streams() {
  local run=(--size 6 --delta 0.5 --temperature 0.25 --sweeps 300 --redraws auto)
  singly 3 9 "${run[@]}" >expected
  xy-sim "${run[@]}" --chain 3 --chains 7 | cmp - expected
  taskset -c 0 xy-sim "${run[@]}" --chain 3 --chains 7 -o run.zst
  cmp run.zst expected
  [[ $(echo *) == "expected run.zst" ]]
  zstd -dc run.zst | grep -x '# beta: 4' >/dev/null
  refuses 1 "exists" xy-sim "${run[@]}" --chains 2 -o run.zst
  refuses 2 "excludes --beta" xy-sim "${run[@]}" --beta 2
  refuses 2 "must be at least 1" xy-sim "${run[@]}" --chains 0
  TMPDIR=/nonexistent refuses 1 "temporary file /nonexistent" xy-sim "${run[@]}" --chains 2
}

test_chains_go_on_from_their_checkpoints_and_grow() { # slow
  local run=(--size 12 --checkpoint state -o run.zst)
  refuses 1 "stopped by the time limit; the same command continues" xy-sim "${run[@]}" --sweeps 2e4 --chains 3 --time-limit 0.02
  [[ ! -e run.zst && $(wc -l <refused.err) == 1 ]]
  xy-sim "${run[@]}" --sweeps 2e4 --chains 3
  same_text run.zst <(singly 0 2 --size 12 --sweeps 2e4)
  xy-sim "${run[@]}" --sweeps 21000 --chains 4
  same_text run.zst <(singly 0 3 --size 12 --sweeps 21000)
  cp run.zst kept
  refuses 1 "holds more than these chains" xy-sim "${run[@]}" --sweeps 21000 --chains 2
  refuses 1 "already has 21000 sweeps" xy-sim "${run[@]}" --sweeps 100 --chains 4
  refuses 1 "parameters changed" xy-sim "${run[@]}" --sweeps 3e4 --chains 4 --seed 2
  refuses 1 "a run with --chains" xy-sim "${run[@]}" --sweeps 3e4
  refuses 1 "its checkpoint does not" xy-sim --size 12 --sweeps 3e4 --chains 4 --checkpoint other -o run.zst
  cmp run.zst kept
}

test_a_signal_stops_all_chains_and_loses_nothing() {
  local status=0
  xy-sim --size 16 --sweeps 1e7 --chains 5 --seed 424242 -o run.zst 2>said &
  eventually pgrep -P $! >/dev/null
  sleep 0.5
  kill -TERM $!
  wait $! || status=$?
  [[ $status == 143 && $(wc -l <said) == 1 && ! -e run.zst ]]
  fails pgrep -f -- "--seed 424242"
  xy-obs --partial run.zst.part >/dev/null
}

chains_in() { xy-obs --partial "$1" 2>/dev/null | awk '$2 == "stream:" { print $4 ":" $6 ($NF == "unfinished" ? "-" : "") }' | xargs; }

test_a_chain_that_was_added_to_the_output_is_not_lost() {
  local added run=(xy-sim --size 4 --sweeps 200)
  "${run[@]}" --chains 2 --checkpoint state -o run.zst
  cp run.zst two
  for added in "--seed 7" "--chain 4" "--chain 2 --sweeps 201" "--chain 2 --beta 1" "--chain 2 --warmup 9"; do
    # shellcheck disable=SC2086
    cat two <("${run[@]}" $added) | tee kept >run.zst
    refuses 1 "run.zst holds more than these chains" "${run[@]}" --chains 4 --checkpoint state -o run.zst
    cmp run.zst kept
  done
  cat two <(echo notes) >run.zst
  refuses 1 "run.zst is not just these chains" "${run[@]}" --chains 4 --checkpoint state -o run.zst
  cat two <("${run[@]}" --chain 2) >run.zst
  "${run[@]}" --chains 4 --checkpoint state -o run.zst
  [[ $(chains_in run.zst) == "1:0 1:1 1:2 1:3" ]]
}

# has_written PROCESS: some sweeps, into the file that is its output.
has_written() { larger_than "/proc/$1/fd/1" 100000; }
has_children() { (($(pgrep -c -P "$1") >= $2)); }

test_a_chain_that_dies_is_named_and_leaves_a_readable_part() {
  local status child options expected="1:0- 1:1-"
  (($(xy-study --cores) > 1)) || expected="1:0-"
  for options in --quiet --plain; do
    status=0
    xy-sim --size 8 --sweeps 1e8 --chains 2 $options --force -o run.zst 2>said &
    eventually has_children $! "$(wc -w <<<"$expected")"
    for child in $(pgrep -P $!); do eventually has_written "$child"; done
    pkill -KILL -o -P $!
    wait $! || status=$?
    ((status == 1))
    grep -q 'chain 0 was killed by signal 9 (Killed).* run.zst.part' said
    [[ $(chains_in run.zst.part) == "$expected" ]]
  done
}

# most_at_once COMMAND...: of its children.
most_at_once() {
  "$@" --size 8 --sweeps 4e4 --chains 3 --force -o run.zst &
  while kill -0 $! 2>/dev/null; do pgrep -c -P $! || true; done | sort -n | tail -n 1
  wait $!
}

test_chains_keep_to_their_share_of_the_cores() { # slow
  unset "${!SLURM_@}"
  [[ $(most_at_once xy-sim --jobs 1) == 1 ]]
  [[ $(most_at_once env SLURM_CPUS_PER_TASK=1 SLURM_CPUS_ON_NODE=8 xy-sim --jobs 3) == 1 ]]
  [[ $(most_at_once env SLURM_CPUS_ON_NODE=1 xy-sim) == 1 ]]
  holds "$(most_at_once xy-sim) == ($(xy-study --cores) < 3 ? $(xy-study --cores) : 3)"
  refuses 2 "jobs must be at least 1" xy-sim --size 4 --sweeps 9 --jobs 0
}

test_a_warning_comes_once_for_all_chains() {
  xy-sim --size 4 --sweeps 200 >run.zst.part
  xy-sim --size 4 --sweeps 200 --chains 4 -o run.zst 2>said
  [[ $(grep -c 'earlier try' said) == 1 ]]
}

test_children_are_waited_for_though_a_launcher_ignores_them() {
  printf '%s\n' 'role size beta sweeps' 'observables 4 2 2000' >list.tsv
  env --ignore-signal=CHLD xy-sim --size 4 --sweeps 200 --chains 2 -o run.zst
  env --ignore-signal=CHLD xy-plot list.tsv -x size -y beta -o plot.svg
  env --ignore-signal=CHLD xy-study list.tsv
  [[ -s run.zst && -s plot.svg && -s list/results/observables.tsv ]]
}
