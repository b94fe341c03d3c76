#!/usr/bin/env bash
# replicas.sh BUILD MAKE...
# Repeats the four studies with other seeds, and keeps the pulls against results/ for the reports.
set -euo pipefail
shopt -s inherit_errexit

PATH=$1/bin:$PATH
readonly BUILD=$1 FULL=(1 2) QUICK=({3..22}) OTHER_STUDIES=(beyond lattices)
readonly FITTED="table == 'u0' || table == 'constants' || table == 'fit-theory'"
shift

for replica in "${FULL[@]}"; do "$@" REPLICA="$replica" LATEX=none; done
for replica in "${QUICK[@]}"; do "$@" quick REPLICA="$replica" LATEX=none AGAINST=results; done
for study in "${OTHER_STUDIES[@]}" bosons; do "$@" "$study" REPLICA=1 LATEX=none AGAINST="results/$study"; done

# pulls KIND FOLDER REPLICA...
pulls() {
  for replica in "${@:3}"; do
    chi2=$(xy-table "$2/$replica/results/fit-global.tsv" --summary --format '[max(chi2)]')
    xy-table "$2/$replica/results/replica.tsv" --where "$FITTED" |
      xy-table --columns "kind = '$1', replica = $replica, quantity, psi, pull, global_chi2 = $chi2, table"
  done
}
# keep NAME: the tables on standard input as one, in data/.
keep() {
  xy-table --fill --no-samples | grep -vE '^# (input|run|remark):' >"data/$1.tmp"
  mv "data/$1.tmp" "data/$1.tsv"
}
# widths NAME GROUPS
widths() { xy-table "data/$1.tsv" --by "$2" --columns "$2, pulls = sum(1), width = fixed(sqrt(mean(pull^2)), 2)" --print; }

of_first=$(
  pulls full data/replicas "${FULL[@]}"
  pulls quick "$BUILD/quick/replicas" "${QUICK[@]}"
)
of_further=$(for study in "${OTHER_STUDIES[@]}"; do
  xy-table "data/studies/$study/replicas/1/results/replica.tsv" --where "$FITTED" |
    xy-table --columns "study = '$study', table, quantity, delta, model, psi, value, error, original, original_err, pull"
done)
of_bosons=$(xy-table data/studies/bosons/replicas/1/results/replica.tsv --where "table != 'observables'" \
  --columns 'table, quantity, model, size, k = digits(sqrt(kx^2 + ky^2 + kz^2), 4), value, error, original, original_err, pull')
keep replicas-bosons <<<"$of_bosons"
keep replicas <<<"$of_first"
keep replicas-beyond <<<"$of_further"
widths replicas kind,table
widths replicas-beyond study,table
widths replicas-bosons table
