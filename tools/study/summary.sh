#!/usr/bin/env bash
# summary.sh LOGS
# Says each warning in the logs of the study's present files once, with the files that it is about.
set -euo pipefail

for log in "$1"/*; do [[ ! -s $log || $log == *.command ]] || echo "$log"; done |
  awk '{
    file = $0
    sub(/.*\/[a-z]*-/, "", file)
    while ((getline line <$0) > 0) {
      sub(/^xy-[a-z]*: warning: /, "", line)
      if (line ~ /^an input came with|^ *$/ || seen[line, file]++) continue
      if (!count[line]++) first[order[++warnings] = line] = file
    }
    close($0)
  }
  END {
    for (k = 1; k <= warnings; k++) {
      others = count[order[k]] - 1
      print "Warning: " order[k] " [" first[order[k]] (others ? " and " others " more" : "") "]"
    }
  }'
