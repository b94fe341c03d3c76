#!/usr/bin/env bash
# bench.sh BUILD [ALPS_LOOP]
# Times the tools on one core, in CPU seconds. Rivals take turns, and each keeps its best round, so
# that a busy machine changes the ratios little. Run nothing else meanwhile.
set -euo pipefail

alps=${2:+$(realpath "$(command -v "$2")")}
readonly ROUNDS=${ROUNDS:-3} FEW=10
# shellcheck source=tests/bench/common.sh
source "$(dirname "$0")/common.sh"

sweeps() { calc "int(1e8 / $(volume "$1") / 100 + 1) * 100"; }
per_unit() { echo "1e9 * $(seconds "$1$2") / (($(sweeps "$2") + 100) * $(volume "$2"))"; }

time_sweeps() {
  local size=$1 beta count
  beta=$(calc "$size / $VELOCITY" %.9g) count=$(sweeps "$size")
  timed "ours$size" xy-sim --size "$size" --sweeps "$count" --warmup 100
  timed "portable$size" xy-sim --size "$size" --sweeps "$count" --warmup 100 --vector portable
  timed "field$size" xy-sim --size "$size" --sweeps "$count" --warmup 100 --field "$(calc "2.48 / $size ^ 2")"
  timed "textbook$size" textbook "$size" "$beta" 0 "$count"
  [[ -n $alps ]] || return 0
  # ALPS takes up to 2 s to start, which a run of a few sweeps measures.
  time_alps "alps$size" "$size" "$beta" $((count + FEW))
  time_alps "alps-start$size" "$size" "$beta" $FEW
}

# time_alps NAME SIZE BETA SWEEPS
time_alps() {
  timed "$1" "$alps" <<END
LATTICE = "square lattice"; MODEL = "spin"; local_S = 1/2; Jxy = -1; Jz = 0
L = $2; T = 1/$3; THERMALIZATION = 100; SWEEPS = $4
{ ALGORITHM = "loop; sse" }
END
}

SIZES=(16 32 64)
for ((round = 0; round < ROUNDS; round++)); do
  for size in "${SIZES[@]}"; do time_sweeps "$size"; done
  # Equal work, since a short run is likelier to catch the machine at rest.
  timed large xy-sim --size 256 --sweeps 30 --warmup 10
  timed small xy-sim --size 32 --sweeps $((30 * 512)) --warmup $((10 * 512))
done
ours() { per_unit ours "$1"; }
textbook_ratio() { echo "$(seconds "textbook$1") / $(seconds "ours$1")"; }
field_ratio() { echo "$(seconds "textbook$1") / $(seconds "field$1")"; }
portable_ratio() { echo "$(seconds "textbook$1") / $(seconds "portable$1")"; }
alps_ratio() {
  echo "1e9 * ($(seconds "alps$1") - $(seconds "alps-start$1")) / $(sweeps "$1") / $(volume "$1") / ($(ours "$1"))"
}
row "Sweeps, with windings and the stream written" "${SIZES[@]/#/L = }"
by_size "xy-sim, ns per unit of beta L^2" %.1f ours
by_size "times as fast as the textbook code" %.1f textbook_ratio
by_size "  in a weak field" %.1f field_ratio
by_size "  on the portable path" %.1f portable_ratio
[[ -z $alps ]] || by_size "times as fast as ALPS/looper" %.1f alps_ratio

# The energy per site is 1/2 less the elements per unit of volume.
DELTAS=(0 -1 -0.5 0.5 1)
for ((round = 0; round < ROUNDS; round++)); do
  for delta in "${DELTAS[@]}"; do
    timed "delta$delta" xy-sim --size 32 --beta 28 --delta "$delta" --sweeps 3000
    timed "redrawn$delta" xy-sim --size 32 --beta 28 --delta "$delta" --sweeps 1500 --redraws auto --graphs 1
  done
done
per_element() { echo "$(seconds "$1$2") / (0.5 - $(xy-obs "$1$2" | awk '$1 == "energy" { print $2 }'))"; }
plain_ratio() { echo "$(per_element delta "$1") / ($(per_element delta 0))"; }
redrawn_ratio() { echo "$(per_element redrawn "$1") / ($(per_element redrawn 0))"; }

