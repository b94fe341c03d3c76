#!/usr/bin/env bash
# redraws.sh BUILD [TABLE]
# What redraws gain: (relative error)^2 x CPU seconds of the whole pipe, against the same binary
# without them. The rivals take turns, a chain at a time. Run nothing else meanwhile. The gains also go
# to TABLE, an absolute path.
set -euo pipefail

readonly CHAINS=4 BLOCKS=200
# shellcheck source=tests/bench/common.sh
source "$(dirname "$0")/common.sh"

SIZES=(16 32 64)
sweeps() { calc "$1 == 64 ? 1000 : $1 == 32 ? 4000 : 20000"; }
# total NAME: the CPU seconds of every command that was timed as NAME.*
total() { cat "$1".*.use | awk '{ sum += $1 } END { print sum }'; }

for size in "${SIZES[@]}"; do
  for ((chain = 0; chain < CHAINS; chain++)); do
    run=(xy-sim --size "$size" --sweeps "$(sweeps "$size")" --warmup 30 --chain "$chain")
    timed "plain$size.$chain" "${run[@]}"
    timed "averaged$size.$chain" "${run[@]}" --redraws auto --graphs 1
    timed "weak$size.$chain" "${run[@]}" --field "$(calc "2.48 / $size ^ 2")"
    timed "listed$size.$chain" "${run[@]}" --redraws auto
  done
  for name in "plain$size" "averaged$size"; do timed "$name.obs" xy-obs --blocks $BLOCKS "$name".[0-9]; done
  for name in "weak$size" "listed$size"; do
    timed "$name.hist" xy-hist --blocks $BLOCKS "$name".[0-9]
    timed "$name.moments" xy-abel --moments --window 9,5 "$name.hist"
    awk 'END { print "variance", $4, $5 }' "$name.moments" >"$name.obs"
  done
done

# gain TITLE OBSERVABLE WITHOUT WITH. Both measure the same value, so it cancels from the relative
# errors. Each squared error is good to sqrt(2/(BLOCKS - 1)).
gain() {
  local size name merits ratio cells=()
  for size in "${SIZES[@]}"; do
    merits=()
    for name in "$3$size" "$4$size"; do merits+=("$(awk -v name="$2" '$1 == name { print $3 ^ 2 }' "$name.obs") * $(total "$name")"); done
    ratio="${merits[0]} / (${merits[1]})"
    cells+=("$(calc "$ratio" %.3g)+-$(calc "$ratio * 2 / sqrt($BLOCKS - 1)" %.2g)")
    echo "$2 $size ${cells[-1]/+-/ }" >>gains
  done
  row "$1" "${cells[@]}"
}
cost() { echo "$(total "averaged$1") / $(total "plain$1")"; }
listed_cost() { echo "$(total "listed$1") / $(total "plain$1")"; }
memory() { echo "$(kilobytes "listed$1.0") / $(kilobytes "plain$1.0")"; }

row "Redraws: times better in error^2 x CPU time" "${SIZES[@]/#/L = }"
gain "chi1, with --graphs 1" chi1 plain averaged
gain "stiffness, with --graphs 1" stiffness plain averaged
gain "variance of Phi, against the weak field" variance weak listed
[[ -z ${2-} ]] || { echo quantity size gain gain_err && cat gains; } | xy-table --notes "method: make gains
processor: $(sed -n 's/^model name[^:]*: //p' /proc/cpuinfo | head -n 1)" | grep -v '^# input' >"$2"
by_size "time of a sweep over a plain one's" %.1f listed_cost
by_size "  with --graphs 1" %.1f cost
by_size "xy-sim's memory over a plain run's" %.2f memory

# Twice the redraws at the same marks: the difference is the kernel's alone.
marks() { zstd -dc "averaged$1.0" | awk '$2 == "marks:" { print $3 }'; }
for size in "${SIZES[@]}"; do
  for _ in 1 2 3; do
    for redraws in 4000 8000; do
      timed "kernel$size-$redraws" xy-sim --size "$size" --warmup 10 --sweeps $((4096 / size)) \
        --redraws $redraws --marks "$(marks "$size")" --graphs 1
    done
  done
done
per_mark() { echo "1e9 * ($(seconds "kernel$1-8000") - $(seconds "kernel$1-4000")) / (4096 / $1 * 4000 * $(marks "$1"))"; }
by_size "a redraw, ns per mark" %.1f per_mark
echo
