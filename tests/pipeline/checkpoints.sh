# shellcheck shell=bash
# Long runs lose nothing.

RUN=(xy-sim --size 8 --field 0.02 --warmup 3000 --sweeps 40000)
SAVED=(--checkpoint run.ck -o run.zst --checkpoint-every 500)

test_a_signal_at_any_moment_loses_nothing() { # slow
  local signal pause status
  "${RUN[@]}" -o whole.zst
  for signal in TERM INT KILL; do
    rm -f run.*
    for pause in 0 0.002 0.01 0.02 0.05 0.07; do
      "${RUN[@]}" "${SAVED[@]}" &
      sleep $pause
      kill -$signal $! 2>/dev/null || true
      status=0
      wait $! || status=$?
      [[ $status == 0 || ! -e run.zst ]] || ((status > 128))
    done
    "${RUN[@]}" "${SAVED[@]}"
    same_text run.zst whole.zst
  done
}

test_a_stopped_run_is_not_whole_and_continues() {
  local long=(xy-sim --size 8 --slices 8 --field 0.1 --sweeps 1e12 "${SAVED[@]}") count
  "${long[@]}" 2>log &
  eventually larger_than run.zst 20000
  refuses 1 "another xy-sim is writing" "${long[@]}"
  warns partial xy-obs --partial run.zst
  kill -TERM $!
  wait $! || true
  grep -q "the same command continues" log
  refuses 1 "run.zst: line [0-9]+: .*cut off" xy-obs run.zst
  refuses 1 "time limit" "${long[@]}" --time-limit 0.05
  count=$(($(zstd -dc run.zst | grep -vc '^#') + 7))
  "${long[@]}" --sweeps $count
  same_text run.zst <(xy-sim --size 8 --slices 8 --field 0.1 --sweeps $count)
}

test_a_stop_in_the_warm_up_continues() {
  refuses 1 "time limit after 1 of" "${RUN[@]}" "${SAVED[@]}" --time-limit 1e-9
  "${RUN[@]}" "${SAVED[@]}" --vector portable
  same_text run.zst <("${RUN[@]}")
}

test_a_finished_run_is_extended_and_never_shortened() {
  xy-sim --size 6 --sweeps 100 "${SAVED[@]}"
  cp run.ck old.ck
  xy-sim --size 6 --sweeps 1500 "${SAVED[@]}"
  xy-sim --size 6 --sweeps 1500 "${SAVED[@]}"
  same_text run.zst <(xy-sim --size 6 --sweeps 1500)
  cp run.zst before.zst
  refuses 1 "already has 1500 sweeps" xy-sim --size 6 --sweeps 200 "${SAVED[@]}"
  refuses 1 "already has 1500 sweeps" xy-sim --size 6 --sweeps 200 --checkpoint old.ck -o run.zst
  cmp run.zst before.zst
  xy-sim --size 6 --sweeps 9 --chain 1 >>run.zst
  refuses 1 "another chain" xy-sim --size 6 --sweeps 2000 "${SAVED[@]}"
}

test_a_changed_or_damaged_run_is_refused_and_left_alone() {
  local run=(xy-sim --size 6 --beta 5 --sweeps 2000 "${SAVED[@]}") change
  "${run[@]}" --sweeps 1000
  cksum run.* >sums
  for change in size=8 beta=5.000001 field=0.1 slices=8 seed=2 chain=1 warmup=7 all-clusters plain; do
    refuses 1 "parameters changed.*${change%=*}" "${run[@]}" "--$change"
  done
  flip_bit run.ck 400
  refuses 1 "run.ck: damaged" "${run[@]}"
  flip_bit run.ck 400
  flip_bit run.zst 900
  refuses 1 "run.zst is damaged" "${run[@]}"
  flip_bit run.zst 900
  refuses 1 "cannot continue" "${run[@]}" -o elsewhere.zst
  refuses 1 "exists and its checkpoint does not" "${run[@]}" --checkpoint other.ck
  cksum run.* | cmp - sums
}

test_an_existing_stream_is_not_overwritten_unasked() {
  xy-sim --size 4 --sweeps 900 -o run.zst
  cp run.zst copy.zst
  echo notes >notes
  refuses 1 --force xy-sim --size 4 --sweeps 5 -o run.zst
  refuses 1 --force xy-sim --size 4 --sweeps 5 -o notes
  refuses 2 "overwrite an input" xy-obs run.zst -o ./run.zst
  refuses 1 "is a cluster stream" xy-obs copy.zst -o run.zst
  cmp run.zst copy.zst
  xy-sim --size 4 --sweeps 5 -o run.zst --force
  [[ $(zstd -dc run.zst | grep -vc '^#') == 5 ]]
}

test_output_goes_through_a_symbolic_link() {
  mkdir scratch links
  ln -s ../scratch/run.zst links/run.zst
  ln -s "$PWD/scratch/table" links/table
  ln -s /proc/self/fd/1 links/stdout
  xy-sim --size 4 --sweeps 900 -o links/run.zst
  xy-obs scratch/run.zst -o links/table
  echo first >log
  xy-obs scratch/run.zst -o links/stdout >>log
  cmp log <(echo first; cat scratch/table)
  [[ -L links/run.zst && -L links/table && -L links/stdout ]]
}

with_small_disk() { (ulimit -f 20; "$@"); }

test_a_full_disk_leaves_nothing_that_passes_for_whole() {
  refuses 1 "No space left" xy-sim --size 4 --sweeps 10 -o /dev/full
  refuses 1 "No space left" bash -c 'xy-eft shape >/dev/full'
  refuses 1 "cannot write" with_small_disk "${RUN[@]}" -o plain.zst
  refuses 1 "cannot write" with_small_disk "${RUN[@]}" "${SAVED[@]}"
  refuses 1 "cut off" xy-obs run.zst
  "${RUN[@]}" "${SAVED[@]}"
  same_text run.zst <("${RUN[@]}")
  echo old >hist.tsv
  refuses 1 "cannot write" with_small_disk xy-hist run.zst -o hist.tsv
  [[ ! -e plain.zst && $(<hist.tsv) == old && $(echo hist.tsv*) == hist.tsv ]]
}

test_a_closed_pipe_ends_the_run() {
  local status=0
  env --default-signal=PIPE xy-sim --size 4 --sweeps 5e9 2>log | head -c 1 >/dev/null || status=$?
  [[ $status == 141 && ! -s log ]]
}

test_a_failed_allocation_is_named() {
  if grep -q __asan_init "$(command -v xy-sim)"; then # it reserves terabytes, so it has its own limit
    ASAN_OPTIONS=allocator_may_return_null=1:max_allocation_size_mb=100 \
      refuses 1 "out of memory" xy-sim --size 512 --sweeps 1 -o run.zst
  else
    refuses 1 "out of memory" bash -c 'ulimit -v 300000; xy-sim --size 512 --sweeps 1 -o run.zst'
  fi
  [[ ! -e run.zst ]]
}

test_progress_shows_only_on_a_terminal() {
  local command="xy-sim --size 16 --sweeps 1e9 --checkpoint run.ck -o run.zst --time-limit 0.7"
  script -qc "$command" terminal >/dev/null
  grep -qE "sweeps, .* a second, [0-9]+ s left" terminal
  refuses 1 "time limit" bash -c "$command"
  [[ $(wc -l <refused.err) == 1 ]]
}
