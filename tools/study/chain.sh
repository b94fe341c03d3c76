#!/usr/bin/env bash
# chain.sh BIN CHAIN_LIST STREAM
# Simulates one chain of a study, or continues it. The stream gets its name only when it is whole.
# A signal is passed on to xy-sim, which stops at a checkpoint.
set -euo pipefail

bin=$1 stream=$3
part=${stream%.zst}.part checkpoint=${stream%.zst}.checkpoint
[[ ! -e $stream ]] || exit 0
read -r -a options < <(awk -F '\t' -v stream="$stream" '$1 == stream { print $4 }' "$2") || {
  echo "$stream is not in the run list" >&2
  exit 1
}
mkdir -p "$(dirname "$stream")"
[[ -e $part ]] || rm -f "$checkpoint"
[[ -e $part ]] && timed=false || timed=true

trap 'kill -TERM "${sim:-}" 2>/dev/null || exit 1' INT TERM USR1
start=${EPOCHREALTIME/[.,]/}
"$bin/xy-sim" "${options[@]}" --quiet --checkpoint "$checkpoint" -o "$part" &
sim=$!
status=0
wait "$sim" || status=$?
while kill -0 "$sim" 2>/dev/null; do wait "$sim" && status=0 || status=$?; done
((status == 0)) || exit "$status"

if $timed; then echo $((${EPOCHREALTIME/[.,]/} - start)) >"${stream%.zst}.microseconds"; fi
mv "$part" "$stream"
rm -f "$checkpoint"
