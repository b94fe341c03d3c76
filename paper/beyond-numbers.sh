#!/usr/bin/env bash
# beyond-numbers.sh RESULTS [RESULTS_OF_LATTICES [RESULTS_OF_BOSONS]]
# Every number of beyond.tex.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=paper/macros.sh
source paper/macros.sh
LATTICES=$(cd "${2:-$1/../lattices}" && pwd)
BOSONS=$(cd "${3:-$1/../bosons}" && pwd)
FIRST=$PWD/results
REPLICAS=("$PWD"/data/replicas-{beyond,lattices}.tsv)
BOSON_REPLICA=$PWD/data/replicas-bosons.tsv
cd "$1"

echo '% Made from the tables in results/ by paper/beyond-numbers.sh.'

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

by_system u0 "\\Define{u0 [key] [psi]}{$(b u0)}"
each '\Define{u0 theory [delta] [psi]}{[fixed(u0_theory, 4)]}' u0.tsv --where 'delta == 0 || delta == 1'
xy-table moments.tsv --where 'delta == 1' |
  rows moments '[size]' '[fixed(epsilon, 3)]' "$(b mean)" '[fixed(mean_theory, 5)]' "$(b variance 1e6)" \
    '[fixed(1e6 * variance_theory, 1)]' "$(b skewness)"
both u0 | define 'largest u0 pull' '[fixed(max(abs(pull)), 1)]'
both potential | define 'all u0 points' '[sum(1)]'
both potential | define 'worst u0 pull' '[fixed(max(abs(pull)), 1)]'
both potential | each '\Define{worst u0 psi}{[psi]}\Define{worst u0 chi2}{'"$CHI2}" --where 'p_value == min(p_value)'
both natural-sizes | each '\Define{all chi2 [factor]}{[fixed(sum(chi2), 1)]/[sum(dof)]}' --sort factor --by factor
xy-table fit-global.tsv --where 'parameter == "kappa"' | define kappa "$VALUE"
each "\\Define{k0 [delta]}{$VALUE}" fit-global.tsv --where 'parameter == "k0"'

each "\\Define{[parameter]}{$VALUE}\\Define{chi2 [parameter]}{$CHI2}" fit-kt.tsv
define 'kt systematic' '[fixed(systematic, 5)]' fit-kt.tsv
define 'kt sizes' '[min(size)] \text{ to } [max(size)]' residuals-kt.tsv
define 'kt temperatures' '[digits(1 / max(beta), 4)] \text{ to } [digits(1 / min(beta), 4)]' residuals-kt.tsv
xy-table observables.tsv --where 'size == 32' |
  define hottest '[fixed(temperature, 2)]' --where 'specific_heat == max(specific_heat)'

# What `make replicas` has recorded.
each '\Define{pulls [table]}{[sum(1)]}\Define{width [table]}{[fixed(sqrt(mean(pull^2)), 2)]}' "${REPLICAS[@]}" --sort table --by table
define 'largest replica pull' '[fixed(max(abs(pull)), 1)]' "${REPLICAS[@]}"
each "\\Define{replica [quantity]}{$VALUE}\\Define{replica pull [quantity]}{[fixed(pull, 1)]}" "${REPLICAS[@]}" \
  --where 'quantity == "t_kt" || (model == "honeycomb-delta1" && quantity ~ "[msv][ate][gil]*")'
define 'replica magnetization chi2' '[fixed(sum(pull^2), 1)]/[sum(1)]' "${REPLICAS[@]}" --where 'quantity == "magnetization"'

cd "$BOSONS"
xy-table fit-superfluid.tsv --wide --sort field3 |
  xy-table --on model --join <(xy-table residuals-superfluid.tsv --by model --columns 'model, least = min(size), most = max(size)') |
  rows fillings '[field3]' '[least]\text{--}[most]' "$(b m3)" "$(b magnetization)" "$(b stiffness)" "$(b velocity)" \
    '[fixed(velocity_chi2, 1)]/[velocity_dof]' '[fixed(m3_chi2, 1)]/[m3_dof]'
