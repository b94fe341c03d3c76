#!/usr/bin/env bash
# Fails if a folder of tools/ includes one that tools/README.md puts beside or above it, or if any
# modules include each other in a circle. A module is a header with its source.
set -euo pipefail
cd "$(dirname "$0")/../tools"

readonly TABLES="base stats table import" SYSTEMS="base lattice system"
readonly FRAMES="$TABLES $SYSTEMS expression frame" STREAMS="$SYSTEMS stats stream"
declare -A MAY_INCLUDE=([base]="" [stats]="base" [table]="base stats" [import]="base table"
  [lattice]="$TABLES" [system]="base table lattice" [eft]="$SYSTEMS stats" [stream]="$SYSTEMS stats"
  [expression]="base stats table system" [frame]="$FRAMES"
  [sampler]="$STREAMS" [sampler/loop]="$STREAMS sampler" [sampler/cluster]="$STREAMS sampler"
  [sampler/directed]="$STREAMS sampler sampler/cluster"
  [record]="$STREAMS sampler" [measure]="$STREAMS table" [fold]="$STREAMS measure" [correlate]="$STREAMS table measure"
  [abel]="$TABLES $SYSTEMS eft" [plot]="$FRAMES" [fit]="$FRAMES eft"
  [fit/theory]="$FRAMES eft fit" [fit/critical]="$FRAMES fit" [fit/formula]="$FRAMES fit" [fit/thermal]="$FRAMES fit" [fit/gap]="$FRAMES fit fit/formula"
  [study]="$TABLES $STREAMS sampler record measure eft" [cli]="$FRAMES stream record eft fit abel")
# The list of samplers names their types, and a request may ask for the global fit's constants.
readonly EXCEPTIONS='^record/samplers sampler/[a-z]+/type$|^fit/request fit/theory/global$'

edges=$(find ./*/ -name '*.[ch]' -exec grep -Ho '#include "[a-z/]*/[a-z_0-9]*' {} + | sed 's|^\./||; s|//|/|; s|\.[ch]:#include "| |')
while read -r from to; do
  [[ " ${from%/*} ${MAY_INCLUDE[${from%/*}]} " == *" ${to%/*} "* || "$from $to" =~ $EXCEPTIONS ]] ||
    { echo "tools/$from must not include $to.h" >&2 && exit 1; }
done <<<"$edges"
tsort <<<"$edges" >/dev/null
