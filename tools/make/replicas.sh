#!/usr/bin/env bash
# replicas.sh BUILD FILES MAKE...
# Repeats the studies with other seeds, and keeps the pulls against results/ for the reports.
# FILES names those of data/replicas*.tsv that are made, with blanks between them.
set -euo pipefail
shopt -s inherit_errexit

PATH=$1/bin:$PATH
readonly BUILD=$1 FILES=$2 MAKE=("${@:3}") FULL=(1 2) QUICK=({3..22})
readonly FITTED="table == 'u0' || table == 'constants' || table == 'fit-theory'"
readonly BESIDE='value, error, original, original_err, pull'

repeat() { "${MAKE[@]}" "$@" LATEX=none >&2; }

# folder_of REPLICA: runs the first study or its replica, and prints the folder that has its results.
folder_of() {
  if (($1)); then repeat REPLICA="$1" && echo "data/replicas/$1"; else repeat && echo .; fi
}

# pulls KIND FOLDER REPLICA...
pulls() {
  for replica in "${@:3}"; do
    chi2=$(xy-table "$2/$replica/results/fit-global.tsv" --summary --format '[max(chi2)]')
    xy-table "$2/$replica/results/replica.tsv" --where "$FITTED" |
      xy-table --columns "kind = '$1', replica = $replica, quantity, psi, pull, global_chi2 = $chi2, table"
  done
}

# further STUDY OPTION...: repeats it, and prints its pulls through xy-table.
further() {
  repeat "$1" REPLICA=1 AGAINST="results/$1"
  xy-table "data/studies/$1/replicas/1/results/replica.tsv" "${@:2}"
}

table_replicas() {
  for replica in "${FULL[@]}"; do repeat REPLICA="$replica"; done
  for replica in "${QUICK[@]}"; do repeat quick REPLICA="$replica" AGAINST=results; done
  pulls full data/replicas "${FULL[@]}"
  pulls quick "$BUILD/quick/replicas" "${QUICK[@]}"
}

# Each point of the global fit. The study itself is replica 0.
table_replicas-residuals() {
  for replica in 0 "${FULL[@]}"; do
    xy-table "$(folder_of "$replica")/results/residuals-global.tsv" --columns "replica = $replica, quantity, size, beta, field, pull"
  done
}

# The chi2 of that fit, and of the exact identity in it, with blocks that are several times as long.
table_replicas-blocks() {
  local work
  for replica in 0 "${FULL[@]}"; do
    work=$(folder_of "$replica")
    work=${work/#./data}/hist
    for group in 1 2 5; do
      grep -o "$work/[^ ]*tsv" "$work/logs/results-fit-global.tsv.command" |
        xargs -n 1 awk -v group=$group -f "$(dirname "$0")/coarser.awk" >"$BUILD/coarser.tsv"
      xy-table <(xy-fit global "$BUILD/coarser.tsv") <(xy-fit theory "$BUILD/coarser.tsv") --fill \
        --where 'parameter == "k0" || parameter == "identity"' \
        --columns "replica = $replica, longer = $group, fit = if(parameter == 'k0', 'global', parameter), chi2, dof, p_value"
    done
  done
}

# identity_at SIZE: 2 chi1/(V <Phi^2>) - 1, which is exactly 0, in 16 repetitions of the study's run of that size.
identity_at() {
  local stream=$BUILD/identity$1.zst options
  read -ra options < <(awk -v size="$1" '$1 == "moments+global" && $2 == size {
    print "--size", $2, "--sweeps", $6, "--redraws", $8, "--marks", $9, "--graphs", $10 }' data/runs.tsv)
  for seed in 30000000{01..16}; do
    xy-sim "${options[@]}" --seed "$seed$1" --force -o "$stream"
    xy-obs --blocks 200 "$stream" |
      xy-table --wide --join <(xy-hist --blocks 200 "$stream" | xy-abel --moments --window 9.5,5.5) --fill \
        --set 'excess = 2 * chi1 / (beta * size^2 * (mean^2 + variance)) - 1' |
      xy-table --columns "size, seed = $seed$1, excess, excess_err, pull = digits(excess / excess_err, 4)" --no-samples
  done >"$BUILD/identity$1.tsv"
  rm "$stream"
}

# The two sizes at which the study misses that identity most.
table_replicas-identity() {
  identity_at 16 &
  identity_at 40
  wait $!
  xy-table "$BUILD"/identity{16,40}.tsv --columns size,seed,excess,excess_err,pull
}

table_replicas-beyond() { further beyond --where "$FITTED" --columns "table, quantity, delta, model, psi, $BESIDE"; }
table_replicas-lattices() { further lattices --where "$FITTED" --columns "table, quantity, delta, model, psi, $BESIDE"; }

table_replicas-bosons() {
  further bosons --where "table != 'observables'" --columns "table, quantity, model, size, k = digits(sqrt(kx^2 + ky^2 + kz^2), 4), $BESIDE"
}

table_replicas-dimensions() {
  further dimensions --where "table != 'observables'" --columns "table, quantity, model, size, $BESIDE"
}

# The cubic antiferromagnet's slope rests on its largest box. That run is repeated with four times its chains, beside the study's fit.
table_replicas-largest() {
  xy-sim --lattice cubic --delta 1 --size 24 --velocity 1.904 --sweeps 3400 --chains 8 --seed 2000000615 \
    --redraws 800 --marks 6000 --graphs 800 --force -o "$BUILD/largest.zst"
  xy-hist --blocks 170 "$BUILD/largest.zst" | xy-abel --moments --skewness --window 7.5,4 |
    xy-table --as study_% --join <(xy-table results/dimensions/residuals-cold.tsv --where 'delta == 1 && size == 24 && quantity == "variance"') \
      --columns 'size, variance, variance_err, fit = study_fit, pull = (variance - fit) / variance_err, skewness, skewness_err, sweeps'
  rm "$BUILD/largest.zst"
}

[[ $FILES == *[![:space:]]* ]] || { echo "KEPT names no file; leave it out to make all" >&2 && exit 2; }
for name in $FILES; do
  declare -F "table_$name" >/dev/null || { echo "KEPT: there is no data/$name.tsv that replicas makes" >&2 && exit 2; }
done
for name in $FILES; do
  "table_$name" >"$BUILD/$name.tsv"
  xy-table "$BUILD/$name.tsv" --fill --no-samples | grep -vE '^# (input|run|remark|command):' >"data/$name.tmp"
  mv "data/$name.tmp" "data/$name.tsv"
  xy-table "data/$name.tsv" --fill --summary --format "data/$name.tsv: [count(pull)] pulls, of the width [fixed(sqrt(mean(pull^2)), 2)]"
done
