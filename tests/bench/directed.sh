#!/usr/bin/env bash
# directed.sh BUILD
# Directed loops beside the textbook's, on one core, taking turns. Run nothing else meanwhile.
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "$0")/common.sh"

# L, 2S, beta, delta, h and the sweeps of one run.
declare -A SYSTEM=([XY]="16 1 16 0 1 8000" [Heisenberg]="32 1 16 1 2 2000" [spin-1]="16 2 8 1 3 4000")
SIZES=(XY Heisenberg spin-1)
readonly ROUNDS=${ROUNDS:-2}

for ((round = 1; round <= ROUNDS; round++)); do
  for name in "${SIZES[@]}"; do
    read -r size twice beta delta field sweeps <<<"${SYSTEM[$name]}"
    timed "plain-$name.$round" worms "$size" "$twice" "$beta" "$delta" "$field" "$sweeps" $round
    timed "ours-$name.$round" bash -o pipefail -c "xy-sim --size $size --spin $twice/2 --beta $beta --delta $delta \
      --field3 $field --sweeps $sweeps --seed $round | xy-obs --blocks 200"
  done
done

row "Directed loops: times better than the textbook" "${SIZES[@]}"
for observable in total_energy m3 stiffness; do by_size "$observable, in error^2 x CPU time" %.3g gain_in_merit; done

# The same systems at 100 times the volume. The warm-up is taken off by a run without measured sweeps.
vertices() { zstd -dc "$1" | awk '/^[0-9]/ { sum += $1; count++ } END { print sum / count }'; }
for name in "${SIZES[@]}"; do
  read -r size twice beta delta field _ <<<"${SYSTEM[$name]}"
  options=(--spin "$twice/2" --delta "$delta" --field3 "$field" --warmup 10)
  timed "small-$name" xy-sim "${options[@]}" --size "$size" --beta "$beta" --sweeps 1024
  timed "large-$name" xy-sim "${options[@]}" --size $((size * 5)) --beta $((beta * 4)) --sweeps 1 --checkpoint "$name.ck" -o "$name.zst"
  mv "large-$name.use" "start-$name.use"
  timed "large-$name" xy-sim "${options[@]}" --size $((size * 5)) --beta $((beta * 4)) --sweeps 65 --checkpoint "$name.ck" -o "$name.zst"
done
small() { echo "1e9 * $(seconds "small-$1") / (4 * 1034 * $(vertices "small-$1"))"; }
growth() { echo "1e9 * $(seconds "large-$1") / (4 * 64 * $(vertices "$1.zst")) / ($(small "$1"))"; }
bytes() { echo "1024 * $(kilobytes "start-$1") / (4 * $(vertices "$1.zst"))"; }
by_size "ns per vertex and sweep" %.1f small
by_size "at 100 times the volume, over that" %.2f growth
by_size "bytes per vertex there" %.0f bytes
echo
