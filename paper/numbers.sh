#!/usr/bin/env bash
# numbers.sh RESULTS
# Every number of report.tex.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=paper/macros.sh
source paper/macros.sh
readonly DATA=$PWD/data
cd "$1"

# versus QUANTITY KEY [PATTERN]: joins its rows of the comparison to a table, as the columns QUANTITY_*.
versus() {
  xy-table --on "$2" --as "$1_%" --fill \
    --join <(xy-table comparison.tsv --where "quantity ~ '${3:-$1}'" --set 'parameter = quantity')
}
# paper QUANTITY [POWER_OF_TEN]: then its published value, with the digits that the paper gives.
paper() {
  local scaled="1e${2:-0} * $1_published"
  echo "[brackets($scaled, ${scaled}_err, decimals($1_published) - ${2:-0})]"
}

echo '% Made from the tables in results/ by paper/numbers.sh.'

moments=$(versus mean size <moments.tsv | versus variance size)
rows moments '[size]' "$(b mean)" "$(paper mean)" '[fixed(mean_pull, 1)]' '[fixed(mean_theory, 5)]' \
  "$(b variance 1e6)" "$(paper variance 6)" '[fixed(variance_pull, 1)]' '[fixed(1e6 * variance_theory, 2)]' <<<"$moments"
define 'worst variance' '[fixed(100 * max(variance_err / variance), 1)]' moments.tsv
define 'smallest size' '[size]' moments.tsv
define 'sweeps small' '[sweeps / 1e6]' moments.tsv
define 'variance small' "$(b variance 1e6)" moments.tsv
define 'deep variance small' "$(b deep_variance 1e6)" moments.tsv
define 'outside small' "$(b outside)" moments.tsv
each "\\Define{largest size}{[size]}\\Define{sweeps large}{[sweeps]}\\Define{variance large}{$(b variance 1e6)}\
\\Define{published variance large}{$(paper variance 6)}" --where 'size == 64' <<<"$moments"

# sized NATURAL_SIZE NAME: joins U_0 with that size of the omitted terms, as the columns NAME_*.
sized() { xy-table --join <(xy-table natural-sizes.tsv --where "natural_size == $1 && psi > -1") --on psi --as "$2_%"; }
u0=$(versus u0 psi <u0.tsv | versus u0_theory psi | sized 0.1 half | sized 0.4 twice)
rows u0 '[psi]' "$(b u0)" '[fixed(systematic, 3)]' "$CHI2" '[fixed(half_error, 4)]' '[fixed(twice_error, 4)]' \
  "$(paper u0)" '[fixed(u0_pull, 1)]' '[fixed(u0_theory, 4)]' '[u0_theory_published]' <<<"$u0"
xy-table --columns 'half = abs(half_value - u0) / u0_err, twice = abs(twice_value - u0) / u0_err' <<<"$u0" |
  define 'u0 size shift' '[fixed(max(value), 1)]' --long half,twice
define 'u0 theory offset' '[fixed(max(abs(u0_theory_published - u0_theory)), 3)]' <<<"$u0"
define 'u0 chi2' "$CHI2" fit-potential.tsv --where 'parameter == "universality"'

versus phi1 field <field.tsv |
  rows field '[size]' '[field]' "$(b phi1)" "$(paper phi1)" '[fixed(phi1_pull, 1)]' '[fixed(phi1_theory, 5)]'
define 'tau field' '[fixed(tau, 2)]' field.tsv

constants=$(versus any parameter '*' <constants.tsv)
each "\\Define{[parameter]}{$VALUE}\\Define{published [parameter]}{$(paper any)}" <<<"$constants"
rows constants '\N{label [parameter]}' "$VALUE" '[fixed(systematic / error, 1)]' "$CHI2" '[fixed(p_value, 2)]' "$(paper any)" \
  '[fixed(any_pull, 1)]' < <(xy-table --where 'parameter != "ground_energy"' <<<"$constants")
apart() { echo "$1$2 = abs(pull(k0_$1, k0_$1_err, k0_$2, k0_$2_err))"; }
xy-table --wide constants.tsv \
  --columns "$(apart potential field), $(apart potential variance), $(apart field variance)" |
  define 'k0 spread' '[fixed(max(value), 1)]' --long potentialfield,potentialvariance,fieldvariance
define 'alpha2 with 1' "$(b alpha2)" --wide one-term-moments.tsv
define 'k0 of table 3' "$(b k0_field)" --wide one-term-field.tsv
define 'k0 bias of table 3' '[fixed(field_e3 / magnetization * mean(mcl / size) * velocity / stiffness, 5)]' \
  field.tsv --join <(xy-table --wide fit-global.tsv)
each "\\Define{global [parameter]}{$VALUE}" fit-global.tsv
define 'global chi2' "$CHI2" fit-global.tsv
define 'global p' '[fixed(p_value, 2)]' fit-global.tsv
define 'global points' '[sum(1)]' residuals-global.tsv
define 'strongest field' '[max(field)]' residuals-global.tsv
each "\\Define{scan [parameter]}{$VALUE}" fit-constants.tsv
define 'magnetization pull' '[fixed(abs(pull), 1)]' comparison.tsv --where 'quantity == "magnetization"'

xy-table fit-theory.tsv --where 'predicted > 0 && parameter != "identity"' |
  rows theory '\N{label [parameter]}' "$VALUE" '[digits(predicted, 5)]' '[fixed(pull, 1)]' "$CHI2"
