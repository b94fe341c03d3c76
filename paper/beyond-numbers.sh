#!/usr/bin/env bash
# beyond-numbers.sh RESULTS [RESULTS_OF_LATTICES]
# Every number of beyond.tex.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=paper/macros.sh
source paper/macros.sh
LATTICES=$(cd "${2:-$1/../lattices}" && pwd)
REPLICAS=$PWD/data/replicas-beyond.tsv
cd "$1"

echo '% Made from the tables in results/beyond/ and results/lattices/ by paper/beyond-numbers.sh.'

# both TABLE: the rows of both studies.
both() { xy-table "$1.tsv" "$LATTICES/$1.tsv"; }
# by_system TABLE TEXT OPTION...: as `each`. A system's `key` is its model, or on the square lattice its delta.
by_system() {
  xy-table "$1.tsv" --set 'key = delta' | each "${@:2}"
  xy-table "$LATTICES/$1.tsv" --set 'key = model' | each "${@:2}"
}

by_system constants "\\Define{[parameter] [key]}{$VALUE}\\Define{chi2 [parameter] [key]}{$CHI2}"
by_system universality "\\Define{chi2 u0 [key]}{$CHI2}"
both universality | define 'all chi2' '[fixed(sum(chi2), 1)]/[sum(dof)]'
by_system moments '\Define{sizes [key]}{[fixed(min(size), 0)]\text{--}[fixed(max(size), 0)]}' --by key
each '\Define{limit [delta]}{[fixed(skewness_theory, 4)]}' moments.tsv --by delta
both constants | xy-table --where 'parameter == "skewness"' --columns delta,value,error |
  each '\Define{largest skewness pull}{[fixed(max(abs(pull(value, error, skewness_theory, 0))), 1)]}'\
'\Define{least skewness error}{[fixed(min(error), 2)]}' --summary \
    --on delta --join <(xy-table moments.tsv --by delta --columns delta,skewness_theory)
both comparison | each "\\Define{[parameter] [source]}{[brackets(published, published_err, decimals(published))]}\
\\Define{pull [parameter] [source]}{[fixed(pull, 1)]}"
define 'least honeycomb gain' '[fixed(min(published_err / ours_err) - 0.5, 0)]' "$LATTICES/comparison.tsv"

by_system u0 "\\Define{u0 [key] [psi]}{$(b u0)}"
each '\Define{u0 theory [delta] [psi]}{[fixed(u0_theory, 4)]}' u0.tsv --where 'delta == 0 || delta == 1'
xy-table moments.tsv --where 'delta == 1' |
  rows moments '[size]' '[fixed(epsilon, 3)]' "$(b mean)" '[fixed(mean_theory, 5)]' "$(b variance 1e6)" \
    '[fixed(1e6 * variance_theory, 1)]' "$(b skewness)"
both u0 | define 'largest u0 pull' '[fixed(max(abs(pull)), 1)]'
define kappa "$(b kappa)" --wide fit-global1.tsv
each "\\Define{k0 -0.5}{$(b k0)}" --wide fit-global-0.5.tsv
each "\\Define{k0 0.5}{$(b k0)}" --wide fit-global0.5.tsv
each "\\Define{k0 0}{$(b k0)}" --wide fit-global0.tsv

each "\\Define{[parameter]}{$VALUE}\\Define{chi2 [parameter]}{$CHI2}" fit-kt0.tsv
define 'kt systematic' '[fixed(systematic, 5)]' fit-kt0.tsv
define 'kt sizes' '[min(size)] \text{ to } [max(size)]' residuals-kt0.tsv
define 'kt temperatures' '[digits(1 / max(beta), 4)] \text{ to } [digits(1 / min(beta), 4)]' residuals-kt0.tsv
xy-table observables.tsv --where 'size == 32' |
  define hottest '[fixed(temperature, 2)]' --where 'specific_heat == max(specific_heat)'

# What `make replicas` has recorded.
each '\Define{pulls [table]}{[sum(1)]}\Define{width [table]}{[fixed(sqrt(mean(pull^2)), 2)]}' "$REPLICAS" --by table
define 'largest replica pull' '[fixed(max(abs(pull)), 1)]' "$REPLICAS"
each "\\Define{replica [quantity]}{$VALUE}\\Define{replica pull [quantity]}{[fixed(pull, 1)]}" "$REPLICAS" \
  --where 'quantity == "t_kt" || (model == "honeycomb-delta1" && (quantity == "magnetization" || quantity == "stiffness"))'