# Errors need longer runs than times do: these fix a squared error to about 15%.
merit_sweeps() { calc "$1 == 64 ? 2000 : $1 == 32 ? 6000 : 40000"; }
for size in "${SIZES[@]}"; do
  xy-sim --size "$size" --sweeps "$(merit_sweeps "$size")" >"long$size"
  xy-obs --blocks 100 "long$size" >"ours$size.obs"
  textbook "$size" "$(calc "$size / $VELOCITY")" 0 "$(merit_sweeps "$size")" >"textbook$size.obs"
  for _ in 1 2 3; do timed "hist$size" xy-hist "long$size"; done
done
relative_variance() { awk '$1 == "chi1" { print ($3 / $2) ^ 2 }' "$1"; }
cpu() { echo "($(per_unit "$1" "$2") * 1e-9 * $(volume "$2") * $(merit_sweeps "$2"))"; }
merit() { echo "$(relative_variance "ours$1.obs") * $(cpu ours "$1")"; }
merit_ratio() { echo "$(relative_variance "textbook$1.obs") * $(cpu textbook "$1") / ($(merit "$1"))"; }
hist_share() { echo "100 * $(seconds "hist$1") / $(cpu ours "$1")"; }
by_size "(relative error of chi1)^2 x CPU seconds" %.1e merit
by_size "times better than the textbook code" %.0f merit_ratio
by_size "xy-hist, % of xy-sim's time" %.1f hist_share

echo
row "Time per element at L = 32, over that at delta 0" "${DELTAS[@]:1}"
SIZES=("${DELTAS[@]:1}")
by_size "a plain sweep" %.2f plain_ratio
by_size "with --redraws auto --graphs 1" %.2f redrawn_ratio
SIZES=(16 32 64)

echo
row "Cost per unit at L = 256 over that at L = 32" "$(calc "$(seconds large) / $(seconds small)" %.2f)"
row "Bytes per unit at L = 256" "$(calc "1024 * $(kilobytes large) / $(volume 256)" %.1f)"
timed short xy-hist <(xy-sim --size 16 --sweeps 4000)
row "xy-hist's memory, 10 times the sweeps over 1" "$(calc "$(kilobytes hist16) / $(kilobytes short)" %.2f)"
for size in "${SIZES[@]}"; do xy-abel --potential --psi 0:0.2:0.05 "hist$size"; done >potentials
timed abel xy-abel hist64
timed eft xy-eft potential --psi -0.2:0.4:0.005
timed fit xy-fit potential potentials
row "Seconds for xy-abel, xy-eft and xy-fit" "$(seconds abel)" "$(seconds eft)" "$(seconds fit)"

# The paper's setting: 4 L Trotter steps, and a divisor that grows with L.
SIZES=(8 16 32)
fold_sweeps() { calc "$1 == 32 ? 1500 : $1 == 16 ? 8000 : 40000"; }
for size in "${SIZES[@]}"; do
  xy-sim --size "$size" --slices $((4 * size)) --all-clusters --sweeps "$(fold_sweeps "$size")" >"all$size"
  for method in "method exact" "divisor $size" "method fast"; do
    read -r -a option <<<"--$method"
    # What does not grow with the stream is timed on two configurations, and taken off.
    timed "${method#method }-all$size" xy-hist "${option[@]}" --blocks 2 "all$size"
    timed "${method#method }-two$size" xy-hist "${option[@]}" --blocks 2 <(
      xy-sim --size "$size" --slices $((4 * size)) --all-clusters --sweeps 2
    )
  done
done
fold() { echo "1e6 * ($(seconds "$1-all$2") - $(seconds "$1-two$2")) / $(fold_sweeps "$2")"; }
exact() { fold exact "$1"; }
divided() { fold "divisor $1" "$1"; }
fast() { fold fast "$1"; }
echo
row "Folds, microseconds a configuration" "${SIZES[@]/#/L = }"
by_size "--method exact" %.0f exact
by_size "--divisor L" %.0f divided
by_size "--method fast" %.1f fast
