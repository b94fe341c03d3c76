#!/usr/bin/env bash
# Fails if a folder of tools/ includes one that tools/README.md puts beside or above it, or if any
# modules include each other in a circle. A module is a header with its source.
set -euo pipefail
cd "$(dirname "$0")/../tools"

declare -A MAY_INCLUDE=([base]="" [system]="base" [stats]="base" [table]="base stats"
  [stream]="base system stats" [frame]="base system stats table" [eft]="base system"
  [sampling]="base system stream" [loop]="base system stream sampling"
  [directed]="base system stream sampling"
  [record]="base system stream sampling loop directed" [measure]="base system stats table stream"
  [fold]="base system stats stream measure" [correlate]="base system stats table stream measure"
  [abel]="base system stats table eft"
  [fit]="base system stats table frame eft" [plot]="base system table frame"
  [study]="base system stats table stream frame sampling record measure eft" [cli]="base system stats table stream frame eft fit")

edges=$(grep -o '#include "[a-z]*/[a-z_0-9]*' ./*/*.[ch] | sed 's|^\./||; s|\.[ch]:#include "| |')
while read -r from to; do
  [[ " ${from%/*} ${MAY_INCLUDE[${from%/*}]} " == *" ${to%/*} "* ]] || { echo "tools/$from must not include $to.h" >&2 && exit 1; }
done <<<"$edges"
# Only the list of samplers names them, and only by their types.
if grep -E '^record/.* (loop|directed)/' <<<"$edges" | grep -vE '^record/samplers [a-z]+/type$'; then exit 1; fi
tsort <<<"$edges" >/dev/null