each "\\Define{free [parameter]}{$VALUE}\\Define{ratio [parameter]}{[brackets(value / predicted, error / predicted)]}\
\\Define{significance [parameter]}{[fixed(value / error, 0)]}" fit-theory.tsv --where 'predicted > 0'
each "\\Define{[parameter]}{$VALUE}" fit-theory.tsv --where 'parameter ~ "k0*"'
define 'printed b pull' '[fixed((1 - value) / error, 1)]' fit-theory.tsv --where 'parameter == "b"'
xy-table fit-theory.tsv --where 'parameter == "identity"' |
  each "\\Define{identity chi2}{$CHI2}\\Define{identity p}{[fixed(p_value, 2)]}\
\\Define{theory chi2}{[fixed(all_chi2 - chi2, 1)]/[all_dof - dof]}" --as all_% \
    --join <(xy-table fit-global.tsv --where 'parameter == "k0"' --columns chi2,dof)
define hamer '[brackets(value, error, decimals(value))]' "$DATA/published-beyond.tsv" --where 'source == "hamer"'

# What `make gains` and `make replicas` have recorded.
each "\\Define{gain [quantity] [size]}{$(b gain)}" "$DATA/gains.tsv"
each '\Define{[kind] replicas}{[max(replica) - min(replica) + 1]}' "$DATA/replicas.tsv" --by kind
define 'quick chi2' '[fixed(mean(global_chi2), 0)]' "$DATA/replicas.tsv" --where 'kind == "quick"'
xy-table "$DATA/replicas.tsv" --where 'kind == "quick"' --by replica | define 'quick chi2 scatter' '[fixed(std(global_chi2), 0)]'
each '\Define{width [kind] [table]}{[fixed(sqrt(mean(pull^2)), 2)]}' "$DATA/replicas.tsv" --by kind,table

each "\\Define{[fit] chi2 [replica]}{$CHI2}" "$DATA/replicas-blocks.tsv" --where 'longer == 1 && replica > 0'
each '\Define{mean chi2 [longer]}{[fixed(mean(chi2), 0)]}' "$DATA/replicas-blocks.tsv" --where 'fit == "global"' --sort longer --by longer
define 'global excess' '[fixed(sum(chi2 - dof) / sqrt(2 * sum(dof)), 1)]' "$DATA/replicas-blocks.tsv" --where 'fit == "global" && longer == 1'
define 'single width' '[fixed(sqrt(mean(pull^2)), 2)]' "$DATA/replicas-residuals.tsv"
xy-table "$DATA/replicas-residuals.tsv" --sort quantity,size,field --by quantity,size,field --columns 'common = sum(pull) / sqrt(sum(1))' |
  define 'common width' '[fixed(sqrt(mean(common^2)), 2)]'
each '\Define{identity runs [size]}{[sum(1)]}\Define{identity excess [size]}{[brackets(1e4 * mean(excess), 1e4 * sqrt(sum(excess_err^2)) / sum(1))]}' \
  "$DATA/replicas-identity.tsv" --by size
define 'identity runs chi2' '[fixed(sum(pull^2), 1)]/[sum(1)]' "$DATA/replicas-identity.tsv"

measured=(comparison.tsv --where '!(quantity ~ "*theory") && !missing(pull)')
define compared '[sum(1)]' "${measured[@]}"
define 'rms pull' '[fixed(sqrt(mean(pull^2)), 2)]' "${measured[@]}"
define 'sharper' '[sum(error_ratio <= 1)]' "${measured[@]}"
define 'worst ratio' '[fixed(max(error_ratio), 2)]' "${measured[@]}"
define 'largest pull' '[fixed(max(abs(pull)), 1)]' "${measured[@]}"
define 'variance theory offset' '[fixed(100 * max(abs(published / ours - 1)), 2)]' \
  comparison.tsv --where 'quantity == "variance_theory"'

each "\\Define{pull [quantity]}{$(b width)}" pulls.tsv
define 'pull seeds' '[seeds]' pulls.tsv
define 'pull sweeps' '[sweeps]' pulls.tsv
rows reweighting '[field]' "$(b reweighted)" "$(b direct)" '[fixed(pull, 1)]' \
  '[fixed(effective_share, 2)]' <reweighting.tsv
define 'reweighting size' '[size]' reweighting.tsv
define 'trotter size' '[size]' trotter.tsv
define 'trotter slope' "$(b slope)" --wide fit-trotter.tsv
define 'tau chi1' '[fixed(chi1_tau, 2)]' observables.tsv
define 'tau energy' '[fixed(energy_tau, 1)]' observables.tsv

xy-eft shape --order 2 | each '\Define{beta[n]}{[digits(beta, 7)]}'
shape=$(xy-eft shape --order 2 | each 'b[n] = [beta],')
inputs=$(each 'm = [word(constants, 2)], rho = [word(constants, 4)], c = [word(constants, 6)],' --summary fit-moments.tsv)
theory=(--set "$shape ${inputs%,}")
define 'second order' '[fixed(b1^2 / 8, 5)]' u0.tsv "${theory[@]}"
define 'second order printed' '[fixed(-b2 / 4, 5)]' u0.tsv "${theory[@]}"
grep -qxF "$(xy-eft moments --size 64 | grep '^# constants')" fit-moments.tsv && whose='the values of the paper' || whose='our own values'
echo "\\Define{whose inputs}{$whose}"
define 'alpha2 from published' \
  '[brackets(m^2 * (b1 * b2 / 2 + published - 1 / (64 * 3.14159265^2)), m^2 * published_err)]' \
  comparison.tsv --where 'quantity == "k0_potential"' "${theory[@]}"
