#!/bin/sh
# need.sh NAME...
# Stops the build at once, naming what is missing. A name is a program, or PKG_CONFIG:LIBRARY.
missing=
for name; do
  case $name in
  *:*) ${name%:*} --exists "${name##*:}" || missing="the library ${name##*:} (not found by ${name%:*})" ;;
  *) command -v "${name%% *}" >/dev/null || missing=$name ;;
  esac
  [ -z "$missing" ] || { echo "missing dependency: $missing; on Debian, 'make deps' installs it" >&2 && exit 1; }
done
