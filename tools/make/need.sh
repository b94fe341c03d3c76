#!/bin/sh
# need.sh NAME...
# Stops the build at once, naming what is missing. A name is a program, gnuplot=LEAST_VERSION or
# PKG_CONFIG:LIBRARY.
missing=
for name; do
  case $name in
  *:*) ${name%:*} --exists "${name##*:}" || missing="the library ${name##*:} (not found by ${name%:*})" ;;
  gnuplot=*)
    found=$(gnuplot --version 2>/dev/null | cut -d ' ' -f 2)
    [ "$(printf '%s\n' "${name#*=}" "$found" | sort -t . -k 1,1n -k 2,2n | head -n 1)" = "${name#*=}" ] ||
      missing="gnuplot ${name#*=} or later${found:+, where this is $found}"
    ;;
  *) command -v "${name%% *}" >/dev/null || missing=$name ;;
  esac
  [ -z "$missing" ] || { echo "missing dependency: $missing; on Debian, 'make deps' installs it" >&2 && exit 1; }
done
