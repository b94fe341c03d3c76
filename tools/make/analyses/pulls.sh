#!/usr/bin/env bash
# pulls.sh simulate FOLDER SEEDS REPLICA | pulls.sh analyse FOLDER SEEDS REPLICA XY-ABEL-OPTION...
# Many independent short runs, each analysed as the study's are.
set -euo pipefail

readonly RUN=(--size 8 --sweeps 2000 --redraws 16 --marks 80 --graphs 4) FIRST_SEED=1000
# Other runs get another folder.
action=$1 stem=$2 folder=$2-$(grep '^readonly' "$0" | cksum | cut -d ' ' -f 1) seeds=$3 first=$((FIRST_SEED + $4 * 10 ** 9))
shift 4

simulate() {
  [[ -e $folder/$1.zst ]] || xy-sim "${RUN[@]}" --seed "$1" --quiet --force -o "$folder/$1.zst"
}

analyse() {
  local histogram
  histogram=$(xy-hist "$folder/$1.zst")
  xy-obs "$folder/$1.zst" | xy-table --wide --long chi1
  # Among so many short runs, a few doubt their window by chance. Their errors then allow for it.
  xy-abel --moments "${@:2}" <<<"$histogram" 2> >(sed '/cuts off real weight/d' >&2) | grep -v '^# warning' |
    xy-table --long mean,variance
  xy-abel --potential --psi 0,0.1 --broaden 0 <<<"$histogram" |
    xy-table --long potential --set "quantity = if(psi, 'potential(0.1)', 'potential(0)')"
}

each_seed() { for ((seed = first; seed < first + seeds; seed++)); do "$action" "$seed" "$@"; done; }

if [[ $action == simulate ]]; then
  mkdir -p "$folder"
  each_seed
  touch "$stem.done"
else
  each_seed "$@" | xy-table --columns quantity,value,error,size,beta,delta,field,slices,sweeps | grep -vE '^# (input|run):'
fi
