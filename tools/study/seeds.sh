#!/usr/bin/env bash
# seeds.sh simulate BIN FOLDER SEEDS | seeds.sh analyse BIN FOLDER SEEDS XY-ABEL-OPTION...
# Many independent short runs, whose scatter shows whether their error bars are true.
set -euo pipefail

readonly SIZE=8 FIELD=0.0387 SWEEPS=6000 FIRST_SEED=1000
action=$1 bin=$2 folder=$3 seeds=$4
shift 4

simulate() {
  local field
  for field in 0 $FIELD; do
    [[ -e $folder/$1-B$field.zst ]] || "$bin/xy-sim" --size $SIZE --field "$field" --sweeps $SWEEPS \
      --seed "$1" --quiet -o "$folder/$1-B$field.zst"
  done
}

analyse() {
  local histogram
  histogram=$("$bin/xy-hist" "$folder/$1-B$FIELD.zst")
  {
    "$bin/xy-obs" "$folder/$1-B0.zst"
    "$bin/xy-abel" --moments "${@:2}" <<<"$histogram"
    "$bin/xy-abel" --potential --psi 0,0.1 <<<"$histogram"
  } | awk -v OFS='\t' -v size=$SIZE '
    $1 == "chi1" { print $1, $2, $3 }
    $1 == size { print "mean", $2, $3; print "variance", $4, $5 }
    $1 == "0" || $1 == "0.1" { print "potential(" $1 ")", $2, $3 }'
}

mkdir -p "$folder"
[[ $action == simulate ]] || printf '# size: %s\n# sweeps: %s\nquantity\tvalue\terror\n' $SIZE $SWEEPS
for ((seed = FIRST_SEED; seed < FIRST_SEED + seeds; seed++)); do "$action" "$seed" "$@"; done
[[ $action != simulate ]] || touch "$folder/done"
