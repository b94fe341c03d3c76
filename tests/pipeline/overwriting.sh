# shellcheck shell=bash
# Nothing is overwritten unasked, and a valid stream is read in any wrapping.

sim() { xy-sim --size 4 --sweeps 900 "$@"; }

# paused FILE COMMAND...: starts it, and stops it once FILE has some sweeps. Sets `pid`.
paused() {
  "${@:2}" 2>paused.err &
  pid=$!
  trap 'jobs -p | xargs -r kill -KILL 2>/dev/null || true' EXIT
  eventually larger_than "$1" 20000
  kill -STOP "$pid"
}

# goes_on_to STATUS: lets the paused run finish.
goes_on_to() {
  local status=0
  kill -CONT "$pid"
  wait "$pid" || status=$?
  [[ $status == "$1" ]]
}

LONG=(xy-sim --size 16 --sweeps 3e4)

# mock_flock RESULT: sets LOCKLESS to a prefix under which flock does nothing, and returns so.
mock_flock() {
  printf '#include <errno.h>\nint flock(int d, int o) { errno = ENOSYS; return %s; }\n' "$1" >flock.c
  cc -shared -fPIC flock.c -o flock.so
  LOCKLESS=(env LD_PRELOAD="$PWD/flock.so" ASAN_OPTIONS=verify_asan_link_order=0)
}

