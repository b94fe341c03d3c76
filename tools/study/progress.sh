#!/bin/sh
# progress.sh CHAIN_LIST STREAM JOBS
# Announces a chain with the time left: the cost of the missing chains, at the speed of the finished.
exec awk -F '\t' -v stream="$2" -v jobs="$3" '
  function exists(file, line, found) { found = (getline line <file) >= 0; close(file); return found }
  NR > 1 {
    stem = $1
    sub(/\.zst$/, "", stem)
    if (!exists($1)) left += $2 * ($1 != stream && exists(stem ".part") ? 0.5 : 1)
    else if (++done && (getline took <(stem ".microseconds")) > 0) { planned += $2; real += took / 1e6 }
    close(stem ".microseconds")
  }
  END {
    left *= (real + 5) / (planned + 5) / jobs
    parts = split(stream, path, "/")
    printf "  simulate %s/%s (%d of %d done, about %s left)\n", path[parts - 1], path[parts], done, NR - 1,
      left < 90 ? sprintf("%d s", left + 1) : left < 7200 ? sprintf("%.0f min", left / 60) : sprintf("%.1f h", left / 3600)
  }' "$1"
