#!/usr/bin/env bash
# easy_axis.sh BUILD
# Clusters and worms at four Ising transitions, beside the textbook's clusters, on one core and taking
# turns. Run nothing else meanwhile.
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "$0")/common.sh"

# The lattice, its dimension, L, beta, -Jxy, Jz and B, and the sweeps of our run and of the textbook's.
declare -A SYSTEM=([XXZ-16]="square 2 16 0.93 1 2 0 12000 2e5" [XXZ-32]="square 2 32 0.93 1 2 0 5000 6e4"
  [Ising-16]="square 2 16 8 0 -1 1.52219 2000 4e4" [chain-64]="chain 1 64 64 0 -1 0.5 2000 4e4")
SIZES=(XXZ-16 XXZ-32 Ising-16 chain-64)
readonly ROUNDS=${ROUNDS:-2}

for ((round = 1; round <= ROUNDS; round++)); do
  for name in "${SIZES[@]}"; do
    read -r lattice dimension size beta hop jz field sweeps plain <<<"${SYSTEM[$name]}"
    timed "plain-$name.$round" clusters "$dimension" "$size" "$beta" "$hop" "$jz" "$field" "$plain" $round
    timed "ours-$name.$round" bash -o pipefail -c "xy-sim --lattice $lattice --size $size --beta $beta --jxy -$hop --jz $jz \
      --field $field --sweeps $sweeps --seed $round | xy-obs --blocks 200"
  done
done

row "An easy axis: times better than the textbook" "${SIZES[@]}"
for observable in total_energy chi_order; do by_size "$observable, in error^2 x CPU time" %.3g gain_in_merit; done

# The same systems at 100 times the volume, for as many events. A second start goes on from a checkpoint,
# so that the warm-up does not count.
for name in "${SIZES[@]}"; do
  read -r lattice dimension size beta hop jz field sweeps _ <<<"${SYSTEM[$name]}"
  for scale in 1 100; do
    options=(--lattice "$lattice" --size "$(calc "$size * $scale ^ (1 / $dimension)" %.0f)" --beta "$beta" --jxy "-$hop" --jz "$jz"
      --field "$field" --warmup 30 --checkpoint "$name-$scale.ck" -o "$name-$scale.zst")
    xy-sim "${options[@]}" --sweeps 16
    timed "volume$scale-$name" xy-sim "${options[@]}" --sweeps $((16 + 1600 / scale))
  done
done
growth() { echo "$(seconds "volume100-$1") / $(seconds "volume1-$1")"; }
by_size "an event at 100 times the volume, over that" %.2f growth
echo
