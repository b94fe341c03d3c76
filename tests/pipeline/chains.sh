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

test_chains_go_on_from_their_checkpoints_and_grow() {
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
