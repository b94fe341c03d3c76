# shellcheck shell=bash
# Streams and the files of each released format.

sim() { xy-sim --size 4 --sweeps 2000 "$@"; }

test_chains_merge_in_any_packaging() {
  sim -o a.zst
  sim --chain 1 --all-clusters -o b.zst
  xy-obs a.zst b.zst >files
  cat a.zst b.zst | xy-obs | cmp - files
  zstd -dc a.zst b.zst | xy-obs | cmp - files
  zstd -dc a.zst b.zst | zstd -19 | xy-obs - | cmp - files
  near "$(cell files chi1 value)" "($(cell <(xy-obs a.zst) chi1 value) + $(cell <(xy-obs b.zst) chi1 value)) / 2" 1e-6
  grep -q "^# stream: seed 1 chain 0 .* cksum $(zstd -dc a.zst | head -n -1 | cksum | cut -d ' ' -f 1)$" files
}

test_listing_all_clusters_changes_no_result() {
  cmp <(sim --size 8 | xy-hist | rows) <(sim --size 8 --all-clusters | xy-hist | rows)
}

test_wrong_input_has_its_own_message() {
  local change tool
  sim -o a.zst
  for tool in xy-obs xy-hist "xy-reweight --field 0.1"; do
    refuses 1 "given twice" bash -c "$tool a.zst a.zst"
    refuses 1 "empty input" bash -c "$tool"
  done
  refuses 1 "given twice" xy-obs a.zst <(sim --sweeps 10)
  for change in size=6 beta=2 field=0.1 slices=8; do
    refuses 1 "cannot mix.*${change%=*}" xy-obs a.zst <(sim --chain 1 "--$change")
  done
  refuses 1 "a table, not a cluster stream" xy-hist <(xy-obs a.zst)
  refuses 1 "a cluster stream, not a table" xy-abel a.zst
  refuses 1 "version 6 is newer" xy-obs <(zstd -dc a.zst | sed '1s/5/6/')
  refuses 1 "missing.zst: cannot open" xy-obs missing.zst
  refuses 1 "cannot read" xy-obs .
  refuses 1 "line 2033: damaged" xy-obs <(zstd -dc a.zst | sed 100d)
  flip_bit a.zst 3000
  refuses 1 "a.zst: line [0-9]+: damaged" xy-obs --partial a.zst
}

test_close_seeds_give_independent_runs() {
  local start
  for start in "0 0" "4357 0" "1 0" "4294967297 0" "2 0" "1 1" "1 2" "2 1" "18446744073709551615 0"; do
    sim --size 6 --seed "${start% *}" --chain "${start#* }" --plain | awk '!/^#/ { print $10 + 0 }' >"series $start"
  done
  paste series* | awk '
    { for (i = 1; i <= NF; i++) { sum[i] += $i; for (j = 1; j <= i; j++) product[i, j] += $i * $j } }
    function covariance(i, j) { return product[i, j] - sum[i] * sum[j] / NR }
    END {
      for (i = 2; i <= 9; i++) for (j = 1; j < i; j++)
        if (covariance(i, j) ^ 2 > 16 / NR * covariance(i, i) * covariance(j, j)) exit 1
    }'
}

test_warm_up_and_blocks_are_chosen_afterwards() {
  sim -o a.zst
  cmp <(xy-obs --skip 500 a.zst | rows) <(sim --warmup 700 --sweeps 1500 | xy-obs | rows)
  [[ $(xy-hist --blocks 7 a.zst | tail -n 1 | wc -w) == 10 ]]
  refuses 2 --blocks xy-obs --blocks 1 a.zst
  refuses 1 "left after --skip" xy-obs --skip 2000 a.zst
  remarks "allows only [0-9]+ blocks" xy-obs --blocks 500 a.zst
  warns "too short" xy-obs --skip 1985 a.zst
  lacks warning <(xy-obs a.zst)
}

# If this fails on purpose, raise SAMPLER_VERSION and add files of the new version beside these.
test_the_sampler_still_gives_the_released_text() {
  local path
  for path in auto portable; do
    same_sweeps "$ROOT/tests/formats/stream-v1.zst" <(xy-sim --size 8 --field 0.04 --sweeps 300 --vector "$path")
  done
  same_sweeps "$ROOT/tests/formats/stream-v1-all.zst" <(xy-sim --size 4 --slices 8 --sweeps 50 --all-clusters)
}

test_released_files_still_open() {
  cp -R "$ROOT"/tests/formats/* .
  xy-hist --blocks 4 stream-v1.zst >hist
  near "$(cell hist 0.439453125 density)" "$(cell table-v1.tsv 0.439453125 density)" 1e-5
  near "$(cell <(xy-abel --moments table-v1.tsv) 8 mean)" 0.462 0.005
  xy-hist --method exact stream-v1-all.zst >hist
  near "$(rows hist | awk '{ sum += $2 } END { print sum / 64 }')" 1 1e-6
  xy-sim --size 8 --field 0.04 --sweeps 400 --checkpoint checkpoint-v1 -o stream-v1.zst
  same_sweeps stream-v1.zst <(xy-sim --size 8 --field 0.04 --sweeps 400)
}

test_the_files_with_redraws_still_open_and_continue() {
  local run=(xy-sim --size 8 --redraws 12 --marks 40 --graphs 3)
  cp -R "$ROOT"/tests/formats/* .
  same_sweeps stream-v2.zst <("${run[@]}" --sweeps 100)
  same_sweeps stream-v2-field.zst <(xy-sim --size 4 --field 0.2 --redraws auto --all-clusters --sweeps 20)
  near "$(cell <(xy-obs stream-v2.zst) chi1 value)" \
    "$(zstd -dc stream-v2.zst | awk '/^[0-9]/ { sum += $7 } END { printf "%.7f", sum / 100 * 512 / 1.1347 }')" 1e-5
  near "$(cell <(xy-hist stream-v2.zst | xy-abel --moments) 8 mean)" 0.462 0.005
  "${run[@]}" --sweeps 150 --checkpoint checkpoint-v1-redraws -o stream-v2.zst
  same_sweeps stream-v2.zst <("${run[@]}" --sweeps 150)
}

test_a_start_out_of_equilibrium_is_dropped() { # slow
  local chain tool
  for chain in {1..64}; do xy-sim --size 16 --sweeps 200 --warmup 4 --chain "$chain"; done >many.zst
  for tool in xy-hist "xy-reweight --field 0.001" xy-obs; do
    remarks "sweeps of each chain are dropped" bash -c "$tool many.zst"
  done
  agrees remarked.out energy -0.54885 0.001 1e-4
  remarks "are dropped" xy-obs <(xy-sim --size 32 --sweeps 3000 --warmup 0 --redraws 8)
  agrees remarked.out energy -0.54883 0.001
  refuses 1 "longer --warmup" xy-obs <(xy-sim --size 32 --sweeps 4 --warmup 0)
  warns "--skip 2000 drops all 2000 sweeps of seed 1, chain 0" xy-obs --skip 2000 <(sim) <(sim --chain 1 --sweeps 4000)
}

test_a_start_in_equilibrium_is_not_doubted() { # slow
  local seed run
  for run in "4 --beta 0.01" "2 --beta 30" "8 --beta 2" "12" "6 --field 3" "4 --slices 4"; do
    # shellcheck disable=SC2086
    for seed in {1..25}; do xy-sim --size $run --sweeps $((seed * seed + 1)) --seed "$seed" | xy-obs; done
  done >tables 2>/dev/null
  lacks equilibrium tables
}
