#!/bin/sh
# need.sh compiler CC PKG_CONFIG | need.sh programs NAME... | need.sh library PKG_CONFIG NAME
# Stops the build at once, naming what is missing.
set -eu

missing() {
  echo "missing dependency: $1; on Debian, 'make deps' installs it" >&2
  exit 1
}
programs() {
  for name; do command -v "${name%% *}" >/dev/null || missing "$name"; done
}
library() {
  $1 --exists "$2" || missing "the library $2 (not found by $1)"
}

kind=$1
shift
case $kind in
compiler) programs "$1" "$2" && library "$2" gsl && library "$2" libzstd ;;
programs) programs "$@" ;;
library) library "$@" ;;
esac