test_no_table_replaces_a_run() {
  local file tool
  sim --checkpoint run.ck -o run.zst
  zstd -dc run.zst | zstd -q --long=31 >long.zst
  zstd -dc run.zst | gzip >run.gz
  head -c 30 run.zst >torn.zst
  : >new.zst.part
  cksum ./* >.sums
  for file in run.ck long.zst run.gz torn.zst new.zst.part; do
    for tool in "xy-eft shape" "xy-obs run.zst"; do refuses 1 "$file is .*not overwritten" bash -c "$tool -o $file"; done
  done
  refuses 1 "--force" sim -o run.ck
  refuses 1 "not a checkpoint" sim --checkpoint long.zst -o run.zst --force
  rm refused.*
  cksum ./* | cmp - .sums
}

test_a_stopped_runs_part_is_kept() {
  paused run.zst.part "${LONG[@]}" -o run.zst
  refuses 1 "another xy-sim is writing" sim -o run.zst --force
  kill -TERM "$pid"
  goes_on_to 143
  cp run.zst.part before
  refuses 1 "run.zst.part holds another run" sim -o run.zst
  "${LONG[@]}" --sweeps 5 -o run.zst 2>log
  grep -q "earlier try of this run, and is kept" log
  cmp run.zst.part before
  [[ $(echo run.zst*) == "run.zst run.zst.part" ]]
  sim -o run.zst --force
  [[ $(echo run.zst*) == run.zst ]]
}

test_a_run_that_finishes_later_loses_neither_stream() {
  paused run.zst.part "${LONG[@]}" -o run.zst
  sim --checkpoint run.ck -o run.zst
  goes_on_to 1
  grep -q "whole stream is in run.zst.part" paused.err
  same_text run.zst <(sim)
  grep -qx "# configurations: 30000" <(xy-obs run.zst.part)
}

test_runs_started_together_do_not_share_a_file() {
  local round seed
  for round in {1..8}; do
    for seed in 1 2 3; do
      if sim --seed $seed -o "$round.zst"; then touch "$round.stream-$seed"; fi &
      if sim --seed $seed --checkpoint "$round.ck" -o "$round-$seed.zst"; then touch "$round.checkpoint-$seed"; fi &
    done 2>/dev/null
    wait
    seed=$(echo "$round".stream-*); same_text "$round.zst" <(sim --seed "${seed#*-}")
    seed=$(echo "$round".checkpoint-*); grep -aqx "# seed: ${seed#*-}" "$round.ck"
  done
}

test_another_runs_checkpoint_is_not_overwritten() {
  paused run.zst "${LONG[@]}" --checkpoint run.ck -o run.zst
  sim --checkpoint other.ck -o other.zst
  cp other.ck run.ck
  goes_on_to 1
  grep -q "run.ck: another run has written it" paused.err
  cmp other.ck run.ck
}

test_without_locks_a_second_writer_is_refused() {
  local LOCKLESS
  mock_flock -1
  local run=("${LOCKLESS[@]}" "${LONG[@]}" --checkpoint run.ck -o run.zst)
  paused run.zst "${run[@]}"
  refuses 1 "another xy-sim is writing it.*run.zst.lock" "${run[@]}"
  kill -KILL "$pid"
  wait "$pid" || true
  echo "1 elsewhere" >run.zst.lock.copy
  "${run[@]}"
  [[ ! -e run.zst.lock ]]
  mv run.zst.lock.copy run.zst.lock
  refuses 1 "another xy-sim is writing it" "${run[@]}"
  touch -d '10 minutes ago' run.zst run.zst.lock
  "${run[@]}"
  grep -qx "# configurations: 30000" <(xy-obs run.zst)
}

# As where each node has locks of its own.
test_a_run_whose_stream_was_disturbed_fails() {
  local LOCKLESS
  mock_flock 0
  local run=("${LOCKLESS[@]}" "${LONG[@]}" --checkpoint run.ck -o run.zst)
  paused run.zst "${run[@]}"
  refuses 1 "time limit" "${run[@]}" --time-limit 1e-3
  goes_on_to 1
  grep -q "another program has changed" paused.err
  paused other.zst.part "${LONG[@]}" -o other.zst
  flip_bit other.zst.part 5000
  goes_on_to 1
  [[ ! -e other.zst ]]
}

test_a_replaced_file_keeps_its_permissions() {
  sim --checkpoint run.ck -o run.zst
  sim -o plain.zst
  xy-obs run.zst -o table
  chmod 640 run.ck plain.zst table
  sim --checkpoint run.ck -o run.zst --sweeps 999
  sim -o plain.zst --force
  xy-obs run.zst -o table
  [[ $(stat -c %a run.ck plain.zst table | xargs) == "640 640 640" ]]
}

test_streams_are_read_however_they_were_packed_or_joined() {
  sim -o a.zst
  sim --chain 1 --plain -o b
  sim --chain 2 -o c.zst
  xy-obs a.zst b c.zst >expected
  cat a.zst b c.zst | xy-obs | cmp - expected
  zstd -dcf a.zst b c.zst | zstd -q --long=31 | xy-obs | cmp - expected
  { zstd -dc a.zst; echo; sed 's/$/\r/' b; printf '\x50\x2a\x4d\x18\x01\0\0\0x'; cat c.zst; } | xy-obs | cmp - expected
  zstd -dcf a.zst b c.zst | split -b 999 --filter='zstd -c' | xy-obs | cmp - expected
  warns partial xy-obs --partial <(head -c 5000 b; zstd -dc c.zst)
  refuses 1 "cut off" xy-obs <(head -c 5000 b; zstd -dc c.zst)
  refuses 1 "not Zstandard; pipe it through gzip -dc" xy-obs <(gzip <b)
  refuses 1 "this is a checkpoint" xy-obs "$ROOT/tests/formats/checkpoint-v1"
}

# A disk on which every read of a file with "data" in its name fails.
test_a_file_that_cannot_be_read_is_never_replaced() {
  cat >unreadable.c <<'END'
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
ssize_t pread(int file, void *bytes, size_t size, off_t offset) {
  char link[64], name[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  if (readlink(link, name, sizeof name - 1) > 0 && strstr(strrchr(name, '/'), "data")) return errno = EIO, -1;
  return ((ssize_t (*)(int, void *, size_t, off_t))dlsym(RTLD_NEXT, "pread"))(file, bytes, size, offset);
}
FILE *fopen(const char *path, const char *mode) {
  if (strstr(path, "data")) return errno = EACCES, NULL;
  return ((FILE *(*)(const char *, const char *))dlsym(RTLD_NEXT, "fopen"))(path, mode);
}
END
  cc -shared -fPIC unreadable.c -o unreadable.so -ldl
  local failing=(env LD_PRELOAD="$PWD/unreadable.so" ASAN_OPTIONS=verify_asan_link_order=0) before
  sim --checkpoint state -o data.zst
  cp data.zst data2.zst.part
  before=$(cksum data*)
  refuses 1 "data.zst: cannot read" "${failing[@]}" xy-sim --size 4 --sweeps 20 -o data.zst
  refuses 1 "data2.zst.part: cannot read" "${failing[@]}" xy-sim --size 4 --sweeps 20 -o data2.zst
  refuses 1 "data.zst: cannot read" "${failing[@]}" xy-sim --size 4 --sweeps 999 --checkpoint state -o data.zst
  refuses 1 "data.zst may hold data" "${failing[@]}" xy-eft shape -o data.zst
  [[ $(cksum data*) == "$before" ]]
}
