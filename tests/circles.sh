#!/usr/bin/env bash
# circles.sh OBJECT...
# Fails if files of the library call each other in a circle.
set -euo pipefail

nm -A "$@" | sed -E 's|^.*/([^/]+/[^/:]+):[0-9a-f ]* ([A-Za-z]) |\1 \2 |' |
  awk '$2 ~ /^[TRDB]$/ { home[$3] = $1 } $2 == "U" { user[NR] = $1; used[NR] = $3 }
    END { for (k in user) if (used[k] in home) print user[k], home[used[k]] }' |
  tsort >/dev/null
