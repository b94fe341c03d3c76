#!/usr/bin/env bash
# verify.sh MAKE: builds all studies from their sources alone in a scratch folder, and compares.
# verify.sh --compare OLD NEW: fails unless two folders have the same tables; see compare.awk.
set -euo pipefail

compare() {
  local table status=0
  diff <(cd "$1" && find . -type f | sort) <(cd "$2" && find . -type f | sort) || return
  while read -r table; do
    awk -f "$(dirname "$0")/compare.awk" "$1/$table" "$2/$table" || status=1
  done < <(cd "$1" && find . -type f | sort)
  return $status
}

if [[ $1 == --compare ]]; then
  compare "$2" "$3"
  exit
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -cf - Makefile README.md tools tests data/*.tsv figures/*.gp paper/{preamble,report,beyond,dimensions}.tex paper/*.mk paper/*.sh |
  tar -xf - -C "$scratch"
for target in all beyond lattices bosons dimensions; do env -u MAKEFLAGS -u MAKELEVEL "$1" -C "$scratch" $target; done
compare results "$scratch/results" || { echo "verify: the results differ from a fresh build" >&2 && exit 1; }
if diff -r results "$scratch/results" >/dev/null; then
  echo "verify: results/ equals a fresh build"
else
  echo "verify: results/ equals a fresh build from the same streams, but for last digits"
fi
