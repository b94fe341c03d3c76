#!/usr/bin/env bash
# fingerprint.sh BIN
# Names what the sampler produces, by a checksum of short runs through each of its branches.
set -euo pipefail

sim() { "$1/xy-sim" --plain "${@:2}"; }
{
  sim "$1" --size 5 --sweeps 50
  sim "$1" --size 12 --field 0.02 --sweeps 50
  sim "$1" --size 8 --field 0.1 --slices 12 --sweeps 50
  sim "$1" --size 96 --beta 20 --warmup 2 --sweeps 2
} | cksum | awk '{ print "sampler" $1 }'
