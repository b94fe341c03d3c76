#!/usr/bin/env bash
# dimensions-numbers.sh RESULTS
# Every number of dimensions.tex.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=paper/macros.sh
source paper/macros.sh
DATA=$PWD/data
cd "$1"

echo '% Made from the tables in results/ by paper/dimensions-numbers.sh.'

each "\\Define{[parameter] [delta]}{$VALUE}\\Define{chi2 [parameter] [delta]}{$CHI2}" cold-constants.tsv
each "\\Define{[parameter] [delta]}{$VALUE}\\Define{chi2 [parameter] [delta]}{$CHI2}\
\\Define{predicted [parameter] [delta]}{[digits(predicted, 4)]}\\Define{pull [parameter] [delta]}{[fixed(pull(value, error, predicted, 0), 1)]}\
\\Define{percent [parameter] [delta]}{[fixed(100 * error / predicted, 1)]}" fit-cold-theory.tsv
each "\\Define{skewness [parameter] [delta]}{$VALUE}\\Define{chi2 skewness [parameter] [delta]}{$CHI2}" fit-cold-skewness.tsv
xy-table cold-moments.tsv --where 'delta == 0' | xy-table --on size --as other_% --join <(xy-table cold-moments.tsv --where 'delta == 1') |
  rows cold '[size]' "$(b psi_variance 1e3)" '[fixed(1e3 * psi_variance_theory, 2)]' "$(b skewness)" '[fixed(skewness_theory, 2)]' \
    "$(b other_psi_variance 1e3)" '[fixed(1e3 * other_psi_variance_theory, 2)]' "$(b other_skewness)" '[fixed(other_skewness_theory, 2)]'
xy-table cold-distribution.tsv --where 'delta == 0 && theory > 1' |
  each '\Define{flank [size]}{[fixed(100 * max(abs(density / theory - 1)), 0)]}' --by size

for delta in -0.5 0 0.5; do
  xy-table chain.tsv --where "delta == $delta" | rows "chain $delta" "[if(size == 16, delta, NaN)]" '[if(size == Inf, "\infty", size)]' \
    "$(b chi1_ratio)" "$(b relative_variance 100)" "$(b skewness)" "$(b binder)"
  xy-table chain.tsv --where "delta == $delta && size == Inf" | rows "boson $delta" '[NaN]' '\text{theory}' 1 \
    "$(b relative_variance_theory 100)" "$(b skewness_theory)" "$(b binder_theory)"
done
limits=$(mktemp)
trap 'rm -f "$limits"' EXIT
xy-table chain.tsv --where 'size == Inf' >"$limits"
define 'chi1 percent' '[fixed(100 * max(chi1_ratio_err), 2)]' "$limits"
define 'variance percent' '[fixed(100 * max(relative_variance_err / relative_variance), 1)]' "$limits"
for name in relative_variance skewness binder; do
  xy-table "$limits" --columns "pull = pull($name, ${name}_err, ${name}_theory, ${name}_theory_err)"
done | cat - <(xy-table "$limits" --columns 'pull = pull(chi1_ratio, chi1_ratio_err, 1, 0)') |
  define 'largest chain pull' '[fixed(max(abs(pull)), 1)]'
each '\Define{chain chi2 [parameter]}{[fixed(sum(chi2), 1)]/[sum(dof)]}' fit-chain.tsv --sort parameter --by parameter
# What the deficit of chi1 alone makes of the theory's Binder ratio and skewness.
xy-table chain.tsv --where 'size <= 32' --set 'made_binder = 3 - (3 - binder_theory) / chi1_ratio^2,
  made_skewness = skewness_theory * (1 + (chi1_ratio - 1) / 2 / relative_variance_theory)^-1.5' |
  rows deficit '[delta]' '[size]' "$(b binder)" "$(b made_binder)" '[fixed(binder_theory, 4)]' "$(b skewness)" "$(b made_skewness)" \
    '[fixed(skewness_theory, 2)]'

each "\\Define{ising [size]}{$(b binder_order)}" ising.tsv
xy-table fit-ising.tsv --where 'parameter == "limit"' --join "$DATA/published-dimensions.tsv" --as published_% |
  each "\\Define{ising}{$VALUE}\\Define{chi2 ising}{$CHI2}\\Define{ising published}{[brackets(published_value, published_error, 7)]}\
\\Define{pull ising}{[fixed(pull(value, error, published_value, published_error), 1)]}"

# What `make replicas` has recorded.
xy-table "$DATA/replicas-dimensions.tsv" --set 'kind = if(missing(size) || size == Inf, "fits", "runs")' |
  each '\Define{pulls [kind]}{[sum(1)]}\Define{width [kind]}{[fixed(sqrt(mean(pull^2)), 2)]}\Define{largest [kind]}{[fixed(max(abs(pull)), 1)]}' \
    --sort kind --by kind
each "\\Define{replica slope [model]}{$VALUE}" "$DATA/replicas-dimensions.tsv" --where 'quantity == "slope"'
define 'study variance' "$(b variance 1e6)" cold-moments.tsv --where 'delta == 1 && size == 24'
each "\\Define{further variance}{$(b variance 1e6)}\\Define{fitted variance}{[fixed(1e6 * fit, 3)]}\\Define{further pull}{[fixed(pull, 1)]}" \
  "$DATA/replicas-largest.tsv"
# The systematic error is common to the two studies.
xy-table "$DATA/replicas-dimensions.tsv" --where 'quantity == "slope"' --columns 'model, both = (value + original) / 2, squares = error^2 + original_err^2' |
  xy-table --on model --join <(xy-table logarithm.tsv --where 'parameter == "slope"' --columns 'model, predicted, common = systematic') \
    --columns 'model, predicted, both, spread = sqrt(squares / 4 + common^2 / 2)' |
  each "\\Define{pooled slope [model]}{[brackets(both, spread)]}\\Define{pooled pull [model]}{[fixed(pull(both, spread, predicted, 0), 1)]}"
