# shellcheck shell=bash
# What the benchmarks share. Their first argument is the build folder; this moves to a scratch one.

build=$(cd "$1" && pwd)
PATH=$build/bin:$build/tests:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
readonly VELOCITY=1.1347

calc() { awk "BEGIN { printf \"${2:-%.6g}\", $1 }"; }
volume() { calc "$1 ^ 3 / $VELOCITY"; }
# timed NAME COMMAND...: keeps the output in NAME, and adds a line of seconds and kilobytes to NAME.use.
timed() { usage "${@:2}" >"$1" 2>"$1.log" 3>>"$1.use" || { cat "$1.log" >&2 && exit 1; }; }
seconds() { sort -g "$1.use" | awk 'NR == 1 { print $1 }'; }
# in_turn NAME OTHER: the median ratio of their seconds, round by round. A busy machine changes that least.
in_turn() {
  paste "$1.use" "$2.use" | awk '{ print $1 / $3 }' | sort -g | awk '{ ratios[NR] = $1 } END { print ratios[int((NR + 1) / 2)] }'
}
kilobytes() { awk 'END { print $2 }' "$1.use"; }
row() { printf '%-46s' "$1" && printf '%11s' "${@:2}" && echo; }
# by_size TITLE FORMAT FUNCTION: a row of the function's expression at each of SIZES.
by_size() {
  local size cells=()
  for size in "${SIZES[@]}"; do cells+=("$(calc "$($3 "$size")" "$2")"); done
  row "$1" "${cells[@]}"
}
# gain_in_merit NAME: in the `observable`, of the runs ours-NAME.ROUND over plain-NAME.ROUND. Each run has 200 blocks, so with
# two rounds a gain is good to 10%.
merit_in() { cat "$1".[0-9] | awk -v name="$2" '$1 == name { sum += ($3 / $2) ^ 2 } END { printf "%s * ", sum }' && cat "$1".*.use | awk '{ sum += $1 } END { print sum }'; }
gain_in_merit() { echo "$(merit_in "plain-$1" "${observable:?}") / ($(merit_in "ours-$1" "$observable"))"; }
