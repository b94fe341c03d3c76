# shellcheck shell=bash
# The committed results against the paper, independent values and the project's own targets.
# `make verify` shows that they are what the code gives.

# every TABLE COUNT SELECTION CONDITION: COUNT rows are selected, and each meets the condition.
# Columns are v["name"].
every() {
  awk -F '\t' -v count="$2" "function abs(x) { return x < 0 ? -x : x }
    /^#/ { next }
    !named++ { split(\$0, names); next }
    { for (k in names) v[names[k]] = \$k }
    $3 { selected++; if (!($4)) { print \"fails: \" \$0; bad = 1 } }
    END { exit bad || selected != count }" "$ROOT/results/$1.tsv"
}

test_tables_1_and_3_agree_with_the_paper_and_are_sharper() {
  every comparison 30 'v["quantity"] ~ /^(mean|variance|phi1)$/' 'abs(v["pull"]) < 3 && v["error_ratio"] <= 1'
  every moments 10 1 'v["variance_err"] <= 0.015 * v["variance"] && v["mean_err"] <= 2e-5 && v["variance_sys"] == 0'
}

test_table_1_agrees_with_independent_runs() {
  local size mean mean_err variance variance_err ours=$ROOT/results/moments.tsv
  while read -r size _ _ mean mean_err variance variance_err; do
    near "$(cell "$ours" "$size" mean)" "$mean" "3 * sqrt($mean_err ^ 2 + $(cell "$ours" "$size" mean_err) ^ 2)"
    near "$(cell "$ours" "$size" variance)" "$variance" \
      "3 * sqrt($variance_err ^ 2 + $(cell "$ours" "$size" variance_err) ^ 2)"
  done < <(rows "$ROOT/tests/reference/lattice.tsv")
}

test_the_error_of_k0_from_u1_covers_both_treatments() {
  local theory=$ROOT/results/fit-theory.tsv
  holds "$(cell "$ROOT/results/constants.tsv" k0_potential error) ^ 2 > 0.99 * ($(cell "$theory" k0_independent error) ^ 2 + \
    ($(cell "$theory" k0_independent value) - $(cell "$theory" k0_smooth value)) ^ 2)"
}

test_the_universal_function_agrees_with_the_theory() {
  every u0 5 1 'abs(v["pull"]) < 3 && v["u0_err"] <= (v["psi"] == 0 ? 0.007 : abs(v["psi"] - 0.125) < 0.05 ? 0.003 : 0.005)'
  every fit-potential 1 'v["parameter"] == "universality"' 'v["dof"] == 5 && v["p_value"] > 0.003'
}

test_the_constants_have_their_precision() {
  local limit
  for limit in alpha1=2e-4 alpha2=5e-5 k0_potential=2e-4 k0_field=3e-4 k0_variance=2.6e-4 k0=7e-5 \
    magnetization=1.5e-5 stiffness=1e-4 velocity=4e-4; do
    holds "$(cell "$ROOT/results/constants.tsv" "${limit%=*}" error) <= ${limit#*=}"
  done
  every comparison 7 'v["quantity"] ~ /^(alpha|k0|magnet|stiff|veloc)/' 'abs(v["pull"]) < 3'
}

test_the_error_bars_are_true() {
  every pulls 5 1 'v["seeds"] >= 100 && v["width"] >= 0.8 && v["width"] <= 1.2'
  every reweighting 3 1 'abs(v["pull"]) < 3'
  xy-table "$ROOT/data/replicas.tsv" --where 'kind == "quick"' --by table \
    --check 'sum(1) >= 100 && sqrt(mean(pull^2)) >= 0.8 && sqrt(mean(pull^2)) <= 1.25' >/dev/null
}

# The reports set these records beside the results, so they must be of the same study.
test_the_kept_residuals_are_those_of_the_results() {
  diff <(xy-table "$ROOT/data/replicas-residuals.tsv" --where 'replica == 0' --format '[quantity] [size] [pull]') \
    <(xy-table "$ROOT/results/residuals-global.tsv" --format '[quantity] [size] [pull]')
  near "$(xy-table "$ROOT/data/replicas-blocks.tsv" --where 'replica == 0 && longer == 1 && fit == "global"' --format '[chi2]')" \
    "$(cell "$ROOT/results/fit-global.tsv" k0 chi2)" 1e-3
  near "$(cell "$ROOT/data/replicas-largest.tsv" 24 fit)" \
    "$(xy-table "$ROOT/results/dimensions/residuals-cold.tsv" --where 'delta == 1 && size == 24 && quantity == "variance"' --format '[fit]')" 1e-12
}

test_the_further_studies_agree_with_their_replicas() {
  local study
  xy-table "$ROOT"/data/replicas-{beyond,lattices}.tsv --by table --check 'sum(1) >= 50 && sqrt(mean(pull^2)) >= 0.7 && sqrt(mean(pull^2)) <= 1.3' >/dev/null
  # The pulls must be against today's results, to a twentieth of their errors.
  for study in beyond lattices; do
    xy-table "$ROOT/results/$study/constants.tsv" --fill --set 'model = model' |
      xy-table --on parameter,delta,model --as replica_% \
      --join <(xy-table "$ROOT/data/replicas-$study.tsv" --where "table == 'constants'" --columns 'parameter = quantity, delta, model, original') \
      --check 'abs(value - replica_original) < error / 20' >/dev/null
  done
}

test_the_reports_and_the_readme_quote_these_results() {
  cd "$ROOT" || return
  paper/numbers.sh results | diff - paper/numbers.tex
  paper/beyond-numbers.sh results/beyond results/lattices | diff - paper/beyond-numbers.tex
  paper/dimensions-numbers.sh results/dimensions | diff - paper/dimensions-numbers.tex
  paper/readme.sh | diff - README.md
}

test_the_second_study_has_its_precision() {
  every beyond/u0 15 'v["delta"] < 1' 'abs(v["pull"]) < 3 && v["u0_err"] <= (v["psi"] == 0 ? 0.03 : 0.015)'
  every beyond/u0 9 'v["delta"] == 1' 'abs(v["pull"]) < 3 && v["u0_err"] <= 0.03'
  every beyond/universality 4 1 'v["dof"] == 5 && v["p_value"] > 0.003'
  every beyond/constants 4 'v["parameter"] == "magnetization"' 'v["error"] <= 5e-5 && v["p_value"] > 0.003'
  every beyond/constants 8 'v["parameter"] ~ /stiffness|velocity/' 'v["error"] <= 1e-3 * v["value"]'
  every beyond/constants 1 'v["parameter"] == "t_kt"' 'v["error"] <= 2e-4 && v["p_value"] > 0.003'
  every beyond/comparison 9 'v["source"] != "aspect"' 'abs(v["pull"]) < 3'
}

test_the_third_study_has_its_precision() {
  every lattices/u0 29 1 'abs(v["pull"]) < 3 && v["u0_err"] <= 0.03'
  every lattices/universality 5 1 'v["dof"] == 5 && v["p_value"] > 0.003'
  every lattices/constants 5 'v["parameter"] == "magnetization"' 'v["error"] <= 5e-5 && v["p_value"] > 0.003'
  every lattices/constants 1 'v["parameter"] == "stiffness" && v["delta"] == 1' 'v["error"] <= 2e-4'
  every lattices/comparison 5 1 'abs(v["pull"]) < 3'
}

test_the_theorys_coefficients_and_the_ground_energies_are_measured() {
  every fit-theory 5 'v["predicted"] != "NaN"' 'abs(v["pull"]) < 3 && v["error"] < 0.4 * v["predicted"]'
  every constants 1 'v["parameter"] == "ground_energy"' 'v["error"] <= 2e-5 && abs(v["value"] + 0.548824) < 3 * v["error"]'
  every beyond/constants 1 'v["parameter"] == "ground_energy" && v["delta"] == 1' 'v["error"] <= 2e-5'
  every beyond/constants 4 'v["parameter"] == "ground_energy"' 'v["p_value"] > 0.003'
}

test_verify_allows_for_last_digits_and_nothing_else() { # slow
  local edit compare=("$ROOT/tools/make/verify.sh" --compare "$ROOT/results" changed)
  cp -r "$ROOT/results" changed
  awk -F '\t' -v OFS='\t' '/^# input/ { $0 = $0 "1" } /^[0-9]/ { $2 = sprintf("%.12g", $2 + 2e-4 * $3) } 1' \
    "$ROOT/results/moments.tsv" >changed/moments.tsv
  "${compare[@]}"
  # shellcheck disable=SC2016
  for edit in 'moments /^8/ { $2 = sprintf("%.12g", $2 + 0.01 * $3) }' 'moments /^8/ { $3 *= 1.01 }' 'moments /^8/ { next }' \
    'streams /^L8/ { $NF = sprintf("%.0f", $NF + 1) }' 'field /^64/ { $2 += 1e-4 }'; do
    cp "$ROOT"/results/*.tsv changed
    awk -F '\t' -v OFS='\t' "${edit#* } 1" "$ROOT/results/${edit%% *}.tsv" >"changed/${edit%% *}.tsv"
    fails "${compare[@]}"
  done
}

test_a_further_studys_replica_is_not_compared_with_the_first_study() {
  make -s -C "$ROOT" beyond lattices REPLICA=1 MAKE=echo >commands
  (($(grep -c 'REPLICA=1.*STUDY=data/' commands) == 2))
  lacks AGAINST commands
}

test_the_fourth_study_has_its_precision() {
  local name
  every bosons/constants 23 'v["field3"] > 0 || v["parameter"] != "m3"' 'v["error"] <= 2e-3 * v["value"] && v["p_value"] > 0.003'
  xy-table "$ROOT/results/bosons/constants.tsv" --where 'field3 == 0' --columns parameter,value,error >directed
  for name in magnetization stiffness velocity; do
    agrees directed $name "$(cell "$ROOT/results/constants.tsv" $name value)" 2e-3 "$(cell "$ROOT/results/constants.tsv" $name error)"
  done
  every bosons/gaps 3 'v["k"] == 0 && v["delta"] == 0' 'abs(v["pull"]) < 3 && v["gap_err"] < 0.01 * v["gap"]'
  # The study has the rotor's formula in its recipe, and it must be xy-eft's.
  xy-eft rotor --delta 1 --size 8,10,12,16,20 --constants "$ROOT/results/bosons/fit-goldstone.tsv" | xy-table --columns size,gap |
    xy-table --on size --join <(xy-table "$ROOT/results/bosons/gaps.tsv" --where 'delta == 1' --columns size,gap_theory) \
      --check 'abs(gap / gap_theory - 1) < 1e-6' >/dev/null
  every bosons/gap-tests 4 1 'abs(v["pull"]) < 3.5 && v["ratio_err"] < 0.01 && v["p_value"] > 0.003'
  xy-table "$ROOT/data/replicas-bosons.tsv" --summary --check 'count() >= 48 && sqrt(mean(pull^2)) > 0.7 && sqrt(mean(pull^2)) < 1.3' >/dev/null
  diff <(xy-table "$ROOT/data/replicas-bosons.tsv" --where "table == 'constants'" --format '[quantity] [original]' | sort) \
    <(xy-table "$ROOT/results/bosons/constants.tsv" --format '[parameter] [value]' | sort)
}

test_the_fifth_study_has_its_precision() {
  every dimensions/logarithm 2 'v["parameter"] == "slope"' \
    'abs(v["value"] - v["predicted"]) < 3 * v["error"] && v["error"] <= (v["delta"] ? 0.05 : 0.03) * v["value"]'
  every dimensions/cold-constants 10 1 'v["p_value"] > 0.003'
  every dimensions/chain 3 'v["size"] == "Inf"' 'v["chi1_ratio_err"] <= 1e-3 && abs(v["chi1_ratio"] - 1) < 3 * v["chi1_ratio_err"] &&
    v["relative_variance_err"] <= 0.01 * v["relative_variance"] && abs(v["skewness"] - v["skewness_theory"]) < 3 * v["skewness_err"] &&
    abs(v["relative_variance"] - v["relative_variance_theory"]) < 3 * v["relative_variance_err"]'
  agrees "$ROOT/results/dimensions/fit-ising.tsv" limit 1.1679229 5e-4
  xy-table "$ROOT/data/replicas-dimensions.tsv" --summary --check 'count() >= 100 && sqrt(mean(pull^2)) > 0.7 && sqrt(mean(pull^2)) < 1.3' >/dev/null
  diff <(xy-table "$ROOT/data/replicas-dimensions.tsv" --where "table == 'cold-constants'" --format '[quantity] [digits(original, 6)]' | sort) \
    <(xy-table "$ROOT/results/dimensions/cold-constants.tsv" --format '[parameter] [digits(value, 6)]' | sort)
}
