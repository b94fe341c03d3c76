#!/usr/bin/env bash
# chain.sh STREAM DONOR XY-SIM-OPTION...
# Simulates one chain of a study, or continues it, or extends the shorter one in the folder DONOR.
# The stream gets its name only when it is whole. A signal makes xy-sim stop at a checkpoint.
set -euo pipefail

stem=${1%.zst} old=$2/$(basename "$1" .zst)
[[ ! -e $1 ]] || exit 0
mkdir -p "$(dirname "$1")"
if [[ ! -e $stem.part ]]; then
  rm -f "$stem.checkpoint"
  if [[ -e $old.checkpoint ]]; then
    cp "$old.checkpoint" "$stem.checkpoint"
    mv "$old.$([[ -e $old.zst ]] && echo zst || echo part)" "$stem.part"
    rm "$old.checkpoint"
    rmdir "$2" 2>/dev/null || true
  fi
fi

trap 'kill -TERM "${sim:-}" 2>/dev/null || exit 1' INT TERM USR1
xy-sim "${@:3}" --quiet --checkpoint "$stem.checkpoint" -o "$stem.part" &
sim=$!
wait "$sim" && status=0 || status=$?
while kill -0 "$sim" 2>/dev/null; do wait "$sim" && status=0 || status=$?; done
((status == 0)) || exit "$status"
mv "$stem.part" "$1"
