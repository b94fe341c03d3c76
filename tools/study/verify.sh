#!/usr/bin/env bash
# Builds both studies from their sources alone in a scratch folder, and fails if results/ differs.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -cf - Makefile README.md tools tests data/*.tsv figures/*.gp paper/{preamble,report,beyond}.tex paper/*.mk paper/*.sh |
  tar -xf - -C "$scratch"
for target in all beyond; do env -u MAKEFLAGS -u MAKELEVEL make -C "$scratch" $target; done
if ! diff -ru results "$scratch/results" || ! diff -u README.md "$scratch/README.md"; then
  echo "verify: the results differ from a fresh build" >&2
  exit 1
fi
echo "verify: results/ and the README's table equal a fresh build"
