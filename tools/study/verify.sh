#!/usr/bin/env bash
# Builds the study from its sources alone in a scratch folder, and fails if results/ differs.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -cf - Makefile README.md tools tests data/*.tsv figures/*.gp figures/*.mk paper/*.tex paper/*.mk paper/*.awk |
  tar -xf - -C "$scratch"
make -C "$scratch" BUILD=build
if ! diff -ru results "$scratch/results" || ! diff -u README.md "$scratch/README.md"; then
  echo "verify: the results differ from a fresh build" >&2
  exit 1
fi
echo "verify: results/ and the README's table equal a fresh build"