define 'worst filling error' '[fixed(100 * max(error / value), 2)]' constants.tsv --where 'field3 > 0 || parameter != "m3"'
each '\Define{fillings chi2 [parameter]}{[fixed(sum(chi2), 1)]/[sum(dof)]}' constants.tsv --sort parameter --by parameter
xy-table constants.tsv --where 'field3 == 0 && parameter != "m3"' --columns parameter,value,error |
  each '\Define{first [parameter]}{[brackets(first_value, first_error)]}'\
'\Define{sampler pull [parameter]}{[fixed(pull(value, error, first_value, first_error), 1)]}' \
    --on parameter --as first_% --join "$FIRST/constants.tsv"
xy-table constants.tsv --where 'field3 > 0 || parameter != "m3"' --columns field3,parameter,value |
  xy-table --on field3,parameter --as wave_% --join <(xy-table spin-waves.tsv --long m3,magnetization,stiffness,velocity --fill |
    xy-table --columns 'field3, parameter = quantity, value') --sort parameter |
  each '\Define{spin waves [parameter]}{[fixed(100 * max(abs(wave_value / value - 1)), 1)]}' --by parameter
ratios=$(mktemp)
trap 'rm -f "$ratios"' EXIT
xy-table fit-one-loop.tsv --sort field3 --columns 'ratio = value / predicted, ratio_err = error / predicted' | grep -v '^#' >"$ratios"
echo "\\Define{one loop ratios}{$(each "\$$(b ratio)\$" "$ratios" | paste -sd , | sed 's/,/, /g; s/\(.*\),/\1 and/')}"
xy-fit formula 'ratio = common' "$ratios" | each "\\Define{one loop mean}{$VALUE}\\Define{one loop chi2}{$CHI2}"
each "\\Define{odd [field3]}{$VALUE}" fit-superfluid.tsv --where 'parameter == "stiffness_e3" && field3 > 0'
each "\\Define{short [parameter]}{$VALUE}\\Define{short chi2 [parameter]}{$CHI2}" fit-goldstone.tsv

xy-table gaps.tsv --where 'k == 0' --sort delta,size |
  rows rotors '[delta]' '[size]' '[beta]' "$(b gap)" "$CHI2" "$(b gap_theory)" '[fixed(pull, 1)]'
define 'largest rotor pull' '[fixed(max(abs(pull)), 1)]' gaps.tsv --where 'k == 0'
# magnons FIELD3: each with the gap from all times.
magnons() {
  xy-table magnons.tsv --where "field3 == $1" --columns 'n = fixed(k * size / 2 / pi, 0), energy = gap, energy_err = gap_err, chi2, dof, theory, theory_err' |
    xy-table --on n --join <(xy-table gaps.tsv --where "k > 0 && field3 == $1" --columns 'n = fixed(k * size / 2 / pi, 0), gap, gap_err')
}
magnons 0 | xy-table --on n --as other_% --join <(magnons 1) |
  rows magnons '[n]' "$(b gap)" "$(b energy)" "$CHI2" "$(b theory)" "$(b other_gap)" "$(b other_energy)" \
    '[fixed(other_chi2, 1)]/[other_dof]' "$(b other_theory)"
define 'worst gap error' '[fixed(100 * max(ratio_err), 1)]' gap-tests.tsv
each "\\Define{ratio [mode] [delta] [field3]}{$(b ratio)}\\Define{ratio pull [mode] [delta] [field3]}{[fixed(pull, 1)]}\
\\Define{next [mode] [delta] [field3]}{$(b next)}\\Define{chi2 [mode] [delta] [field3]}{$CHI2}" gap-tests.tsv
xy-table "$BOSON_REPLICA" --where 'table != "gap-tests"' --set 'kind = if(table == "gaps", "gaps", "fillings")' --sort kind |
  each '\Define{pulls [kind]}{[sum(1)]}\Define{width [kind]}{[fixed(sqrt(mean(pull^2)), 2)]}'\
'\Define{largest [kind]}{[fixed(max(abs(pull)), 1)]}' --by kind
each "\\Define{replica [quantity] [model]}{$VALUE}\\Define{replica pull [quantity] [model]}{[fixed(pull(value, error, 1, 0), 1)]}" \
  "$BOSON_REPLICA" --where 'table == "gap-tests"'
