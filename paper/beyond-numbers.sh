#!/usr/bin/env bash
# beyond-numbers.sh RESULTS
# Every number of beyond.tex.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=paper/macros.sh
source paper/macros.sh
cd "$1"

echo '% Made from the tables in results/beyond/ by paper/beyond-numbers.sh.'

each "\\Define{[parameter] [delta]}{$VALUE}\\Define{chi2 [parameter] [delta]}{$CHI2}\
\\Define{p [parameter] [delta]}{[fixed(p_value, 2)]}" constants.tsv
each "\\Define{chi2 u0 [delta]}{$CHI2}\\Define{p u0 [delta]}{[fixed(p_value, 2)]}" universality.tsv
each "\\Define{sizes [delta]}{[min(size)] \\text{ to } [max(size)]}\\Define{limit [delta]}{[fixed(skewness_theory, 4)]}" \
  moments.tsv --by delta
each "\\Define{[parameter] [source]}{[brackets(published, published_err, decimals(published))]}\
\\Define{pull [parameter] [source]}{[fixed(pull, 1)]}" comparison.tsv

# beside DELTA NAME: joins that coupling's U_0 to a table, as the columns NAME_*.
beside() { xy-table --join <(xy-table u0.tsv --where "delta == $1") --on psi --as "$2_%"; }
xy-table u0.tsv --where 'delta == 0' | beside -0.5 low | beside 0.5 high |
  rows planar '[psi]' "$(b low_u0)" "$(b u0)" "$(b high_u0)" '[fixed(u0_theory, 4)]'
xy-table u0.tsv --where 'delta == 1 && fixed(10 * psi, 0) == 10 * psi' |
  rows spherical '[psi]' "$(b u0)" '[fixed(u0_theory, 4)]'
xy-table moments.tsv --where 'delta == 1' |
  rows moments '[size]' '[fixed(epsilon, 3)]' "$(b mean)" '[fixed(mean_theory, 5)]' "$(b variance 1e6)" \
    '[fixed(1e6 * variance_theory, 1)]' "$(b skewness)"
define 'largest u0 pull' '[fixed(max(abs(pull)), 1)]' u0.tsv
define kappa "$(b kappa)" --wide fit-global1.tsv
each "\\Define{k0 -0.5}{$(b k0)}" --wide fit-global-0.5.tsv
each "\\Define{k0 0.5}{$(b k0)}" --wide fit-global0.5.tsv
each "\\Define{k0 0}{$(b k0)}" --wide fit-global0.tsv

each "\\Define{[parameter]}{$VALUE}\\Define{chi2 [parameter]}{$CHI2}" fit-kt0.tsv
define 'kt systematic' '[fixed(systematic, 5)]' fit-kt0.tsv
define 'kt sizes' '[min(size)] \text{ to } [max(size)]' residuals-kt0.tsv
define 'kt temperatures' '[digits(1 / max(beta), 4)] \text{ to } [digits(1 / min(beta), 4)]' residuals-kt0.tsv
xy-table comparison.tsv --where 'parameter == "t_kt"' --join <(xy-table --wide fit-kt0.tsv) |
  define 'pull bare' '[fixed(pull(t_kt_bare, t_kt_bare_err, published, published_err), 1)]'
xy-table observables.tsv --where 'size == 32' |
  define hottest '[fixed(temperature, 2)]' --where 'specific_heat == max(specific_heat)'
